//! The 179-station archive against daily means computed with pandas.

use std::collections::BTreeMap;

use crate::support::{read_csv, row};
use crate::{archive_as_published, archive_by_default, shared};

#[test]
fn valid_days_and_mean_speeds_match_pandas() {
    let run = archive_as_published();
    let (stations, sensors) = (run.table("stations"), run.table("sensors"));
    let mut days = BTreeMap::<String, Vec<f64>>::new();
    for day in run.table("daily") {
        days.entry(day["station"].to_owned()).or_default().push(day.number("speed"));
    }
    let expected = read_csv(shared("expected/archive-stations.csv"));
    assert_eq!((expected.len(), stations.len()), (179, 179));
    for pandas in expected {
        let code = &pandas["station"];
        let sensor = row(&sensors, &[("station", code)]);
        assert_eq!(sensor["readings"], pandas["stamps"], "{code}");
        assert_eq!(
            sensor.number("readings") + sensor.number("repeats"),
            pandas.number("rows"),
            "{code}"
        );
        assert_eq!(
            row(&stations, &[("station", code)])["valid_days"],
            pandas["valid_days"],
            "{code}"
        );
        let speeds = days.remove(code).unwrap_or_default();
        assert_eq!(speeds.len() as f64, pandas.number("valid_days"), "{code}");
        let mean = speeds.iter().sum::<f64>() / speeds.len() as f64;
        assert!(
            speeds.is_empty() || (mean - pandas.number("mean_daily")).abs() < 1e-5,
            "{code}: {mean}"
        );
    }
}

#[test]
fn a_hundred_and_eight_stations_are_analysed_and_the_rest_say_why_not() {
    let (analysed, rest): (Vec<_>, Vec<_>) = archive_as_published()
        .table("stations")
        .into_iter()
        .partition(|s| &s["status"] == "analysed");
    assert_eq!(analysed.len(), 108);
    assert!(
        rest.iter().all(
            |station| &station["status"] == "short" && station["reason"].contains("valid days")
        )
    );
}

#[test]
fn with_default_settings_every_file_is_read_and_the_catalogue_names_the_stations() {
    let run = archive_by_default();
    assert_eq!(run.table("files").iter().filter(|file| &file["status"] == "read").count(), 179);
    let stations = run.table("stations");
    assert!(stations.iter().all(|station| &station["status"] != "failed"));
    let placed =
        stations.iter().filter(|station| (-5.0..14.0).contains(&station.number("latitude")));
    assert!(placed.count() >= 170);
}
