//! Commands, settings and their errors.

use crate::support::Project;

#[test]
fn wrong_settings_are_refused_with_their_origin_and_a_suggestion() {
    let project = Project::with_stations(1);
    project.write("mine.yaml", "means:\n  trim: { sds: 3 }\n");
    for (args, message) in [
        (
            ["--set", "extremes.return_period=[5]"],
            "unknown setting `extremes.return_period`. Did you mean `return_periods`?",
        ),
        (["--set", "extreme.return_periods=[5]"], "no node `extreme`. Did you mean `extremes`?"),
        (
            ["--set", "means.min_hours=25"],
            "--set means.min_hours: `means.min_hours`: must be between 1 and 24",
        ),
        (
            ["--set", "means.trim.rule=tail"],
            "`means.trim.rule` cannot be `tail`. Did you mean `tails`?",
        ),
        (["--set", "min_hours"], "write NODE.SETTING=VALUE"),
        (
            ["--config", "mine.yaml"],
            "mine.yaml: unknown setting `means.trim.sds`. Did you mean `sd`?",
        ),
        (["--config", "malagon"], "malagon2020"),
        (["--catalogue", "absent.csv"], "cannot read absent.csv"),
        (["--input", "absent"], "cannot open the input absent"),
        (["--until", "mean"], "Did you mean `means`?"),
    ] {
        let refused = project.alisio(&[&["run"], &args[..]].concat()).exits(2).says(message);
        assert_eq!(refused.stdout, "");
    }
}

#[test]
fn init_makes_a_project_whose_config_is_used_and_never_overwritten() {
    let project = Project::with_stations(1);
    project.alisio(&["init", "."]).exits(0).says("pipelines/network.yaml");
    project.write("config/default.yaml", "means: { min_days: 900 }\n");
    project.alisio(&["init", "."]).exits(0).says("kept");
    project.run(&[]);
    assert_eq!(
        &project.table("stations")[0]["reason"],
        "The record has 800 valid days; return levels need more than 900."
    );
    assert_eq!(project.run_json()["settings"]["means"]["min_days"], 900);
}

#[test]
fn the_demo_runs_through_and_every_page_says_that_it_is_synthetic() {
    let project = Project::new();
    project.alisio(&["demo", "data/raw", "--stations", "5"]).exits(0);
    let run = project.run(&[]);
    assert_eq!(run.stderr, "", "no bars without a terminal");
    assert!(project.table("stations").len() >= 5);
    let files = project.files("out/report");
    let pages: Vec<_> = files
        .0
        .iter()
        .filter(|(path, _)| path.extension().is_some_and(|end| end == "html"))
        .collect();
    assert!(pages.len() > 5);
    for (path, page) in pages {
        assert!(
            String::from_utf8_lossy(page).to_lowercase().contains("synthetic"),
            "{}",
            path.display()
        );
    }
}
