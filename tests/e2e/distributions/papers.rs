//! The tables of the atlas and of the Pamplona paper.

use super::{assert_near, fit, rows};
use crate::support::{Project, read_csv, repository, row};

/// The atlas prints each month's means in rank order; here each rank stands for a year.
fn cortissoz() -> Project {
    let ranked = read_csv(repository("data/published/cortissoz-ranked-monthly-means.csv"));
    let mut lines: Vec<String> = (ranked.iter())
        .map(|r| {
            format!(
                "{}-{:02}-01,{}\n",
                1976.0 + r.number("rank"),
                r.number("month") as u32,
                &r["speed"]
            )
        })
        .collect();
    lines.sort();
    let project = Project::new();
    project.input("cortissoz.csv", format!("date,speed\n{}", lines.concat()));
    project
}

#[test]
fn study_the_twelve_cortissoz_fits_match_the_atlas() {
    let project = cortissoz();
    fit(&project, &["--set", "distributions.weibull.methods=[regression]"]);
    let fits = project.table("weibull");
    let printed = read_csv(repository("data/published/cortissoz-weibull.csv"));
    assert_eq!(printed.len(), 12);
    println!("\n| Month | α printed | Alisio | β printed | Alisio | KS printed | Alisio |");
    println!("{}|", "|---".repeat(7));
    for atlas in printed {
        let ours = row(&fits, &[("sample", "monthly_means"), ("month", &atlas["month"])]);
        let pairs = [("shape", 2), ("scale", 2), ("ks", 3)].map(|(column, decimals)| {
            format!("{} | {:.decimals$}", &atlas[column], ours.number(column))
        });
        println!("| {} | {} |", &atlas["month"], pairs.join(" | "));
        assert_near(ours.number("shape"), atlas.number("shape"), 0.02);
        assert_near(ours.number("scale"), atlas.number("scale"), 0.01);
        // October's printed 0.117 does not follow from the atlas's own columns.
        let ks = if &atlas["month"] == "10" { 0.136 } else { atlas.number("ks") };
        assert_near(ours.number("ks"), ks, 0.003);
        assert!(ours.has(&[("method", "regression"), ("ks_accepted", "true"), ("n", "28")]));
    }
}

#[test]
fn mays_deciles_match_the_atlas_and_class_its_months() {
    let project = cortissoz();
    fit(&project, &[]);
    let deciles = project.table("deciles");
    // The atlas prints its means to one decimal, and some had more.
    let printed = [
        ("empirical", [2.26, 2.51, 2.86, 3.02, 3.24, 3.40, 3.50, 3.70, 4.15], 0.031),
        ("weibull", [2.17, 2.55, 2.82, 3.05, 3.26, 3.47, 3.68, 3.92, 4.24], 0.015),
    ];
    for (law, values, within) in printed {
        let may = row(&deciles, &[("month", "5"), ("law", law)]);
        for (decile, value) in (1..).zip(values) {
            assert_near(may.number(&format!("d{decile}")), value, within);
        }
    }
    let normal = row(&deciles, &[("month", "5"), ("law", "normal")]);
    assert_near(normal.number("d9"), normal.number("mean") + 1.281_552 * normal.number("sd"), 1e-5);
    assert!(normal.number("ks") < normal.number("ks_critical"));

    let mut months = project.table("month_classes");
    months.retain(|month| month["date"].contains("-05-"));
    let counts = ["below", "within", "above"].map(|class| rows(&months, &[("class", class)]).len());
    assert_eq!(counts, [8, 13, 7]);
    let power = &project.table("wind_power")[0];
    assert!(power["power_density"].is_empty() && power["reason"].contains("Monthly means"));
}

#[test]
fn the_pamplona_frequency_tables_match_scipy() {
    let project = Project::new();
    let table = std::fs::read(repository("data/published/pamplona-frequencies.csv")).unwrap();
    project.input("pamplona.csv", table);
    fit(&project, &[]);
    let (fits, laws) = (project.table("weibull"), project.table("distributions"));
    for (station, shape, scale) in
        [("pamplona-2006", 1.87354, 1.99437), ("pamplona-2007", 1.94101, 2.20295)]
    {
        let binned = row(&fits, &[("station", station), ("method", "mle_binned")]);
        assert_near(binned.number("shape"), shape, 1e-4);
        assert_near(binned.number("scale"), scale, 1e-4);
        assert_eq!(
            rows(&fits, &[("station", station), ("sample", "frequency_table"), ("reason", "")])
                .len(),
            7
        );
        let selected = row(&laws, &[("station", station), ("selected", "true")]);
        assert_near(selected.number("power_error"), 0.0, 5.0);
    }
}

#[test]
fn classes_printed_with_a_gap_adjoin_and_overlapping_ones_are_refused() {
    let project = Project::new();
    project.input("a.csv", "lower,upper,count\n0,1.39,1594\n1.4,2.79,2091\n2.8,4.19,2379\n");
    project.input("b.csv", "lower,upper,count\n0,2,100\n1,3,100\n");
    fit(&project, &[]);
    let uppers: Vec<f64> =
        project.table("frequencies").iter().map(|class| class.number("upper")).collect();
    assert_eq!(uppers, [1.4, 2.8, 4.19]);
    assert!(
        row(&project.table("warnings"), &[("station", "b"), ("topic", "distributions")])["message"]
            .contains("overlap")
    );
}
