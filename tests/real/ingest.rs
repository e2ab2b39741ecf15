//! Every sample file, against figures that pandas gives for it.

use crate::shared;
use crate::support::{Project, row};

/// Station, sensor, first stamp, number of values and their sum.
type Expected = (&'static str, &'static str, &'static str, usize, f64);

fn read(inputs: &[&str], settings: &[&str]) -> Project {
    let project = Project::new();
    let inputs: Vec<String> = inputs.iter().map(|input| shared(&format!("data/{input}"))).collect();
    let args: Vec<&str> = inputs.iter().flat_map(|input| ["--input", input]).collect();
    project.run_tables(&[], &[&args, settings].concat());
    project
}

#[track_caller]
fn holds(project: &Project, expected: &[Expected]) {
    for &(station, sensor, first, count, sum) in expected {
        let mut series = project.series(station);
        series.retain(|reading| reading.sensor == sensor && reading.measured.is_some());
        let total: f64 = series.iter().filter_map(|reading| reading.measured).sum();
        assert_eq!(series.len(), count, "{station} {sensor}");
        assert_eq!(series[0].time.format("%F %R").to_string(), first, "{station}");
        assert!((total - sum).abs() < 1e-4, "{station}: {total} against {sum}");
    }
}

#[test]
fn ideam_bulk_files_and_dhime_exports() {
    let folder = std::fs::read_dir(shared("data/ideam/samples")).unwrap();
    let names = folder.map(|file| format!("ideam/samples/{}", file.unwrap().file_name().display()));
    let names: Vec<String> =
        names.filter(|n| !n.contains("sgfv") && !n.contains("prueba")).collect();
    let project = read(&names.iter().map(String::as_str).collect::<Vec<_>>(), &[]);
    holds(
        &project,
        &[
            ("23125100", "speed", "1994-11-11 10:00", 4156, 3498.9),
            ("21206280", "speed", "2019-07-23 00:00", 10_153, 16_454.0),
            ("35025110", "speed", "2017-01-01 10:10", 113_591, 113_210.0),
            ("48015050", "speed", "2019-01-04 00:00", 162_482, 138_035.0),
            ("15015050", "speed", "2000-01-01 00:00", 181, 222.679_918),
            ("15015050", "direction", "2000-01-01 00:00", 181, 33_347.061_924),
        ],
    );
    assert_eq!(project.table("stations").len(), 5);
    let mut skipped = project.table("files");
    skipped.retain(|file| &file["status"] == "skipped");
    assert_eq!(skipped.len(), 2, "the two exports of temperature");
    assert!(skipped.iter().all(|file| file["message"].contains("not wind")));
}

/// The rows of an API file that the `csv` crate finds sound: twelve cells, and a number.
fn sound_rows(name: &str) -> Vec<(String, String, f64)> {
    let mut file = csv::Reader::from_path(shared(&format!("data/{name}"))).unwrap();
    let sound = |record: csv::StringRecord| {
        let station = record[0].trim_start_matches('0').to_owned();
        let stamp = record[2][..19].replace('T', " ");
        (&record[11] == "m/s").then_some((station, stamp, record[3].parse().ok()?))
    };
    file.records().filter_map(|record| sound(record.unwrap())).collect()
}

#[test]
fn the_api_page_and_its_copy_that_a_spreadsheet_damaged() {
    for (name, rejected) in [("sgfv-3yp8.csv", 0), ("Velocidades_viento_prueba.csv", 195)] {
        let name = format!("ideam/samples/{name}");
        let project = read(&[&name], &[]);
        let mut found = Vec::new();
        for station in project.table("stations") {
            let code = &station["station"];
            let readings = project.series(code).into_iter();
            found.extend(
                readings.map(|own| (code.to_owned(), own.time.to_string(), own.measured.unwrap())),
            );
            let (latitude, longitude) = (station.number("latitude"), station.number("longitude"));
            let in_colombia =
                (-5.0..16.5).contains(&latitude) && (-82.0..-66.0).contains(&longitude);
            assert!(latitude.is_nan() || in_colombia, "{station:?}");
        }
        let mut sound = sound_rows(&name);
        assert_eq!(sound.len(), 1000 - rejected);
        for rows in [&mut found, &mut sound] {
            rows.sort_by(|a, b| a.partial_cmp(b).unwrap());
            rows.dedup();
        }
        assert_eq!(found, sound);
        assert_eq!(project.table("rejected_rows").len(), rejected);
    }
}

#[test]
fn masts() {
    let project = read(&["mast"], &[]);
    holds(
        &project,
        &[
            ("breeze", "v2_30m_avg", "2009-05-06 11:20", 36_548, 155_773.27),
            ("brightwind-demo", "Spd60mS", "2016-01-09 15:30", 95_629, 680_272.605),
        ],
    );
    let sensors = project.table("sensors");
    let count = |station| sensors.iter().filter(|own| &own["station"] == station).count();
    assert_eq!((count("breeze"), count("brightwind-demo")), (16, 27));
    assert_eq!(row(&sensors, &[("sensor", "Spd80mN"), ("statistic", "sd")]).number("height"), 80.0);
    assert_eq!(
        &row(&project.table("files"), &[("path", "brightwind-cleaning-log.csv")])["status"],
        "skipped"
    );
}

#[test]
fn loggers() {
    let project = read(&["loggers"], &[]);
    holds(
        &project,
        &[
            ("E10212", "speed", "2016-08-01 00:00", 4464, 31_473.0),
            ("some_site", "Spd60mS", "2016-01-09 15:30", 188, 1746.816),
            ("windographer", "Spd60mS", "2016-01-09 15:30", 188, 1746.816),
            ("4310", "Ch3_Anem_10.00m__Avg_m/s", "2022-03-17 06:10", 240, 84.0),
            ("007026-99999", "speed", "2017-02-10 14:04", 6843, 7363.8),
            ("024130-99999", "speed", "2016-01-01 00:00", 2585, 3371.6),
        ],
    );
    assert!(project.table("rejected_rows").is_empty());
}

#[test]
fn long_records() {
    let units = "ingest.files=[{name: 'ireland*', unit: knots}, {name: lisbon.csv, unit: km/h}]";
    let project = read(&["long-records"], &["--set", units]);
    holds(
        &project,
        &[
            ("MAL", "speed", "1961-01-01 00:00", 6574, 52_756.720_2),
            ("east_sale", "speed_max", "1952-01-01 00:00", 47, 1375.5),
            ("lisbon", "speed_max", "1901-01-01 00:00", 30, 844.444_444),
        ],
    );
    let stations = project.table("stations");
    assert_eq!(stations.len(), 14);
    assert_eq!(
        row(&stations, &[("station", "VAL"), ("name", "Valentia")]).number("longitude"),
        -10.25
    );
    project
        .alisio(&["inspect", &shared("data/long-records/lisbon.csv")])
        .exits(1)
        .says("`ingest.unit`");
}
