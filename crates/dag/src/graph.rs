//! The pipeline with its stages configured and every read wired to its writers.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::path::{Path, PathBuf};

use alisio_stage::host::{AnyStage, Declaration};
use alisio_stage::{Kind, Step};
use bytes::Bytes;
use serde_json::{Map, Value};

use crate::digest::Digest;
use crate::suggest::suggest;
use crate::{Config, Error, Pipeline, Result};

pub(crate) struct Node {
    pub(crate) name: String,
    pub(crate) stage: AnyStage,
    pub(crate) settings: Value,
    pub(crate) ancestors: BTreeSet<usize>,
    pub(crate) tasks: Range<usize>,
}

/// One step of one node.
pub(crate) struct Task {
    pub(crate) node: usize,
    pub(crate) step: Step,
    pub(crate) wires: Vec<Wire>,
}

impl Task {
    pub(crate) fn declared(&self) -> &Declaration {
        self.step.declared()
    }
}

/// A task that writes a kind which another reads.
pub(crate) struct Wire {
    pub(crate) kind: Kind,
    pub(crate) from: usize,
    /// The writer's node, unless it is the first of those that write this kind side by side.
    pub(crate) variant: Option<String>,
}

/// A pipeline that is ready to run.
pub struct Graph {
    pub(crate) pipeline: Pipeline,
    pub(crate) nodes: Vec<Node>,
    pub(crate) tasks: Vec<Task>,
    /// The files that settings name, read once so that every unit sees the same content.
    pub(crate) files: BTreeMap<PathBuf, (Bytes, Digest)>,
}

impl Graph {
    /// Configures each node, and refuses unknown stages, wrong settings and wrong wiring by name.
    pub fn new(pipeline: Pipeline, config: &Config, stages: &[AnyStage]) -> Result<Self> {
        config.check_nodes(&pipeline, stages)?;
        let mut graph = Self {
            pipeline: pipeline.clone(),
            nodes: vec![],
            tasks: vec![],
            files: BTreeMap::new(),
        };
        for spec in &pipeline.nodes {
            let stage =
                stages.iter().find(|stage| stage.name == spec.stage()).ok_or_else(|| {
                    let hint = suggest(spec.stage(), stages.iter().map(|stage| stage.name));
                    graph.wrong(
                        &spec.name,
                        &format!("uses `{}`, which is not a stage. {hint}", spec.stage()),
                    )
                })?;
            let configured = config.resolve(&pipeline, spec, stage.configure)?;
            let mut ancestors = BTreeSet::new();
            for need in &spec.needs {
                let index = graph.node_named(need)?;
                ancestors.extend(graph.nodes[index].ancestors.iter().chain([&index]));
            }
            let tasks = graph.tasks.len()..graph.tasks.len() + configured.steps.len();
            let (name, settings) = (spec.name.clone(), configured.settings);
            graph.nodes.push(Node { name, stage: *stage, settings, ancestors, tasks });
            for step in configured.steps {
                graph.add_task(step, stages)?;
            }
        }
        Ok(graph)
    }

    /// The resolved settings of every node, by name.
    pub fn settings(&self) -> Map<String, Value> {
        self.nodes.iter().map(|node| (node.name.clone(), node.settings.clone())).collect()
    }

    pub(crate) fn node_named(&self, name: &str) -> Result<usize> {
        self.nodes.iter().position(|node| node.name == name).ok_or_else(|| {
            Error::Usage(format!(
                "the pipeline has no node `{name}`. {}",
                suggest(name, self.pipeline.names())
            ))
        })
    }

    /// A name for a task that stays the same from run to run.
    pub(crate) fn task_name(&self, task: usize) -> String {
        let task = &self.tasks[task];
        format!("{}/{}", self.nodes[task.node].name, task.declared().name)
    }

    /// A node's tasks in groups that do not read from each other, and so can run together.
    pub(crate) fn waves(&self, node: usize) -> Vec<Vec<usize>> {
        let tasks = self.nodes[node].tasks.clone();
        let mut waves: Vec<Vec<usize>> = Vec::new();
        for task in tasks {
            let feeds = |wave: &Vec<usize>| {
                self.tasks[task].wires.iter().any(|wire| wave.contains(&wire.from))
            };
            let depth = waves.iter().rposition(feeds).map_or(0, |last| last + 1);
            waves.resize(waves.len().max(depth + 1), Vec::new());
            waves[depth].push(task);
        }
        waves
    }

    fn wrong(&self, node: &str, problem: &str) -> Error {
        Error::Usage(format!("{}: node `{node}` {problem}", self.pipeline.origin))
    }

    fn add_task(&mut self, step: Step, stages: &[AnyStage]) -> Result {
        let node = self.nodes.len() - 1;
        let mut wires = Vec::new();
        for &kind in &step.declared().reads {
            wires.extend(self.wire(node, kind)?);
        }
        let needs = &step.declared().needs;
        if let Some(&kind) =
            needs.first().filter(|_| !wires.iter().any(|wire| needs.contains(&wire.kind)))
        {
            let problem = format!(
                "reads `{}`, which none of the nodes it needs writes. {}",
                kind.name(),
                remedy(kind, stages)
            );
            return Err(self.wrong(&self.nodes[node].name, &problem));
        }
        for path in &step.declared().files {
            let content = read_setting_file(path, &self.nodes[node].name)?;
            let digest = Digest::of(&content);
            self.files.entry(path.clone()).or_insert((content, digest));
        }
        self.tasks.push(Task { node, step, wires });
        Ok(())
    }

    /// The writers of `kind` that `node` sees: those that no later writer has replaced.
    fn wire(&self, node: usize, kind: Kind) -> Result<Vec<Wire>> {
        let upstream = |of: usize, task: &Task| self.nodes[of].ancestors.contains(&task.node);
        let writers: Vec<(usize, &Task)> = (self.tasks.iter().enumerate())
            .filter(|(_, task)| {
                task.declared().writes.contains(&kind)
                    && (task.node == node || upstream(node, task))
            })
            .collect();
        let replaced = |task: &Task| {
            !kind.accumulates() && writers.iter().any(|(_, later)| upstream(later.node, task))
        };
        let visible: Vec<_> = writers.iter().filter(|(_, task)| !replaced(task)).collect();

        // Accumulating kinds mix across stages, but a second node of one stage is still a variant.
        let rivals = |a: &Task, b: &Task| {
            !kind.accumulates() || self.nodes[a.node].stage.name == self.nodes[b.node].stage.name
        };
        let mut wires = Vec::new();
        for &&(from, task) in &visible {
            let first = visible
                .iter()
                .find(|(_, other)| rivals(task, other))
                .map_or(task.node, |(_, first)| first.node);
            let variant = (first != task.node).then(|| self.nodes[task.node].name.clone());
            if let Some(second) =
                variant.as_ref().filter(|_| !kind.accumulates() && !self.nodes[node].stage.gathers)
            {
                let (kind, first) = (kind.name(), &self.nodes[first].name);
                let problem = format!(
                    "would get `{kind}` from both `{first}` and `{second}`. Let it need only one of them"
                );
                return Err(self.wrong(&self.nodes[node].name, &problem));
            }
            wires.push(Wire { kind, from, variant });
        }
        Ok(wires)
    }
}

fn remedy(kind: Kind, stages: &[AnyStage]) -> String {
    let writes = |stage: &&AnyStage| {
        let defaults = (stage.configure)(Value::Object(Map::new()));
        defaults
            .is_ok_and(|node| node.steps.iter().any(|step| step.declared().writes.contains(&kind)))
    };
    match stages.iter().find(writes) {
        Some(stage) => format!("Add a node that uses `{}` to its needs", stage.name),
        None => "Check its needs".to_owned(),
    }
}

fn read_setting_file(path: &Path, node: &str) -> Result<Bytes> {
    const LARGEST: u64 = 256 << 20;
    let wrong = |problem: &dyn std::fmt::Display| {
        Error::Usage(format!(
            "cannot read {}, named in the settings of `{node}`: {problem}",
            path.display()
        ))
    };
    let metadata = std::fs::metadata(path).map_err(|error| wrong(&error))?;
    if !metadata.is_file() || metadata.len() > LARGEST {
        return Err(wrong(&"it must be a file of at most 256 MiB"));
    }
    std::fs::read(path).map(Bytes::from).map_err(|error| wrong(&error))
}
