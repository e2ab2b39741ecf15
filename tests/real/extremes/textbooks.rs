//! Lists of annual maxima whose fits are in the textbooks.

use crate::shared;
use crate::support::{Project, row};

#[test]
fn study_east_sale_gives_holmess_50_year_levels() {
    let project = Project::new();
    project.run_tables(&["extremes"], &["--input", &shared("data/long-records/east_sale.csv")]);
    let mut levels = project.table("return_levels");
    levels.retain(|level| level.number("period_years") == 50.0);
    println!("\n| East Sale, 50 years | Printed | Alisio |\n|---|---|---|");
    for (law, estimator, printed) in
        [("gum", "plot", 38.2), ("gum", "moments", 37.6), ("gev", "mle", 37.3)]
    {
        let level =
            row(&levels, &[("distribution", law), ("estimator", estimator)]).number("level");
        println!("| {law}, {estimator} | {printed} | {level:.2} |");
        assert!((level - printed).abs() <= 0.05);
    }
    let recommended = row(&levels, &[("recommended", "true")]);
    assert!(recommended.has(&[("method", "annual"), ("tail", "max"), ("averaging", "as_given")]));
    assert!(recommended.number("lower") < 37.3 && 38.2 < recommended.number("upper"));
}

#[test]
fn study_lisbon_gives_scipys_gev() {
    let (project, lisbon) = (Project::new(), shared("data/long-records/lisbon.csv"));
    project.run_tables(&["extremes"], &["--input", &lisbon, "--set", "ingest.unit=km/h"]);
    let fits = project.table("extreme_fits");
    let fit = row(&fits, &[("distribution", "gev"), ("estimator", "mle")]);
    println!("\n| Lisbon, GEV by likelihood | scipy | Alisio |\n|---|---|---|");
    for (parameter, factor, scipy) in
        [("location", 3.6, 96.032), ("scale", 3.6, 12.852), ("shape", -1.0, -0.199)]
    {
        let ours = factor * fit.number(parameter);
        println!("| {parameter} | {scipy} | {ours:.4} |");
        assert!((ours - scipy).abs() < 0.001);
    }
}
