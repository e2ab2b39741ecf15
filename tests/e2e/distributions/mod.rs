//! Distributions, wind climate and power density.

mod mast;
mod papers;

use crate::support::{Project, Row, row, synthetic_hours, two_columns};

/// Runs the stage without quality control, which would take the tidiest fixtures for faults.
#[track_caller]
fn fit(project: &Project, args: &[&str]) {
    project.run_tables(&["distributions"], &[&["--set", "qc.procedure=none"], args].concat());
}

#[track_caller]
fn assert_near(found: f64, expected: f64, within: f64) {
    assert!((found - expected).abs() <= within, "{found} is not {expected} ± {within}");
}

fn rows<'a>(table: &'a [Row], cells: &[(&str, &str)]) -> Vec<&'a Row> {
    table.iter().filter(|row| row.has(cells)).collect()
}

fn sum(rows: &[&Row], column: &str) -> f64 {
    rows.iter().map(|row| row.number(column)).sum()
}

const CATALOGUE: &str = "CODIGO,NOMBRE,LATITUD,LONGITUD,ALTITUD\n\
    101,HIGH,4.0,-74.0,3000\n102,LOW,4.07,-73.47,0\n";

#[test]
fn an_hourly_record_gets_every_table_and_they_agree_with_its_hours() {
    use chrono::{Datelike, Timelike};
    let (project, hours) = (Project::new(), synthetic_hours(1, 3 * 365 + 1));
    project.input("101.data", two_columns(hours.clone()));
    fit(&project, &[]);
    let n = hours.len() as f64;

    let weibull = project.table("weibull");
    let samples = [("hourly", 13), ("hourly_by_year", 3), ("monthly_means", 13)];
    for (sample, count) in samples {
        let fits = rows(&weibull, &[("sample", sample), ("reason", "")]);
        assert!(fits.len() >= 6 * count, "{sample}");
        assert_eq!(rows(&weibull, &[("sample", sample)]).len(), 7 * count);
        assert_eq!(rows(&weibull, &[("sample", sample), ("preferred", "true")]).len(), count);
    }
    let mut whole = rows(&weibull, &[("sample", "hourly"), ("month", "")]);
    whole.sort_by_key(|fit| fit.number("rank") as u32);
    assert!(whole.is_sorted_by_key(|fit| fit.number("chi2")));
    assert!(whole.is_sorted_by_key(|fit| -fit.number("r2")));

    let power = &project.table("wind_power")[0];
    let cubes = hours.iter().map(|(_, speed)| speed.powi(3)).sum::<f64>() / n;
    assert_near(power.number("power_density"), 0.5 * 1.225 * cubes, 1e-9);
    assert!(power.has(&[
        ("density_source", "standard"),
        ("power_class", "1"),
        ("class_height", "10.0")
    ]));
    assert!(power["uses"].contains("pumping water"));
    assert_near(
        12.0 * power.number("mean_of_months"),
        sum(&rows(&project.table("annual_cycle"), &[]), "speed"),
        1e-9,
    );

    let laws = project.table("distributions");
    let selected = row(&laws, &[("selected", "true")]);
    assert_eq!(laws.len(), 6);
    assert!(selected.number("power_error").abs() < 5.0 && selected.number("r2") > 0.98);
    let quantile = format!("{}_quantile", &selected["distribution"]);
    for point in project.table("fitted_curves") {
        if (0.05..0.95).contains(&point.number("cumulative")) {
            assert_near(point.number(&quantile), point.number("speed"), 0.1);
        }
    }

    for table in ["frequencies", "wind_scale"] {
        let classes = project.table(table);
        assert_eq!(sum(&rows(&classes, &[]), "count"), n);
        for class in classes {
            let edges = class.number("lower")..class.number("upper");
            let inside = hours.iter().filter(|(_, speed)| edges.contains(speed));
            assert_eq!(class.number("count"), inside.count() as f64, "{class:?}");
        }
    }

    let noon = hours.iter().filter(|(at, _)| at.month() == 3 && at.hour() == 12);
    let cycle = project.table("daily_cycle");
    let ours = row(&cycle, &[("month", "3"), ("hour", "12")]);
    assert_near(ours.number("speed"), noon.map(|(_, speed)| speed).sum::<f64>() / 93.0, 1e-9);
    assert_eq!(cycle.len(), 13 * 24);
    assert!(project.table("wind_rose").is_empty() && !project.path("out/wasp").exists());
}

#[test]
fn half_zeros_select_a_law_with_calms_and_keep_the_power() {
    let project = Project::new();
    let hours = synthetic_hours(2, 400).into_iter().enumerate();
    let gusty = hours.map(|(i, (at, speed))| (at, if i % 24 < 12 { 0.0 } else { speed }));
    project.input("101.data", two_columns(gusty));
    fit(&project, &[]);
    let laws = project.table("distributions");
    let selected = row(&laws, &[("selected", "true")]);
    assert_near(selected.number("calm_share"), 0.5, 0.01);
    assert_near(selected.number("power_error"), 0.0, 5.0);
    let deciles = project.table("deciles");
    let weibull = row(&deciles, &[("sample", "hourly"), ("law", "weibull")]);
    assert!(weibull.number("d4") == 0.0 && weibull.number("d6") > 1.0);
}

#[test]
fn a_record_that_no_law_fits_gets_reasons_and_does_not_fail() {
    let (project, hours) = (Project::new(), synthetic_hours(3, 30));
    project.input("101.data", two_columns(hours.iter().map(|&(at, _)| (at, 0.0))));
    project.input("102.data", two_columns(hours.iter().map(|&(at, _)| (at, 2.0))));
    project.input("103.data", two_columns(hours[..5].to_vec()));
    fit(&project, &[]);
    for (table, count) in [("distributions", 6), ("weibull", 7)] {
        let fits = project.table(table);
        assert!(fits.len() >= 3 * count);
        assert!(fits.iter().all(|fit| fit["shape"].is_empty() && !fit["reason"].is_empty()));
    }
    let power = project.table("wind_power");
    assert_near(row(&power, &[("station", "102")]).number("power_density"), 4.9, 1e-9);
}

#[test]
fn daily_means_are_fitted_and_the_tables_say_so() {
    let project = Project::new();
    let days = synthetic_hours(4, 400).into_iter().step_by(24);
    let lines: String = days.map(|(at, speed)| format!("{},{speed}\n", at.date())).collect();
    project.input("coast.csv", format!("date,speed\n{lines}"));
    fit(&project, &[]);
    assert!(
        row(&project.table("distributions"), &[("selected", "true")])
            .has(&[("sample", "daily"), ("n", "400")])
    );
    assert!(project.table("wind_power")[0]["reason"].contains("daily means"));
    assert!(project.table("daily_cycle").is_empty());
}

#[test]
fn altitude_thins_the_air_and_references_match_by_code_or_distance() {
    let project = Project::with_stations(2);
    project.write("catalogue.csv", CATALOGUE);
    fit(&project, &["--catalogue", "catalogue.csv"]);
    let power = project.table("wind_power");
    let high = row(&power, &[("station", "101"), ("density_source", "altitude")]);
    assert_near(high.number("air_density"), 0.9091, 1e-4);
    let comparison = project.table("reference_comparison");
    let atlas = row(&comparison, &[]);
    assert!(atlas.has(&[
        ("station", "102"),
        ("reference_name", "LA LIBERTAD"),
        ("matched_by", "distance")
    ]));
    assert_near(atlas.number("distance"), 1.112, 1e-3);

    project.write("known.csv", "code,latitude,longitude,mean\n0101,9,-75,2.5\nfar,4.2,-74,3\n");
    let own = ["--catalogue", "catalogue.csv", "--set", "distributions.reference.file=known.csv"];
    fit(&project, &own);
    assert_eq!(project.ran()["distributions"], 1, "no station is fitted again");
    let comparison = project.table("reference_comparison");
    let ours = row(&comparison, &[]);
    assert!(ours.has(&[("station", "101"), ("matched_by", "code"), ("reference", "known.csv")]));
    assert_near(ours.number("error"), 100.0 * (high.number("mean_of_months") / 2.5 - 1.0), 1e-9);

    project.write("known.csv", "code,mean\n101,fast\n");
    project
        .alisio(&[&["run", "tables.yaml"], &own[..]].concat())
        .exits(1)
        .says("known.csv: line 2");
}

#[test]
fn senseless_settings_are_refused_by_name() {
    let project = Project::with_stations(1);
    for setting in [
        "class_width=0",
        "laws=[]",
        "calm=-1",
        "min_years=1",
        "weibull.methods=[]",
        "power.class_height=30",
        "power.air_density=1225",
        "rose.sectors=0",
        "rose.speeds=[4,2]",
        "mast.hub_height=0",
        "reference.max_distance=-1",
    ] {
        let key = setting.split('=').next().unwrap();
        project.alisio(&["run", "--set", &format!("distributions.{setting}")]).exits(2).says(key);
    }
}
