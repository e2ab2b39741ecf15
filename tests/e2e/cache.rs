//! Only what changed is redone.

use std::collections::BTreeMap;
use std::time::{Duration, SystemTime};

use crate::support::{Project, synthetic_hours, two_columns};

const PERIODS: &[&str] = &["--set", "extremes.return_periods=[10,50]"];

fn nodes(ran: BTreeMap<String, u64>) -> Vec<String> {
    ran.into_keys().collect()
}

#[test]
fn a_second_run_does_no_work() {
    let project = Project::with_stations(2);
    project.run(&[]);
    assert_eq!(project.ran()["qc"], 2);
    let page = project.path("out/report/index.html");
    let written = page.metadata().unwrap().modified().unwrap();
    project.run(&[]).says("nothing had to be redone").says("report/index.html");
    assert_eq!(project.ran(), BTreeMap::new());
    assert_eq!(page.metadata().unwrap().modified().unwrap(), written);
}

#[test]
fn touching_or_moving_the_inputs_reruns_nothing() {
    let project = Project::with_stations(2);
    project.run(&[]);
    let file =
        std::fs::File::options().append(true).open(project.path("data/raw/101.data")).unwrap();
    file.set_modified(SystemTime::now() + Duration::from_secs(60)).unwrap();
    project.run(&[]);
    assert_eq!(project.ran(), BTreeMap::new());

    std::fs::rename(project.path("data/raw"), project.path("moved")).unwrap();
    project.run(&["--input", "moved"]);
    assert_eq!(project.ran(), BTreeMap::new());

    // Under another path the list of files changes, and nothing else.
    std::fs::rename(project.path("moved"), project.path("data/deeper")).unwrap();
    project.run(&["--input", "data"]);
    assert_eq!(nodes(project.ran()), ["report"]);
}

#[test]
fn a_changed_file_reruns_its_station_and_the_report() {
    let project = Project::with_stations(3);
    project.run(&[]);
    project.input("102.data", two_columns(synthetic_hours(102, 801)));
    project
        .alisio(&["status"])
        .exits(0)
        .says("changed: 102.data")
        .says("1 may run, depending on the result of");
    project.run(&[]);
    let ran = project.ran();
    assert!(ran.values().all(|&units| units == 1), "{ran:?}");
    assert!(
        ["ingest", "consolidate", "qc", "means", "describe", "extremes"]
            .iter()
            .all(|node| ran.contains_key(*node)),
        "{ran:?}"
    );
}

#[test]
fn an_edit_that_keeps_size_and_time_stamp_is_seen() {
    let project = Project::with_stations(1);
    project.run(&["--until", "ingest"]);
    project.run(&["--until", "ingest"]);
    let path = project.path("data/raw/101.data");
    let modified = path.metadata().unwrap().modified().unwrap();
    project.input("101.data", project.read("data/raw/101.data").replacen("\t2.", "\t3.", 1));
    std::fs::File::options().append(true).open(path).unwrap().set_modified(modified).unwrap();
    project.run(&["--until", "ingest"]);
    assert_eq!(project.ran()["ingest"], 1);
}

#[test]
fn a_changed_setting_reruns_its_node_and_the_report() {
    let project = Project::with_stations(2);
    project.run(PERIODS);
    project.run(&[]);
    assert_eq!(nodes(project.ran()), ["extremes", "report"], "removing the setting");
    let forecast = project.run(&["--dry-run", "--set", "extremes.return_periods=[25]"]);
    forecast.says("extremes.return_periods changed from").says("stale: 2 to run");
    project.run(&["--set", "extremes.return_periods=[25]"]);
    assert_eq!(nodes(project.ran()), ["extremes", "report"]);
    assert!(
        project.table("return_levels").iter().all(|level| level.number("period_years") == 25.0)
    );

    project.run(PERIODS);
    assert!(!project.ran().contains_key("extremes"), "still cached");
    project.run(&[PERIODS, &["--set", "means.min_hours=10"]].concat());
    assert!(!project.ran().contains_key("means"), "a default spelled out is no change");
}

#[test]
fn an_output_that_comes_out_the_same_stops_the_rerun() {
    let project = Project::with_stations(1);
    project.run(&[]);
    project.run(&["--set", "means.min_hours=11"]);
    let mut ran = project.ran();
    ran.remove("report");
    assert_eq!(nodes(ran), ["means"]);
}

#[test]
fn results_do_not_depend_on_the_number_of_threads() {
    let project = Project::with_stations(4);
    project.run(&["--jobs", "1", "--out", "one"]);
    project.run(&["--jobs", "2", "--out", "two"]);
    for folder in ["tables", "series", "report"] {
        let one = project.files(&format!("one/{folder}"));
        assert!(!one.0.is_empty());
        assert_eq!(one, project.files(&format!("two/{folder}")));
    }
}

#[test]
fn a_dry_run_writes_nothing_and_force_redoes_the_chosen_node() {
    let project = Project::with_stations(2);
    project.run(&["--dry-run"]).says("2 to run").says("depending on");
    assert!(!project.path("out").exists());
    project.run(&[]);
    project.run(&["--dry-run"]).says("Everything is up to date");
    project.run(&["--only", "qc", "--force"]);
    assert_eq!(project.ran(), BTreeMap::from([("qc".into(), 2)]));
}
