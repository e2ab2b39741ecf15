//! Statistics and return levels against R's.

use crate::support::{read_csv, row};
use crate::{archive_as_published, shared};

#[test]
fn the_statistics_match_envstats() {
    let summary = archive_as_published().table("summary");
    let columns = [
        ("n", "N"),
        ("mean", "Mean"),
        ("median", "Median"),
        ("trimmed_mean", "10% Trimmed Mean"),
        ("geometric_mean", "Geometric Mean"),
        ("skew", "Skew"),
        ("kurtosis", "Kurtosis"),
        ("min", "Min"),
        ("max", "Max"),
        ("range", "Range"),
        ("q1", "1st Quartile"),
        ("q3", "3rd Quartile"),
        ("sd", "Standard Deviation"),
        ("geometric_sd", "Geometric Standard Deviation"),
        ("iqr", "Interquartile Range"),
        ("mad", "Median Absolute Deviation"),
        ("cv", "Coefficient of Variation"),
    ];
    let expected = read_csv(shared("expected/malagon2020-summary.csv"));
    assert_eq!(expected.len(), 16);
    for r in expected {
        let ours = row(&summary, &[("station", &r["station"]), ("sample", "trimmed")]);
        for (column, in_r) in columns {
            assert_close(
                ours.number(column),
                r.number(in_r),
                &format!("{} {column}", &r["station"]),
            );
        }
    }
}

#[test]
fn the_published_procedure_matches_extremestat() {
    let mut levels = archive_as_published().table("return_levels");
    let expected = read_csv(shared("expected/malagon2020-levels.csv"));
    assert!(expected.len() > 300);
    levels.retain(|level| expected.iter().any(|r| r["station"] == level["station"]));
    for r in &expected {
        for period in [5, 10, 20, 50, 100] {
            let same = ["station", "tail", "distribution"].map(|column| (column, &r[column]));
            let ours = levels
                .iter()
                .find(|l| l.has(&same) && l.number("period_years") == f64::from(period))
                .unwrap();
            assert_close(
                ours.number("level"),
                r.number(&format!("y{period}")),
                &format!("{same:?} {period}"),
            );
            if !r["rmse"].is_empty() {
                assert_close(ours.number("rmse"), r.number("rmse"), &format!("{same:?} rmse"));
            }
        }
    }
}

fn assert_close(ours: f64, r: f64, what: &str) {
    assert!(
        (ours - r).abs() < 1e-5 || ours.is_nan() && r.is_nan(),
        "{what}: {ours} against R's {r}"
    );
}
