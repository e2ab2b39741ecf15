//! The YAML really decides, and so do `--only`, `--from`, `--until` and `--station`.

use crate::support::Project;

const UNTIL_MEANS: &str = "nodes:
  - { name: ingest }
  - { name: consolidate, needs: [ingest] }
  - { name: means, needs: [consolidate] }
";

#[test]
fn wrong_graphs_are_refused_by_name() {
    let project = Project::with_stations(1);
    for (nodes, message) in [
        (
            "  - { name: a, uses: qc, needs: [b] }\n  - { name: b, uses: qc, needs: [a] }",
            "a needs b needs a",
        ),
        ("  - { name: x, uses: extrems, needs: [means] }", "Did you mean `extremes`?"),
        (
            "  - { name: describe, needs: [ingest] }",
            "node `describe` reads `daily`, which none of the nodes it needs writes. Add a node that uses `means`",
        ),
        (
            "  - { name: again, uses: means, needs: [consolidate] }\n  - { name: describe, needs: [means, again] }",
            "from both `means` and `again`",
        ),
    ] {
        project.write("wrong.yaml", format!("{UNTIL_MEANS}{nodes}\n"));
        project.alisio(&["run", "wrong.yaml"]).exits(2).says("wrong.yaml").says(message);
    }
    assert!(!project.path("out").exists());
}

#[test]
fn nodes_can_be_dropped_and_a_stage_run_twice() {
    let project = Project::with_stations(1);
    let rest = "  - { name: extremes, needs: [means] }
  - { name: rare, uses: extremes, needs: [means], settings: { return_periods: [500] } }
  - { name: report, needs: [extremes, rare] }";
    project.write("pipelines/mine.yaml", format!("{UNTIL_MEANS}{rest}\n"));
    project.run(&["mine", "--set", "extremes.return_periods=[10]"]);
    assert!(project.table("summary").is_empty());
    for (table, period) in [("return_levels", 10.0), ("return_levels_rare", 500.0)] {
        let levels = project.table(table);
        assert!(
            !levels.is_empty() && levels.iter().all(|level| level.number("period_years") == period)
        );
    }
}

#[test]
fn only_says_what_it_leaves_stale_and_from_catches_up() {
    let project = Project::with_stations(1);
    project
        .alisio(&["run", "--only", "qc"])
        .exits(1)
        .says("`ingest` is needed but is not up to date");
    project.run(&["--until", "means"]).says("Nothing was published");
    assert!(!project.path("out/tables").exists());

    project.run(&[]);
    let tables = project.files("out/tables");
    let set = ["--set", "extremes.return_periods=[7]"];
    project.run(&[&["--only", "extremes"], &set[..]].concat()).says("Left stale: report");
    assert_eq!(project.ran().into_keys().collect::<Vec<_>>(), ["extremes"]);
    assert_eq!(project.files("out/tables"), tables);

    project.run(&[&["--from", "extremes"], &set[..]].concat());
    assert_eq!(project.ran().into_keys().collect::<Vec<_>>(), ["report"]);
    assert_eq!(project.table("return_levels")[0].number("period_years"), 7.0);
}

#[test]
fn station_restricts_a_run_but_drops_nothing_already_published() {
    let project = Project::with_stations(3);
    project.run(&["--station", "00102"]);
    assert_eq!(
        project.table("stations").iter().map(|row| &row["station"]).collect::<Vec<_>>(),
        ["102"]
    );
    project.run(&[]);
    project.run(&["--station", "101", "--force"]).says("Kept 2 other stations");
    assert_eq!((project.ran()["qc"], project.table("stations").len()), (1, 3));
    project.alisio(&["run", "--station", "999"]).exits(2).says("no station `999`");
}
