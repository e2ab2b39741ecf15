//! Fits of real records against scipy's, and the power density of the selected laws.

use std::sync::OnceLock;

use crate::support::{Project, Row, read_csv, repository, row};
use crate::{archive_by_default, shared};

const HALF_ZEROS: [&str; 2] = ["16015020", "21205520"];

/// Written by `scripts/distribution_references.py`.
fn scipy() -> Vec<Row> {
    read_csv(repository("tests/real/distributions-scipy.csv"))
}

/// Runs the stage on the files of some stations.
fn fitted(is_wanted: impl Fn(&str) -> bool, args: &[&str]) -> Project {
    let project = Project::new();
    for folder in ["data/ideam/archive", "data/ideam/hourly"] {
        for file in std::fs::read_dir(shared(folder)).unwrap().flatten() {
            let name = file.file_name().into_string().unwrap();
            if is_wanted(&name) {
                project.input(&name, std::fs::read(file.path()).unwrap());
            }
        }
    }
    project.run_tables(&["distributions"], args);
    project
}

/// The `weibull` and `distributions` tables of scipy's stations, without quality control as there.
fn as_scipy() -> &'static (Vec<Row>, Vec<Row>) {
    static TABLES: OnceLock<(Vec<Row>, Vec<Row>)> = OnceLock::new();
    TABLES.get_or_init(|| {
        let expected = scipy();
        let is_wanted = |name: &str| expected.iter().any(|fit| name.contains(&fit["station"]));
        let project = fitted(is_wanted, &["--set", "qc.procedure=none"]);
        (project.table("weibull"), project.table("distributions"))
    })
}

/// For each fit's name, what `measure` finds at every station.
fn by_fit(
    names: &[&'static str],
    measure: impl Fn(&Row) -> Option<f64>,
) -> Vec<(&'static str, Vec<f64>)> {
    let expected = scipy();
    let of =
        |name| expected.iter().filter(|fit| &fit["fit"] == name).filter_map(&measure).collect();
    names.iter().map(|&name| (name, of(name))).collect()
}

fn greatest(values: &[f64]) -> f64 {
    assert!(values.iter().all(|value| value.is_finite()), "{values:?}");
    values.iter().copied().fold(f64::MIN, f64::max)
}

#[test]
fn study_two_parameter_fits_match_scipy() {
    let methods = ["mle", "moments", "regression", "log_variance", "cv", "energy_factor"];
    let errors = by_fit(&methods, |theirs| {
        let same = [
            ("station", &theirs["station"]),
            ("method", &theirs["fit"]),
            ("sample", "hourly"),
            ("month", ""),
        ];
        let ours = row(&as_scipy().0, &same);
        Some(greatest(
            &["shape", "scale"].map(|column| (ours.number(column) - theirs.number(column)).abs()),
        ))
    });
    println!("| Estimator | Stations | Greatest difference in shape or scale |\n|---|---|---|");
    for (method, errors) in &errors {
        println!("| `{method}` | {} | {:.1e} |", errors.len(), greatest(errors));
    }
    assert!(errors.iter().all(|(_, errors)| errors.len() >= 10 && greatest(errors) < 1e-4));
}

#[test]
fn study_laws_with_a_location_are_as_likely_as_scipys() {
    let shortfalls = by_fit(&["weibull", "rayleigh", "lognormal", "gamma"], |theirs| {
        let ours = row(
            &as_scipy().1,
            &[("station", &theirs["station"]), ("distribution", &theirs["fit"])],
        );
        if ours["reason"].contains("no likeliest fit") {
            assert!(
                theirs.number("location") < -50.0,
                "scipy's search did not run away: {theirs:?}"
            );
            return None;
        }
        Some(theirs.number("log_likelihood") - ours.number("log_likelihood"))
    });
    println!("| Law | Stations | Greatest shortfall in log-likelihood |\n|---|---|---|");
    for (law, shortfalls) in &shortfalls {
        println!("| `{law}` | {} | {:.1e} |", shortfalls.len(), greatest(shortfalls));
    }
    // The reference has ten digits, of which four or five are decimals.
    assert!(shortfalls.iter().all(|(_, all)| all.len() >= 10 && greatest(all) < 1e-4));
}

#[test]
fn study_the_selected_law_keeps_the_power_density() {
    let clean = std::fs::read_to_string(shared("expected/clean-stations.txt")).unwrap();
    let clean: Vec<&str> = clean.split_whitespace().collect();
    let mut laws = archive_by_default().table("distributions");
    laws.retain(|law| clean.contains(&&law["station"]));
    let within = |cells: &[(&str, &str)]| {
        laws.iter().filter(|law| law.has(cells) && law.number("power_error").abs() <= 5.0).count()
    };
    println!("| Law | Within 5 %, of {} stations | Selected |\n|---|---|---|", clean.len());
    for law in &laws[..6] {
        let name = ("distribution", &law["distribution"]);
        let selected = laws.iter().filter(|law| law.has(&[name, ("selected", "true")])).count();
        println!("| `{}` | {} | {selected} |", name.1, within(&[name]));
    }
    let selected = within(&[("selected", "true")]);
    println!("| The selected law | {selected} | |");
    assert!(selected as f64 >= 0.95 * clean.len() as f64);
}

#[test]
fn study_records_of_half_zeros_keep_the_power_density() {
    let laws = fitted(|name| HALF_ZEROS.iter().any(|code| name.contains(code)), &[])
        .table("distributions");
    println!("| Station | Selected law | Share of calms | Power error |\n|---|---|---|---|");
    for station in HALF_ZEROS {
        let law = row(&laws, &[("station", station), ("selected", "true")]);
        let (calms, error) = (law.number("calm_share"), law.number("power_error"));
        println!("| {station} | `{}` | {calms:.2} | {error:.1} % |", &law["distribution"]);
        assert!(calms > 0.35 && error.abs() < 10.0);
    }
}
