//! Filled months and mast readings, on the atlas's Nataima table and on synthetic records.

use std::collections::BTreeMap;
use std::f64::consts::TAU;
use std::fmt::Write;

use alisio_model::time::month_start;
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::support::{Project, Reading, Row, read_csv, repository, row, synthetic_hours};

const PINNED: [&str; 4] =
    ["--set", "fill_months.order=[1,1,1,0,1,1]", "--set", "fill_months.transform=log"];

fn run_months(project: &Project, args: &[&str]) {
    project.run_tables(&["fill_months"], args);
}

fn filled(project: &Project, station: &str) -> Vec<Row> {
    let mut months = project.table("monthly");
    months.retain(|month| &month["station"] == station && &month["origin"] != "observed");
    months
}

/// The run, and how far each of the 25 fills is from the published one.
fn nataima(args: &[&str]) -> (Project, Vec<f64>) {
    let published = read_csv(repository("data/published/nataima-monthly.csv"));
    let line = |month: &Row| format!("{},{}\n", &month["date"], &month["speed"]);
    let project = Project::new();
    project.input(
        "nataima.csv",
        format!("date,speed\n{}", String::from_iter(published.iter().map(line))),
    );
    run_months(&project, args);
    let distance = |fill: &Row| {
        let theirs = row(&published, &[("date", &fill["date"])]).number("published_fill");
        assert!(fill.number("lower") < theirs && theirs < fill.number("upper"), "{fill:?}");
        (fill.number("speed") - theirs).abs()
    };
    let distances: Vec<f64> = filled(&project, "nataima").iter().map(distance).collect();
    assert_eq!((distances.len(), project.table("monthly").len()), (25, 276));
    let (worst, mean) = (distances.iter().copied().fold(0.0, f64::max), mean(&distances));
    println!("{args:?}: largest difference {worst:.4} m/s, mean {mean:.4} m/s");
    (project, distances)
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

#[test]
fn study_nataima_with_the_atlas_model_gives_its_fills_and_diagnostics() {
    let (project, distances) = nataima(&PINNED);
    assert!(distances.iter().all(|&distance| distance < 0.01), "{distances:?}");
    let arima = project.table("arima");
    let figure = |term| row(&arima, &[("method", "sarima"), ("term", term)]);
    assert_eq!(&figure("ar")["model"], "(1,1,1)(0,1,1) log");
    println!("\n| Nataima | Printed | Alisio |\n|---|---|---|");
    // The atlas prints its autoregression with the opposite sign.
    for (term, column, printed, tolerance) in [
        ("ar", "value", 0.26042, 0.005),
        ("ar", "standard_error", 0.069231, 0.005),
        ("ma", "value", -0.98436, 0.02),
        ("seasonal_ma", "value", -0.88558, 0.005),
        ("skewness", "standard_error", 0.1591, 0.0001),
        ("kurtosis", "standard_error", 0.3182, 0.0001),
        ("durbin_watson", "value", 2.0362, 0.1),
    ] {
        println!("| {term}, {column} | {printed} | {:.4} |", figure(term).number(column));
        assert!((figure(term).number(column) - printed).abs() < tolerance, "{:?}", figure(term));
    }
    for term in ["residual_mean", "normality", "ljung_box"] {
        assert!(figure(term).number("p_value") > 0.05, "the atlas's model passes {term}");
    }
    assert_eq!(project.table("arima_residuals").len(), 237);
    assert_eq!(project.table("arima_correlations").len(), 24);
}

#[test]
fn study_nataima_with_the_published_parameters_gives_the_printed_decimals() {
    let given = ["--set", "fill_months.coefficients=[0.26042,-0.98436,-0.88558]"];
    let (_, distances) = nataima(&[&PINNED[..], &given].concat());
    assert!(distances.iter().all(|&distance| distance < 0.001), "{distances:?}");
}

#[test]
fn study_nataima_identified_automatically_stays_close() {
    assert!(mean(&nataima(&[]).1) < 0.05);
    let (project, distances) = nataima(&["--config", "atlas2006"]);
    assert!(mean(&distances) < 0.05);
    assert!(filled(&project, "nataima").iter().all(|fill| &fill["origin"] == "sarima"));
}

/// A `date,speed` file from January 2000 on, with an empty cell for NaN.
fn monthly_file(column: &str, values: &[f64]) -> String {
    let mut text = format!("date,{column}\n");
    for (value, month) in values.iter().zip(2000 * 12..) {
        let cell = if value.is_nan() { String::new() } else { format!("{value:.3}") };
        writeln!(text, "{},{cell}", month_start(month)).unwrap();
    }
    text
}

fn noise(seed: u64) -> impl Iterator<Item = f64> {
    Xoshiro256PlusPlus::seed_from_u64(seed).sample_iter(StandardNormal)
}

fn seasonal(seed: u64, months: usize) -> Vec<f64> {
    let speed =
        |(month, noise): (usize, f64)| 3.0 + (TAU * month as f64 / 12.0).sin() + 0.2 * noise;
    noise(seed).take(months).enumerate().map(speed).collect()
}

fn without(mut values: Vec<f64>, gaps: impl IntoIterator<Item = usize>) -> Vec<f64> {
    gaps.into_iter().for_each(|gap| values[gap] = f64::NAN);
    values
}

#[test]
fn ends_and_long_gaps_stay_empty_and_no_fill_is_negative() {
    let project = Project::new();
    let gaps = [0, 1, 10, 70, 71].into_iter().chain(30..34);
    project.input("ends.csv", monthly_file("speed", &without(seasonal(1, 72), gaps)));
    let nearly_calm = seasonal(2, 72).iter().map(|speed| (3.0 * (speed - 3.0)).max(0.0)).collect();
    project.input("calm.csv", monthly_file("speed", &without(nearly_calm, [9, 20, 21, 45])));
    run_months(&project, &["--set", "fill_months.max_gap=3"]);

    let dates: Vec<String> = filled(&project, "ends").iter().map(|m| m["date"].into()).collect();
    assert_eq!(dates, ["2000-11-01"]);
    let filling = project.table("month_filling");
    let ends = row(&filling, &[("station", "ends"), ("missing", "5"), ("filled", "1")]);
    assert!(ends["reason"].contains("4 months stay empty, in gaps longer than 3"), "{ends:?}");
    let calm = filled(&project, "calm");
    assert_eq!(calm.len(), 4);
    assert!(
        calm.iter().all(|m| 0.0 <= m.number("lower") && m.number("lower") <= m.number("speed"))
    );
}

#[test]
fn constant_and_short_records_are_filled_simply_or_not_at_all_with_a_reason() {
    let project = Project::new();
    project.input("flat.csv", monthly_file("speed", &without(vec![2.5; 60], [7, 30])));
    project.input("five.csv", monthly_file("speed", &[2.0, 2.2, f64::NAN, 3.0, 2.7]));
    let reason = |station| {
        row(&project.table("month_filling"), &[("station", station)])["reason"].to_owned()
    };
    let speeds =
        |station| Vec::from_iter(filled(&project, station).iter().map(|m| m.number("speed")));

    run_months(&project, &["--set", "qc.procedure=none"]);
    assert_eq!((speeds("flat"), speeds("five")), (vec![2.5, 2.5], vec![2.6]));
    assert!(reason("flat").contains("every month has the same speed"));
    assert!(reason("five").contains("it needs 12 months with data, and there are 4"));

    run_months(&project, &["--set", "qc.procedure=none", "--config", "atlas2006"]);
    assert_eq!((speeds("flat"), speeds("five")), (vec![], vec![]));
    assert!(reason("flat").starts_with("Nothing is filled"));
    assert!(reason("five").starts_with("Nothing is filled"));
    assert_eq!(project.table("monthly").len(), 58 + 4);
}

#[test]
fn a_missing_direction_takes_its_calendar_months_prevailing_sector() {
    let project = Project::new();
    let mut directions = vec![180.0; 60];
    // The Marches straddle north, where a plain mean would give south.
    (directions[2], directions[14], directions[38], directions[50]) = (350.0, 10.0, 95.0, 5.0);
    project.input("vane.csv", monthly_file("direction", &without(directions, [26, 27])));
    project.input("cup.csv", monthly_file("speed", &seasonal(1, 24)));
    run_months(&project, &["--set", "qc.procedure=none"]);
    let table = project.table("monthly_direction");
    let fill =
        |date| row(&table, &[("date", date), ("origin", "prevailing_sector")]).number("direction");
    assert_eq!((fill("2002-03-01"), fill("2002-04-01"), table.len()), (0.0, 180.0, 60));
}

#[test]
fn a_correlated_neighbour_is_used_and_a_change_leaves_distant_stations_alone() {
    let project = Project::new();
    let weather: Vec<f64> = noise(7).take(60).map(|z| 3.0 * (0.2 * z).exp()).collect();
    let near: Vec<f64> = weather.iter().zip(noise(8)).map(|(v, z)| 1.5 * v + 0.05 * z).collect();
    project.input("11.csv", monthly_file("speed", &without(weather.clone(), [20, 21, 40])));
    project.input("12.csv", monthly_file("speed", &without(near.clone(), [40])));
    project.input("13.csv", monthly_file("speed", &near));
    project.write(
        "catalogue.csv",
        "Codigo,Nombre,Latitud,Longitud\n11,Here,4.6,-74.1\n12,Near,4.7,-74.0\n13,Far,11.0,-74.8\n",
    );
    let args = ["--catalogue", "catalogue.csv"];
    run_months(&project, &args);

    let candidates = project.table("month_candidates");
    let [regional, own] =
        ["neighbours", "harmonic"].map(|m| row(&candidates, &[("station", "11"), ("method", m)]));
    assert!(&regional["model"] == "12" && regional.number("mae") < 0.2 * own.number("mae"));
    let fills = filled(&project, "11");
    assert!((fills[0].number("speed") - weather[20]).abs() < 0.1, "{fills:?}");
    assert!((fills[1].number("speed") - weather[21]).abs() < 0.1, "{fills:?}");
    let width = |fill: &Row| fill.number("upper") - fill.number("lower");
    assert!(width(&fills[2]) > 5.0 * width(&fills[0]), "the neighbour lacks that month too");
    assert!(!row(&candidates, &[("station", "13"), ("method", "neighbours")])["reason"].is_empty());

    project.input("12.csv", monthly_file("speed", &near));
    run_months(&project, &args);
    assert_eq!(project.ran()["fill_months"], 2, "the station and its neighbour");
    assert!((filled(&project, "11")[2].number("speed") - weather[40]).abs() < 0.1);
}

#[test]
fn senseless_settings_are_refused() {
    let project = Project::new();
    for setting in [
        "fill_months.methods=[]",
        "fill_months.max_gap=0",
        "fill_months.order=[1,9,1,0,1,1]",
        "fill_months.order=[1,1,1]",
        "fill_months.coefficients=[0.5]",
        "fill_months.sectors=0",
        "fill_months.neighbours.radius_km=-1",
        "fill_months.neighbours.count=0",
        "fill_months.neighbours.min_months=1",
        "fill_months.neighbours.min_correlation=2",
        "fill_heights.min_readings=0",
        "fill_heights.min_correlation=0",
        "fill_heights.sectors=1000",
        "fill_heights.calm_below=-1",
    ] {
        let (key, _) = setting.split_once('=').unwrap();
        project.alisio(&["run", "--set", setting]).exits(2).says(key);
    }
}

const ROWS: usize = 2400;

/// A synthetic mast by column. Its top cup reads 0.7·middle + 0.5·low + 0.2, and its upper vane
/// 20° more than the lower.
fn mast() -> BTreeMap<String, Vec<f64>> {
    let mut draws = noise(3);
    let mut scattered = |values: &[f64], sd: f64| -> Vec<f64> {
        values.iter().map(|value| (value + sd * draws.next().unwrap()).max(0.1)).collect()
    };
    let wind: Vec<f64> =
        synthetic_hours(5, ROWS as i64 / 24).iter().map(|hour| 1.6 * hour.1 - 0.8).collect();
    let (low, middle) = (scattered(&wind, 0.15), scattered(&wind, 0.15));
    let top: Vec<f64> = middle.iter().zip(&low).map(|(m, l)| 0.7 * m + 0.5 * l + 0.2).collect();
    let mut columns = BTreeMap::new();
    for (name, mean) in [("Spd20m", low), ("Spd40m", middle), ("Spd60m", scattered(&top, 0.02))] {
        let of = |shape: fn(f64) -> f64| mean.iter().copied().map(shape).collect::<Vec<_>>();
        let beyond = |sign: f64, gusts: Vec<f64>| {
            mean.iter().zip(gusts).map(|(v, g)| (v + sign * g).max(0.0)).collect()
        };
        columns.insert(format!("{name}Max"), beyond(1.0, scattered(&of(|v| 0.2 * v), 0.3)));
        columns.insert(format!("{name}Min"), beyond(-1.0, scattered(&of(|v| 0.2 * v), 0.3)));
        columns.insert(format!("{name}Std"), of(|v| v * (0.06 + 0.30 * (-0.38 * v).exp())));
        columns.insert(name.to_owned(), mean);
    }
    let turning =
        |offset: f64| (0..ROWS).map(|row| (row as f64 * 1.7 + 0.05 + offset) % 360.0).collect();
    columns.insert("Dir38m".into(), turning(0.0));
    columns.insert("Dir58m".into(), turning(20.0));
    columns
}

/// Runs the mast with each column that starts with a prefix left empty over some rows.
fn run_mast(outages: &[(&str, std::ops::Range<usize>)], args: &[&str]) -> Project {
    let columns = mast();
    let mut text = format!("Timestamp,{}\n", Vec::from_iter(columns.keys().cloned()).join(","));
    let start = month_start(2020 * 12).and_time(chrono::NaiveTime::MIN);
    for row in 0..ROWS {
        write!(text, "{}", start + chrono::TimeDelta::minutes(10 * row as i64)).unwrap();
        for (name, values) in &columns {
            let down = outages
                .iter()
                .any(|(prefix, rows)| name.starts_with(prefix) && rows.contains(&row));
            text += &if down { ",".to_owned() } else { format!(",{:.4}", values[row]) };
        }
        text.push('\n');
    }
    let project = Project::new();
    project.input("mast.csv", text);
    project.run_tables(&[], &[args, &["--set", "qc.procedure=none"]].concat());
    project
}

/// One column of the mast as published, by row.
fn published(project: &Project, column: &str) -> Vec<Option<Reading>> {
    let start = month_start(2020 * 12).and_time(chrono::NaiveTime::MIN);
    let mut rows = vec![None; ROWS];
    for reading in project.series("mast").into_iter().filter(|reading| reading.sensor == column) {
        let row = (reading.time - start).num_minutes() as usize / 10;
        rows[row] = Some(reading).filter(|reading| reading.value.is_some());
    }
    rows
}

#[test]
fn a_month_that_a_vane_lacks_comes_from_the_other_vane() {
    let month_of = |project: Project| {
        let months = project.table("monthly_direction");
        let month = row(&months, &[("sensor", "Dir58m")]);
        (month["origin"].to_owned(), month["direction"].parse::<f64>().unwrap())
    };
    let (whole, filled) =
        (month_of(run_mast(&[], &[])), month_of(run_mast(&[("Dir58m", 900..1800)], &[])));
    assert_eq!((whole.0.as_str(), filled.0.as_str()), ("observed", "other_vane"));
    assert!((whole.1 - filled.1).abs() < 0.01, "{whole:?} {filled:?}");
}

#[test]
fn a_dead_cup_and_vane_are_filled_from_whichever_sensors_are_valid() {
    let outages = [
        ("Spd60m", 1600..ROWS),
        ("Spd40m", 2000..2200),
        ("Spd20m", 2150..2200),
        ("Dir58m", 100..400),
    ];
    let (project, truth) = (run_mast(&outages, &[]), mast());
    let (top, vane) = (published(&project, "Spd60m"), published(&project, "Dir58m"));
    let worst = |fills: &[Option<Reading>], column: &str, rows: std::ops::Range<usize>| {
        let error =
            |row: usize| (fills[row].as_ref().unwrap().value.unwrap() - truth[column][row]).abs();
        rows.map(error).fold(0.0, f64::max)
    };
    assert!(worst(&top, "Spd60m", 1600..2000) < 0.1);
    assert!(worst(&top, "Spd60m", 2000..2150) < 0.7, "from the low cup alone");
    assert!(top[2150..2200].iter().all(Option::is_none), "every cup is down");
    assert!(worst(&vane, "Dir58m", 100..400) < 0.01, "across north too");

    let cup = [("sensor", "Spd60m"), ("statistic", "mean")];
    let filling = project.table("height_filling");
    assert!(row(&filling, &cup)["reason"].starts_with("50 readings stay empty"));
    let candidates = project.table("height_candidates");
    let chosen = row(&candidates, &[&cup[..], &[("chosen", "true")]].concat());
    assert_eq!(&chosen["method"], "multiple_regression");
    assert!((chosen.number("rmse") - 0.02).abs() < 0.003, "{chosen:?}");
    let coefficients = project.table("height_coefficients");
    for (predictor, expected) in [("", 0.2), ("Spd40m", 0.7), ("Spd20m", 0.5)] {
        let cells =
            [&cup[..], &[("method", "multiple_regression"), ("predictor", predictor)]].concat();
        assert!((row(&coefficients, &cells).number("coefficient") - expected).abs() < 0.01);
    }
    let curves = project.table("turbulence_curves");
    let curve = row(&curves, &[("sensor", "Spd60m"), ("upper", "")]);
    for (name, expected) in [("b1", 0.06), ("b2", 0.30), ("b3", -0.38)] {
        assert!((curve.number(name) - expected).abs() < 1e-3, "{curve:?}");
    }
    assert!(worst(&published(&project, "Spd60m_sd"), "Spd60mStd", 1600..2000) < 0.02);
}

#[test]
fn under_the_papers_settings_light_winds_become_zero_and_the_order_holds() {
    let project = run_mast(&[("Spd20m", 1200..ROWS)], &["--config", "jijon2015"]);
    let [min, mean, max, sd] = ["Spd20m_min", "Spd20m", "Spd20m_max", "Spd20m_sd"]
        .map(|name| published(&project, name).into_iter().map(Option::unwrap).collect::<Vec<_>>());
    for row in 0..ROWS {
        let [min, mean, max, sd] =
            [&min, &mean, &max, &sd].map(|series| series[row].value.unwrap());
        assert!(min <= mean && mean <= max, "row {row}");
        assert!(mean >= 1.0 || (mean, sd) == (0.0, 0.0), "row {row}");
    }
    assert!(mean[1200..].iter().all(|fill| fill.origin.as_deref() == Some("multiple_regression")));
    assert!(mean[1200..].iter().any(|fill| fill.value == Some(0.0)));
    let calm = mean.iter().find(|reading| reading.origin.as_deref() == Some("calm")).unwrap();
    assert!(calm.measured.unwrap() > 0.0, "the reading is kept beside the 0");
}

#[test]
fn a_mast_with_every_cup_down_is_left_unfilled_with_a_reason() {
    let project = run_mast(&[("Spd", 50..ROWS)], &[]);
    let mut cups = project.table("height_filling");
    cups.retain(|row| row["sensor"].starts_with("Spd"));
    assert_eq!(cups.len(), 12);
    assert!(cups.iter().all(|cup| &cup["filled"] == "0" && !cup["reason"].is_empty()), "{cups:?}");
}
