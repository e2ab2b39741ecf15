//! The graph as its YAML file states it.

use serde::Deserialize;
use serde_json::{Map, Value};

use crate::suggest::suggest;
use crate::{Error, Result, yaml};

#[derive(Debug, Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct NodeSpec {
    pub(crate) name: String,
    uses: Option<String>,
    #[serde(default)]
    pub(crate) needs: Vec<String>,
    pub(crate) settings: Option<Map<String, Value>>,
}

impl NodeSpec {
    pub(crate) fn stage(&self) -> &str {
        self.uses.as_deref().unwrap_or(&self.name)
    }
}

/// Named nodes and what each needs, with no cycle, each after those that it needs.
#[derive(Debug, Clone, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a pipeline with a list of `nodes`")]
pub struct Pipeline {
    #[serde(skip)]
    pub(crate) origin: String,
    pub(crate) nodes: Vec<NodeSpec>,
    /// How many distinct recent runs the cache keeps.
    #[serde(default = "five")]
    pub(crate) keep_runs: usize,
    /// The share of the published stations that a run may lose and still publish.
    #[serde(default = "a_third")]
    pub(crate) max_station_loss: f64,
}

fn five() -> usize {
    5
}

fn a_third() -> f64 {
    1.0 / 3.0
}

impl Pipeline {
    /// Reads a pipeline. `origin` names it in errors.
    pub fn parse(yaml: &[u8], origin: &str) -> Result<Self> {
        let mut pipeline: Self = yaml::parse(yaml, origin)?;
        origin.clone_into(&mut pipeline.origin);
        pipeline
            .check()
            .and_then(|()| pipeline.sort())
            .map_err(|problem| Error::Usage(format!("{origin}: {problem}")))?;
        Ok(pipeline)
    }

    /// The names of the nodes that use a stage.
    pub fn nodes_using(&self, stage: &str) -> impl Iterator<Item = &str> {
        self.nodes.iter().filter(move |node| node.stage() == stage).map(|node| node.name.as_str())
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        self.nodes.iter().map(|node| node.name.as_str())
    }

    fn check(&self) -> Result<(), String> {
        if self.nodes.is_empty() {
            return Err("`nodes` is empty; list at least one".into());
        }
        if self.keep_runs == 0 || !(0.0..=1.0).contains(&self.max_station_loss) {
            return Err(
                "`keep_runs` must be at least 1, and `max_station_loss` between 0 and 1".into()
            );
        }
        for (index, NodeSpec { name, needs, .. }) in self.nodes.iter().enumerate() {
            // Node names end up in setting keys and file names.
            if name.is_empty()
                || !name.chars().all(|c| c.is_ascii_alphanumeric() || "_-".contains(c))
            {
                return Err(format!(
                    "the node name `{name}` may hold only letters, digits, `_` and `-`"
                ));
            }
            if self.names().take(index).any(|earlier| earlier == name) {
                return Err(format!("two nodes are named `{name}`; rename one"));
            }
            if let Some(unknown) = needs.iter().find(|need| !self.names().any(|name| name == *need))
            {
                let hint = suggest(unknown, self.names());
                return Err(format!(
                    "node `{name}` needs `{unknown}`, which is not a node. {hint}"
                ));
            }
        }
        Ok(())
    }

    /// Keeps the file's order wherever the needs allow.
    fn sort(&mut self) -> Result<(), String> {
        let mut waiting = std::mem::take(&mut self.nodes);
        while !waiting.is_empty() {
            let ready = |node: &NodeSpec| {
                node.needs.iter().all(|need| self.names().any(|name| name == need))
            };
            match waiting.iter().position(ready) {
                Some(index) => self.nodes.push(waiting.remove(index)),
                None => {
                    return Err(format!(
                        "the nodes form a cycle: {}. Remove one of these needs",
                        cycle(&waiting)
                    ));
                }
            }
        }
        Ok(())
    }
}

/// Follows needs among nodes that are all blocked, until one repeats.
fn cycle(blocked: &[NodeSpec]) -> String {
    let mut path: Vec<&str> = Vec::new();
    let mut next = blocked.first();
    while let Some(node) = next {
        let seen = path.iter().position(|name| *name == node.name);
        path.push(&node.name);
        if let Some(start) = seen {
            path.drain(..start);
            break;
        }
        next = blocked.iter().find(|other| node.needs.contains(&other.name));
    }
    path.join(" needs ")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn refusal(nodes: &str) -> String {
        Pipeline::parse(format!("nodes: {nodes}").as_bytes(), "p.yaml").unwrap_err().to_string()
    }

    #[test]
    fn nodes_may_be_listed_in_any_order() {
        let pipeline = Pipeline::parse(b"nodes: [{name: b, needs: [a]}, {name: a}]", "p").unwrap();
        assert_eq!(pipeline.names().collect::<Vec<_>>(), ["a", "b"]);
    }

    #[test]
    fn a_cycle_is_named_without_the_nodes_that_lead_to_it() {
        let error =
            refusal("[{name: c, needs: [a]}, {name: a, needs: [b]}, {name: b, needs: [a]}]");
        assert_eq!(
            error,
            "p.yaml: the nodes form a cycle: a needs b needs a. Remove one of these needs"
        );
    }

    #[test]
    fn wrong_names_are_refused() {
        assert!(
            refusal("[{name: means}, {name: b, needs: [mean]}]").ends_with("Did you mean `means`?")
        );
        assert!(refusal("[{name: a}, {name: a}]").contains("two nodes are named `a`"));
        assert!(refusal("[{name: ../a}]").contains("may hold only"));
    }
}
