//! The recommended levels of the 179-station archive.

use std::collections::BTreeMap;

use alisio_stats::moments::mean;

use super::{Days, POOLED, analysed_days, project_of, ten_year_maxima};
use crate::archive_by_default;
use crate::support::Row;

#[test]
fn study_every_analysed_station_has_finite_and_credible_levels() {
    let (project, mut counts) = (archive_by_default(), BTreeMap::new());
    let mut highest = 0.0_f64;
    for row in project.table("return_levels").iter().filter(|row| &row["recommended"] == "true") {
        let [lower, level, upper] = ["lower", "level", "upper"].map(|column| row.number(column));
        assert!(0.0 <= lower && lower <= level && level <= upper && upper.is_finite(), "{row:?}");
        highest = highest.max(level);
        *counts.entry(row["station"].to_owned()).or_insert(0) += 1;
    }
    println!("\n| Analysed stations | Highest 100-year daily mean |\n|---|---|");
    println!("| {} | {highest:.1} m/s |", counts.len());
    assert!(counts.keys().eq(analysed_days(project).keys()) && counts.len() > 80);
    assert!(counts.values().all(|&rows| rows == 10) && highest <= 35.0);
}

/// How often the days left out pass the 10-year level, how often they should, and the quantile
/// loss as a share of their maximum.
#[derive(Default)]
struct Forecasts([Vec<f64>; 3]);

impl Forecasts {
    fn add(&mut self, levels: &[Row], cells: &[(&str, &str)], hidden: &BTreeMap<&String, Days>) {
        for row in levels.iter().filter(|row| row.has(cells) && !row["level"].is_empty()) {
            let days = &hidden[&row["station"].to_owned()];
            let miss = 1.0 - row.number("level") / days.iter().map(|day| day.1).fold(0.0, f64::max);
            let (passed, chance) =
                (f64::from(miss > 0.0), 1.0 - f64::exp(-(days.len() as f64) / 3652.5));
            for (column, value) in self.0.iter_mut().zip([passed, chance, miss * (passed - chance)])
            {
                column.push(100.0 * value);
            }
        }
    }
}

/// No record of the archive is long enough to give a true level, so each is dealt into two halves
/// in blocks of 30 days, and each half forecasts the other.
#[test]
fn study_each_half_of_the_archive_forecasts_the_other() {
    let stations = analysed_days(archive_by_default());
    let halves = [0, 1].map(|side| -> BTreeMap<&String, Days> {
        let half = |days: &Days| days.chunks(30).skip(side).step_by(2).flatten().copied().collect();
        stations.iter().map(|(code, days)| (code, half(days))).collect()
    });
    let mut scores: [Forecasts; 4] = Default::default();
    for (seen, hidden) in [(&halves[0], &halves[1]), (&halves[1], &halves[0])] {
        let project = project_of(seen.iter().map(|(&code, days)| (code, days.as_slice())));
        let mut settings =
            vec!["qc.procedure=none", "means.min_days=300", "extremes.distributions=[gpa]"];
        let levels = ten_year_maxima(&project, &settings);
        scores[0].add(&levels, &[("recommended", "true")], hidden);
        scores[2].add(&levels, &[("estimator", "lmoments"), ("method", "pot")], hidden);
        scores[3].add(&levels, &[("distribution", "wei"), ("method", "malagon2020")], hidden);
        settings.push(POOLED);
        scores[1].add(&ten_year_maxima(&project, &settings), &[("recommended", "true")], hidden);
        let region = &project.table("pooled_shapes")[0];
        let [shape, sd, h] =
            ["shape", "shape_sd", "heterogeneity"].map(|column| region.number(column));
        println!(
            "\nPooled: {} stations, k = {shape:.2} ± {sd:.2}, H = {h:.1}",
            &region["stations"]
        );
    }
    println!(
        "\n| Estimator | Cases | Hidden half passes the 10-year level | Should | Quantile loss |"
    );
    println!("|---|---|---|---|---|");
    let names = [
        "Steadied by the prior",
        "Steadied by pooling",
        "Pareto by L-moments",
        "Malagón (2020), Weibull",
    ];
    let means =
        scores.each_ref().map(|score| score.0.each_ref().map(|column| mean(column).unwrap()));
    for ((name, score), [passed, chance, loss]) in names.iter().zip(&scores).zip(means) {
        println!("| {name} | {} | {passed:.0} % | {chance:.0} % | {loss:.2} % |", score.0[0].len());
    }
    let [prior, pooled, plain, published] = means.map(|[.., loss]| loss);
    assert!(prior.max(pooled) < plain.min(published));
}
