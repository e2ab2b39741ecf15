//! How far a fill can be trusted: real values are hidden, filled and compared.

use std::collections::BTreeMap;
use std::io::Read;

use alisio_model::time::month_number;
use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::support::{Project, Row, row};
use crate::{archive_by_default, shared};

/// A station's observed means by date.
type Months = BTreeMap<String, f64>;

fn observed(project: &Project) -> BTreeMap<String, Months> {
    let mut stations = BTreeMap::<String, Months>::new();
    for month in project.table("monthly").iter().filter(|month| &month["origin"] == "observed") {
        let months = stations.entry(month["station"].to_owned()).or_default();
        months.insert(month["date"].to_owned(), month.number("speed"));
    }
    stations
}

fn mean(values: impl Iterator<Item = f64>) -> Option<f64> {
    let (sum, count) = values.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    (count > 0.0).then(|| sum / count)
}

/// Falls back to the mean of all months where no other year has this one.
fn calendar_mean(kept: &Months, date: &str) -> f64 {
    let same = kept.iter().filter(|(other, _)| other[5..7] == date[5..7]).map(|(_, speed)| *speed);
    mean(same).or(mean(kept.values().copied())).unwrap()
}

/// The month numbers and speeds of the nearest months before and after a missing one.
fn either_side(kept: &Months, date: &str) -> [(f64, f64); 2] {
    let sides = [kept.range(..date.to_owned()).next_back(), kept.range(date.to_owned()..).next()];
    sides.map(|side| side.map(|(date, speed)| (number(date), *speed)).unwrap())
}

fn number(date: &str) -> f64 {
    f64::from(month_number(date.parse().unwrap()))
}

fn straight_line(kept: &Months, date: &str) -> f64 {
    let [(x0, y0), (x1, y1)] = either_side(kept, date);
    y0 + (y1 - y0) * (number(date) - x0) / (x1 - x0)
}

/// Hides a tenth of each station's inner months under each mask, and checks the fills.
fn study_months(
    name: &str,
    stations: &BTreeMap<String, Months>,
    args: &[&str],
    masks: u64,
    gain: f64,
) -> [f64; 3] {
    let (mut errors, mut held, mut hidden_count) = (Vec::new(), Vec::new(), 0);
    let mut fillable = 0;
    for mask in 0..masks {
        let (project, mut random) = (Project::new(), Xoshiro256PlusPlus::seed_from_u64(mask));
        let mut kept = stations.clone();
        for (code, months) in &mut kept {
            let mut inner: Vec<String> = months.keys().skip(1).cloned().collect();
            inner.pop();
            inner.shuffle(&mut random);
            inner.iter().take((months.len() + 5) / 10).for_each(|date| _ = months.remove(date));
            for date in stations[code].keys().filter(|date| !months.contains_key(*date)) {
                let [(before, _), (after, _)] = either_side(months, date);
                hidden_count += 1;
                fillable += usize::from(after - before <= 13.0);
            }
            let lines = months.iter().map(|(date, speed)| format!("{date},{speed}\n"));
            project
                .input(&format!("{code}.csv"), format!("date,speed\n{}", String::from_iter(lines)));
        }
        project.run_tables(&["fill_months"], args);
        for fill in project.table("monthly").iter().filter(|month| &month["origin"] != "observed") {
            let (all, kept, date) =
                (&stations[&fill["station"]], &kept[&fill["station"]], &fill["date"]);
            let Some(&truth) = all.get(date) else { continue };
            let guesses =
                [fill.number("speed"), calendar_mean(kept, date), straight_line(kept, date)];
            let scale = mean(all.values().copied()).unwrap();
            errors.push(guesses.map(|guess| 100.0 * (guess - truth).abs() / scale));
            held.push(f64::from((fill.number("lower")..=fill.number("upper")).contains(&truth)));
        }
    }
    let [own, calendar, line] =
        [0, 1, 2].map(|i| mean(errors.iter().map(|error| error[i])).unwrap());
    let (coverage, below) =
        (100.0 * mean(held.into_iter()).unwrap(), 100.0 * (1.0 - own / calendar));
    println!(
        "| Records | Stations | Masks | Months filled of hidden | Alisio | Calendar-month mean | \
         Straight line | Below the calendar mean | In the 95 % interval |\n{}|\n\
         | {name} | {} | {masks} | {} of {hidden_count} | {own:.2} % | {calendar:.2} % | {line:.2} % | \
         {below:.1} % | {coverage:.1} % |",
        "|---".repeat(9),
        stations.len(),
        errors.len(),
    );
    assert_eq!(errors.len(), fillable, "every hidden month in a gap of up to a year is filled");
    assert!(below >= gain && (90.0..=98.0).contains(&coverage));
    [own, calendar, line]
}

#[test]
fn study_months_hidden_from_the_long_hourly_records() {
    let project = Project::new();
    project.run_tables(&[], &["--input", &shared("data/ideam/hourly")]);
    study_months("Long hourly", &observed(&project), &[], 10, 15.0);
}

/// No prior or default was tuned on these records.
#[test]
fn study_months_hidden_from_the_irish_stations() {
    let (project, speeds) = (Project::new(), shared("data/long-records/ireland_wind.csv"));
    project.run_tables(&[], &["--input", &speeds, "--set", "ingest.unit=knots"]);
    let places = shared("data/long-records/ireland_wind_loc.csv");
    study_months("Ireland", &observed(&project), &["--catalogue", &places], 2, 30.0);
}

#[test]
fn study_months_hidden_from_the_archives_clean_stations() {
    let clean = std::fs::read_to_string(shared("expected/clean-stations.txt")).unwrap();
    let mut stations = observed(archive_by_default());
    stations.retain(|code, _| clean.lines().any(|line| line == code));
    let catalogue = ["--catalogue", &shared("data/ideam/catalogue-2026.csv.gz")];
    for (name, args) in [("Clean 10-minute", &catalogue[..]), ("The same, no coordinates", &[])] {
        let [own, _, line] = study_months(name, &stations, args, 5, 30.0);
        assert!(own < line);
    }
}

/// A mast's file up to a stamp and without some columns, as rows of cells after the header.
fn mast_file(name: &str, until: &str, dropped: &[&str]) -> Vec<Vec<String>> {
    let file = std::fs::File::open(shared(&format!("data/mast/{name}.csv.gz"))).unwrap();
    let mut text = String::new();
    flate2::read::GzDecoder::new(file).read_to_string(&mut text).unwrap();
    let header = text.lines().next().unwrap().split(',');
    let kept: Vec<bool> =
        header.map(|column| !dropped.iter().any(|d| column.starts_with(d))).collect();
    let cells =
        |line: &str| line.split(',').zip(&kept).filter(|c| *c.1).map(|c| c.0.into()).collect();
    text.lines().take_while(|line| !line.starts_with(until)).map(cells).collect()
}

/// The candidate chosen for a cup, and its true RMSE over all hidden readings and the healthy ones.
struct Outcome {
    chosen: Row,
    all: f64,
    healthy: f64,
}

/// Hides the last 30 % of every column of a cup. A reading is healthy unless the cup stood still
/// while another turned at over 3 m/s.
fn hide_the_top(whole: &[Vec<String>], prefix: &str, sensor: &str, args: &[&str]) -> Outcome {
    let (header, first_hidden) = (&whole[0], 1 + (whole.len() - 1) * 7 / 10);
    let mut rows = whole.to_vec();
    for cells in &mut rows[first_hidden..] {
        cells.iter_mut().zip(header).filter(|c| c.1.starts_with(prefix)).for_each(|c| c.0.clear());
    }
    let project = Project::new();
    project.input("mast.csv", String::from_iter(rows.iter().map(|cells| cells.join(",") + "\n")));
    project.run_tables(&[], args);
    let cells = [("sensor", sensor), ("statistic", "mean"), ("chosen", "true")];
    let chosen = row(&project.table("height_candidates"), &cells).clone();
    let fills: BTreeMap<_, f64> = (project.series("mast").iter())
        .filter(|reading| reading.sensor == sensor)
        .filter_map(|reading| Some((reading.time, reading.value?)))
        .collect();

    let mut squares = Vec::new();
    for cells in &whole[first_hidden..] {
        let parse = |format| chrono::NaiveDateTime::parse_from_str(&cells[0], format);
        let time = parse("%Y-%m-%d %H:%M:%S").or(parse("%d.%m.%Y %H:%M")).unwrap();
        let speed = |cup: &str| -> f64 {
            cells[header.iter().position(|column| column == cup).unwrap()].parse().unwrap()
        };
        let stalled =
            speed(sensor) < 0.5 && chosen["predictors"].split(", ").any(|cup| speed(cup) > 3.0);
        squares.extend(fills.get(&time).map(|fill| ((fill - speed(sensor)).powi(2), stalled)));
    }
    assert!(squares.len() * 100 >= (whole.len() - first_hidden) * 97);
    let all = mean(squares.iter().map(|(square, _)| *square)).unwrap().sqrt();
    let healthy = squares.iter().filter(|(_, stalled)| !stalled).map(|(square, _)| *square);
    Outcome { chosen, all, healthy: mean(healthy).unwrap().sqrt() }
}

#[test]
fn study_masts_with_the_end_of_the_top_cup_hidden() {
    println!(
        "| Mast | Method | Expected | Healthy readings | All readings | Better plain regression |"
    );
    println!("|---|---|---|---|---|---|");
    let brightwind = |dropped| mast_file("brightwind-demo", "2017-09-04", dropped);
    let (both_booms, south) = (brightwind(&[]), brightwind(&["Spd80mN", "Spd60mN", "Spd40mN"]));
    let breeze = mast_file("breeze", "never", &[]);
    let unchecked: &[&str] = &["--set", "qc.procedure=none"];
    for (name, rows, prefix, sensor, args, yardstick) in [
        ("brightwind", &both_booms, "Spd80mS", "Spd80mS", &[][..], 0.252),
        ("brightwind, south boom only", &south, "Spd80mS", "Spd80mS", &[], 0.252),
        ("bReeze", &breeze, "v1_40m", "v1_40m_avg", &[], 0.296),
        ("bReeze, no quality control", &breeze, "v1_40m", "v1_40m_avg", unchecked, 0.296),
    ] {
        let Outcome { chosen, all, healthy } = hide_the_top(rows, prefix, sensor, args);
        let (method, expected) = (&chosen["method"], chosen.number("rmse"));
        println!("| {name} | `{method}` | {expected:.3} | {healthy:.3} | {all:.3} | {yardstick} |");
        // The yardsticks were measured without quality control, on all readings.
        assert!(if args.is_empty() { healthy } else { all } <= 1.05 * yardstick);
    }
}
