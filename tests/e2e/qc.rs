//! Quality control, the analyst's periods and homogeneity.

use crate::support::{Project, row, synthetic_hours, two_columns};

const PERIODS: [&str; 2] = ["--set", "qc.periods=periods.csv"];

/// Stations 101 and 102, of 60 days. The first has a false plateau all through 11 January 2018.
fn with_a_plateau() -> Project {
    let (project, mut hours) = (Project::new(), synthetic_hours(1, 60));
    hours[240..264].iter_mut().for_each(|(_, speed)| *speed += 42.0);
    project.input("101.data", two_columns(hours));
    project.input("102.data", two_columns(synthetic_hours(2, 60)));
    project
}

/// Station, rule, start, end and count of every flag.
fn flags(project: &Project) -> Vec<String> {
    let cells = |flag: &crate::support::Row| {
        ["station", "rule", "start", "end", "count"]
            .map(|column| flag[column].replace('T', " "))
            .join(" ")
    };
    project.table("flags").iter().map(cells).collect()
}

#[test]
fn a_fault_is_flagged_beside_its_measurement_and_its_rule_can_be_turned_off() {
    let project = with_a_plateau();
    project.run_tables(&[], &[]);
    assert_eq!(flags(&project), ["101 plateau 2018-01-11 00:00:00 2018-01-11 23:00:00 24"]);
    let reading = &project.series("101")[250];
    assert!(reading.measured > Some(42.0) && reading.value.is_none());
    assert!(project.table("daily").iter().all(|day| day.number("speed") < 10.0));

    project.run_tables(&[], &["--set", "qc.plateau.enabled=false"]);
    assert!(project.table("flags").iter().all(|flag| &flag["rule"] == "isolated"));
    project.run_tables(
        &[],
        &["--set", "qc.plateau.enabled=false", "--set", "qc.isolated.enabled=false"],
    );
    assert_eq!(flags(&project), [""; 0]);
    project.alisio(&["run", "--set", "qc.plateau.jump=-1"]).exits(2).says("plateau.jump");
}

#[test]
fn the_analyst_has_the_last_word_and_an_edit_reruns_one_station() {
    let project = with_a_plateau();
    let mut periods = "station,sensor,start,end,reason,action\n\
        0101,speed,2018-01-11,2018-01-11 11:00,\"Checked, and real\",keep\n\
        102,,2018-02-01,2018-02-02,Mast down,\n"
        .to_owned();
    project.write("periods.csv", &periods);
    project.run_tables(&[], &PERIODS);
    let plateau = "101 plateau 2018-01-11 12:00:00 2018-01-11 23:00:00 12";
    assert_eq!(
        flags(&project),
        [plateau, "102 excluded 2018-02-01 00:00:00 2018-02-02 23:00:00 48"]
    );
    assert_eq!(&row(&project.table("periods"), &[("station", "102")])["reason"], "Mast down");

    periods += "102,all,2018-02-02,2018-02-02,It was up again,keep\n";
    project.write("periods.csv", &periods);
    project.run_tables(&[], &PERIODS);
    assert_eq!(
        flags(&project),
        [plateau, "102 excluded 2018-02-01 00:00:00 2018-02-01 23:00:00 24"]
    );
    assert_eq!(project.ran()["means"], 1);

    // Semicolons and Latin-1, as a Spanish Excel saves it.
    project.write(
        "periods.csv",
        b"Estaci\xf3n;Inicio;Fin;Motivo\r\n101;2018-01-11;2018-01-11;Da\xf1o\r\n",
    );
    project.run_tables(&[], &PERIODS);
    assert_eq!(flags(&project), ["101 excluded 2018-01-11 00:00:00 2018-01-11 23:00:00 24"]);
    assert_eq!(&project.table("periods")[0]["reason"], "Daño");
}

#[test]
fn periods_saved_again_by_a_spanish_excel_mean_the_same() {
    let periods = |file: &str| {
        let project = with_a_plateau();
        project.write("periods.csv", file);
        project.run_tables(&[], &PERIODS);
        flags(&project)
    };
    let typed = periods("station,start,end\n102,2018-02-01 15:00,2018-02-13\n");
    assert!(typed.iter().any(|flag| flag.starts_with("102 excluded 2018-02-01 15:00:00")));
    let saved = "sep=;\r\nRevisión de 2018\r\nEstación;Sensor;Inicio;Fin;Acción;Revisó\r\n\
        102;;1/02/2018 3:00 p. m.;13/02/2018;excluir;sí\r\n";
    assert_eq!(periods(saved), typed);
}

#[test]
fn a_bad_period_fails_the_run_with_its_line() {
    let project = with_a_plateau();
    let header = "station,sensor,start,end,action\n";
    for (rows, problem) in [
        ("\n101,,03/01/2018,2018-02-01,", "line 3: `03/01/2018`: the file does not settle"),
        ("101,,2018-02-02,2018-02-01,", "line 2: the period ends before it starts"),
        ("101,,2018-02-01,2018-02-02,kept", "line 2: the action `kept`"),
        ("101,sped,2018-02-01,2018-02-02,", "line 2: station 101 has no sensor `sped`"),
        (",,2018-02-01,2018-02-02,", "line 2: the station is empty"),
    ] {
        project.write("periods.csv", format!("{header}{rows}\n"));
        project.alisio(&["run", PERIODS[0], PERIODS[1]]).exits(1).says("periods.csv").says(problem);
    }
    project.write("periods.csv", "station,start,end,acton\n");
    project.alisio(&["run", PERIODS[0], PERIODS[1]]).exits(1).says("unknown column `acton`");
}

#[test]
fn a_period_that_matches_nothing_is_warned_of() {
    let project = with_a_plateau();
    project.write(
        "periods.csv",
        "station,start,end\n999,2018-02-01,2018-02-02\n102,2008-02-01,2008-02-02\n",
    );
    project.run_tables(&[], &PERIODS).says("station 999 is not in this run");
    let warnings = project.table("warnings");
    assert!(row(&warnings, &[("station", ""), ("topic", "quality")])["message"].contains("Line 2"));
    assert!(
        row(&warnings, &[("station", "102"), ("topic", "quality")])["message"].contains("Line 3")
    );

    // Another mast's log must not reach these stations through its `All`.
    project.write(
        "periods.csv",
        "Sensor,Start,Stop\nAll,2018-02-01,2018-02-02\nSpd,2018-02-03,2018-02-04\n",
    );
    project.run_tables(&[], &PERIODS).says("was not applied");
    assert_eq!(flags(&project).len(), 1);
}

#[test]
fn a_station_in_the_wrong_scale_is_suspect_until_the_analyst_vouches_for_it() {
    let project = Project::new();
    let hours = synthetic_hours(3, 800).into_iter().map(|(time, speed)| (time, 12.0 + 3.0 * speed));
    project.input("101.data", two_columns(hours));
    project.run_tables(&["extremes"], &[]);
    let station = &project.table("stations")[0];
    assert_eq!(&station["status"], "suspect");
    assert!(station["reason"].contains("unit or the scale"));
    assert!(project.table("return_levels").iter().all(|level| &level["recommended"] == "false"));

    project.write("periods.csv", "station,start,end,action\n101,2018-01-01,2020-12-31,keep\n");
    project.run_tables(&[], &PERIODS);
    assert_eq!(&project.table("stations")[0]["status"], "analysed");
}

#[test]
fn a_move_to_a_sheltered_site_is_dated_and_warned_of() {
    let (project, mut hours) = (Project::new(), synthetic_hours(4, 6 * 365));
    project.input("101.data", two_columns(hours.clone()));
    hours[1096 * 24..].iter_mut().for_each(|(_, speed)| *speed *= 0.6);
    project.input("102.data", two_columns(hours));
    project.run_tables(&["homogeneity"], &[]);
    let (breakpoints, trends) = (project.table("breakpoints"), project.table("trends"));
    for test in ["pettitt", "snht"] {
        row(&breakpoints, &[("station", "101"), ("test", test), ("significant", "false")]);
        let shift =
            row(&breakpoints, &[("station", "102"), ("test", test), ("significant", "true")]);
        assert_eq!(&shift["date"], "2021-01-01");
        assert!((shift.number("mean_after") / shift.number("mean_before") - 0.6).abs() < 0.06);
    }
    assert!(row(&trends, &[("station", "102"), ("significant", "true")]).number("slope") < 0.0);
    let mut warnings = project.table("warnings");
    warnings.retain(|warning| &warning["topic"] == "homogeneity");
    assert!(warnings.iter().all(|warning| &warning["station"] == "102"));
    assert!(warnings[0]["message"].contains("shifts in 2021-01"));
}

#[test]
fn the_demos_planted_faults_are_found_and_nothing_else() {
    let project = Project::new();
    let options = alisio_demo::Options { stations: 18, ..Default::default() };
    alisio_demo::write(&project.path("data/raw"), &options).unwrap();
    project.run_tables(&[], &[]);
    let flags = project.table("flags");
    let flagged: std::collections::BTreeSet<&str> =
        flags.iter().map(|flag| &flag["station"]).collect();
    let faulty =
        ["SYN0002", "SYN0003", "SYN0006", "SYN0009", "SYN0012", "SYN0017", "synthetic-mast"];
    assert_eq!(Vec::from_iter(flagged), faulty);
    let failures = project.table("sensor_failures");
    for (station, rule) in
        [("SYN0003", "plateau"), ("SYN0006", "stuck"), ("SYN0009", "noise"), ("SYN0012", "stuck")]
    {
        assert_eq!(&row(&failures, &[("station", station)])["rule"], rule);
    }
    assert_eq!(&row(&failures, &[("station", "synthetic-mast")])["sensor"], "v2_40m_avg");
    assert_eq!(&row(&project.table("stations"), &[("status", "suspect")])["station"], "SYN0017");
}
