//! Quality control on the real archive, the Irish record and two masts.

use std::collections::{BTreeMap, BTreeSet};
use std::io::Read;
use std::sync::OnceLock;

use chrono::{NaiveDate, NaiveDateTime, TimeDelta};

use crate::support::{Project, Reading, Row, read_csv, row};
use crate::{archive_by_default, shared};

fn time(text: &str) -> NaiveDateTime {
    let full = if text.len() == 16 { format!("{text}:00") } else { text.to_owned() };
    NaiveDateTime::parse_from_str(&full.replace('T', " "), "%Y-%m-%d %H:%M:%S").unwrap()
}

fn percent(part: usize, whole: usize) -> f64 {
    assert!(whole > 0);
    100.0 * part as f64 / whole as f64
}

fn total(rows: &[Row], column: &str, counts: impl Fn(&Row) -> bool) -> usize {
    rows.iter().filter(|row| counts(row)).map(|row| row.number(column) as usize).sum()
}

fn with_status(status: &str) -> BTreeSet<String> {
    let stations = archive_by_default().table("stations").into_iter();
    stations.filter(|row| &row["status"] == status).map(|row| row["station"].to_owned()).collect()
}

fn clean_stations() -> BTreeSet<String> {
    let list = std::fs::read_to_string(shared("expected/clean-stations.txt")).unwrap();
    list.split_whitespace().map(str::to_owned).collect()
}

fn highest_daily_means() -> BTreeMap<String, f64> {
    let mut highest = BTreeMap::<String, f64>::new();
    for day in archive_by_default().table("daily") {
        let top = highest.entry(day["station"].to_owned()).or_default();
        *top = top.max(day.number("speed"));
    }
    highest
}

#[test]
fn study_labelled_faults_are_flagged_or_their_station_is_suspect() {
    let (suspect, faults) = (with_status("suspect"), read_csv(shared("expected/faults.csv")));
    let mut kinds = BTreeMap::<&str, [usize; 3]>::new();
    for periods in faults.chunk_by(|a, b| a["station"] == b["station"]) {
        let station = &periods[0]["station"];
        let series = archive_by_default().series(station);
        for period in periods {
            let span = time(&period["start"])..=time(&period["end"]);
            let [all, flagged, caught] = kinds.entry(&period["kind"]).or_default();
            for reading in series.iter().filter(|reading| span.contains(&reading.time)) {
                *all += 1;
                *flagged += usize::from(reading.flag.is_some());
                *caught += usize::from(reading.flag.is_some() || suspect.contains(station));
            }
        }
    }
    println!(
        "| Fault | Readings | Flagged | Flagged, or the station is suspect |\n|---|---|---|---|"
    );
    for (kind, &[all, flagged, caught]) in &kinds {
        let (flagged, caught) = (percent(flagged, all), percent(caught, all));
        println!("| {kind} | {all} | {flagged:.1} % | {caught:.1} % |");
    }
    println!("\nSuspect: {suspect:?}");
    assert_eq!(kinds.len(), 5);
    assert!(kinds.values().all(|&[all, _, caught]| percent(caught, all) >= 99.0));
    assert!(suspect.len() <= 8 && suspect.is_disjoint(&clean_stations()));
}

#[test]
fn study_clean_stations_keep_their_readings_and_no_absurd_day_is_left() {
    let (clean, highest) = (clean_stations(), highest_daily_means());
    let is_clean = |row: &Row| clean.contains(&row["station"]);
    let raw = read_csv(shared("expected/archive-stations.csv"));
    let lost = total(&archive_by_default().table("flags"), "count", is_clean);
    let all = total(&raw, "stamps", is_clean);
    let moved = |row: &Row| (highest[&row["station"]] / row.number("max_daily") - 1.0).abs();
    let moved = 100.0 * raw.iter().filter(|row| is_clean(row)).map(moved).fold(0.0, f64::max);
    let top = with_status("analysed").iter().map(|code| highest[code]).fold(0.0, f64::max);
    println!("| Measure | Value |\n|---|---|");
    println!("| Readings that {} clean stations lose | {lost} of {all} |", clean.len());
    println!("| Largest change in a clean station's highest daily mean | {moved:.2} % |");
    println!("| Highest daily mean of any analysed station | {top:.1} m/s |");
    assert!(percent(lost, all) <= 0.1 && moved < 2.0 && top <= 20.0 && top > 10.0);
}

#[test]
fn the_irish_records_keep_every_day() {
    let (project, file) = (Project::new(), shared("data/long-records/ireland_wind.csv"));
    project.run_tables(&[], &["--input", &file, "--set", "ingest.unit=knots"]);
    assert_eq!(project.table("flags"), []);
    assert_eq!(project.table("daily").len(), 12 * read_csv(file).len());
    assert!(project.table("stations").iter().all(|row| &row["status"] != "suspect"));
}

#[test]
fn a_storm_of_twice_its_record_stays_at_a_calm_station() {
    let mut series = archive_by_default().series("11050020");
    series.retain(|reading| reading.measured.is_some());
    let record = series.iter().filter_map(|reading| reading.measured).fold(0.0, f64::max);
    let crest = series[series.len() / 2].time;
    let stormy = series.iter().map(|reading| {
        let hours = (reading.time - crest).as_seconds_f64() / 3600.0;
        let speed = reading.measured.unwrap();
        (reading.time, speed + (2.0 * record - speed) * (-(hours / 3.0).powi(2)).exp())
    });
    let project = Project::new();
    project.input("101.data", crate::support::two_columns(stormy));
    project.run_tables(&[], &[]);
    assert_eq!(project.table("flags"), []);
    let top = project.series("101").iter().filter_map(|reading| reading.value).fold(0.0, f64::max);
    assert!((top - 2.0 * record).abs() < 1e-9);
}

fn brightwind() -> &'static Project {
    static RUN: OnceLock<Project> = OnceLock::new();
    RUN.get_or_init(|| {
        let project = Project::lasting("qc-brightwind");
        project
            .run_tables(&[], &["--input", &shared("data/mast/brightwind-demo.csv.gz"), "--wait"]);
        project
    })
}

fn only_series(project: &Project) -> Vec<Reading> {
    project.series(&project.table("stations")[0]["station"])
}

/// The rows of brightwind's log: the start of a sensor's name, a period and a reason.
fn cleaning_log() -> Vec<(String, std::ops::Range<NaiveDateTime>, String)> {
    let entry = |row: Row| {
        let period = time(&row["Start"])..time(&row["Stop"]);
        (row["Sensor"].replace("All", ""), period, row["Reason"].to_owned())
    };
    read_csv(shared("data/mast/brightwind-cleaning-log.csv")).into_iter().map(entry).collect()
}

#[test]
fn study_the_brightwind_masts_failures_match_its_log() {
    let (log, failures) = (cleaning_log(), brightwind().table("sensor_failures"));
    println!("| Sensor | Failed, by the log | Failed, by the rules | Rule |\n|---|---|---|---|");
    for (sensor, period, _) in log.iter().filter(|(.., reason)| reason == "Invalid") {
        let failure = row(&failures, &[("sensor", sensor), ("ongoing", "true")]);
        let (logged, found) = (period.start.date(), &failure["first_day"]);
        println!("| {sensor} | {logged} | {found} | {} |", &failure["rule"]);
        assert!((found.parse::<NaiveDate>().unwrap() - logged).abs() <= TimeDelta::days(1));
    }
    assert_eq!(failures.len(), 3);

    let flags = brightwind().table("flags");
    let iced = |period: &std::ops::Range<NaiveDateTime>| {
        let overlaps =
            |flag: &Row| time(&flag["start"]) < period.end && period.start <= time(&flag["end"]);
        flags.iter().any(|flag| &flag["rule"] == "icing" && overlaps(flag))
    };
    let icings: Vec<_> =
        log.iter().filter(|(sensor, _, why)| sensor == "Spd" && why == "Icing").collect();
    let noticed = icings.iter().filter(|(_, period, _)| iced(period)).count();
    println!("\nIcing events noticed: {noticed} of {}", icings.len());
    assert!(noticed >= 6);

    let mut series = only_series(brightwind());
    let logged = |reading: &Reading| {
        log.iter().any(|(name, period, _)| {
            reading.sensor.starts_with(name) && period.contains(&reading.time)
        })
    };
    let mut outside = BTreeMap::<&str, [usize; 2]>::new();
    for reading in series.iter().filter(|reading| !logged(reading)) {
        let [flagged, all] = outside.entry(&reading.sensor).or_default();
        (*flagged, *all) = (*flagged + usize::from(reading.flag.is_some()), *all + 1);
    }
    println!("\n| Sensor | Flagged outside the log |\n|---|---|");
    for (sensor, &[flagged, all]) in outside.iter().filter(|(name, _)| !name.contains('_')) {
        println!("| {sensor} | {:.2} % |", percent(flagged, all));
    }
    assert!(outside.values().all(|&[flagged, all]| percent(flagged, all) < 0.5));

    series.sort_by(|a, b| b.measured.partial_cmp(&a.measured).unwrap());
    for cup in ["Spd80mN", "Spd80mS"] {
        let highest = series.iter().filter(|reading| reading.sensor == cup).take(100);
        assert_eq!(highest.filter(|reading| reading.flag.is_none()).count(), 100);
    }
}

#[test]
fn brightwinds_cleaning_log_loads_as_it_is() {
    let (project, log) = (Project::new(), cleaning_log());
    let periods = format!("qc.periods={}", shared("data/mast/brightwind-cleaning-log.csv"));
    let mast = shared("data/mast/brightwind-demo.csv.gz");
    project.run_tables(&[], &["--input", &mast, "--set", &periods]);
    let mut excluded = 0;
    for reading in only_series(&project) {
        let mut rows = log.iter().filter(|(name, ..)| reading.sensor.starts_with(name));
        let logged = rows.any(|(_, period, _)| period.contains(&reading.time));
        assert_eq!(reading.flag.as_deref() == Some("excluded"), logged, "{reading:?}");
        excluded += usize::from(logged);
    }
    assert!(excluded > 11_583);
}

/// The bReeze mast, with one cup's columns 40 % slow through one month.
fn breeze(slowed: Option<(&str, &str)>, args: &[&str]) -> Project {
    let file = std::fs::File::open(shared("data/mast/breeze.csv.gz")).unwrap();
    let mut text = String::new();
    flate2::read::GzDecoder::new(file).read_to_string(&mut text).unwrap();
    let header: Vec<&str> = text.lines().next().unwrap().split(',').collect();
    let slow = |line: &str| {
        let cup = slowed.filter(|(_, month)| line[3..].starts_with(month)).map(|(cup, _)| cup);
        let cell = |(cell, column): (&str, &&str)| match cup {
            Some(cup) if column.starts_with(cup) => {
                (0.6 * cell.parse::<f64>().unwrap()).to_string()
            }
            _ => cell.to_owned(),
        };
        line.split(',').zip(&header).map(cell).collect::<Vec<_>>().join(",") + "\n"
    };
    let project = Project::new();
    project.input("breeze.csv", text.lines().map(slow).collect::<String>());
    project.run_tables(&[], args);
    project
}

#[test]
fn study_the_slowed_cup_of_the_breeze_mast_is_the_one_blamed() {
    println!("| Procedure | Flagged on the worst sensor of the healthy mast |\n|---|---|");
    for procedure in ["jijon2015", "default"] {
        let project = breeze(None, &["--set", &format!("qc.procedure={procedure}")]);
        let series = only_series(&project);
        let share = |sensor: &[Reading]| {
            percent(sensor.iter().filter(|r| r.flag.is_some()).count(), sensor.len())
        };
        let worst = series.chunk_by(|a, b| a.sensor == b.sensor).map(share).fold(0.0, f64::max);
        println!("| {procedure} | {worst:.2} % |");
        assert!(
            procedure != "default" || (worst < 0.5 && project.table("sensor_failures").is_empty())
        );
    }
    println!("\n| Slowed cup | Month | Blamed | From | To |\n|---|---|---|---|---|");
    let months = [("07.2009", "2009-07-01"), ("10.2009", "2009-10-01"), ("01.2010", "2010-01-01")];
    for cup in ["v1_40m", "v2_30m", "v3_20m"] {
        for (month, first) in months {
            let failures = breeze(Some((cup, month)), &[]).table("sensor_failures");
            let [failure] = &failures[..] else { panic!("{cup} {month}: {failures:?}") };
            let (blamed, from, to) =
                (&failure["sensor"], &failure["first_day"], &failure["last_day"]);
            println!("| {cup} | {month} | {blamed} | {from} | {to} |");
            let day = |text: &str| {
                (text.parse::<NaiveDate>().unwrap() - first.parse::<NaiveDate>().unwrap())
                    .num_days()
            };
            assert!(blamed.starts_with(cup) && day(from).abs() <= 1 && (day(to) - 30).abs() <= 1);
        }
    }
}
