use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::Value;

use super::*;
use crate::diagnostics::{self, present};

/// From statsmodels, by `scripts/arima_reference.py`.
fn reference() -> Value {
    serde_json::from_str(include_str!("reference.json")).unwrap()
}

fn numbers(list: &Value) -> Vec<f64> {
    list.as_array().unwrap().iter().map(|value| value.as_f64().unwrap_or(f64::NAN)).collect()
}

#[track_caller]
fn assert_close(found: &[f64], expected: &[f64], tolerance: f64) {
    let close = found.iter().zip(expected).all(|(a, b)| (a - b).abs() <= tolerance);
    assert!(close && found.len() == expected.len(), "{found:?}\n{expected:?}");
}

fn plain(orders: [usize; 6]) -> Model {
    Model::new(Order::new(orders, 12))
}

fn cases() -> Vec<(Model, Vec<f64>, Value)> {
    let read = |case: &Value| {
        let orders = std::array::from_fn(|i| numbers(&case["orders"])[i] as usize);
        let regressors = case["regressors"].as_array().unwrap().iter().map(numbers).collect();
        let model = Model { constant: false, regressors, ..plain(orders) };
        (model, numbers(&case["series"]), case.clone())
    };
    reference()["models"].as_array().unwrap().iter().map(read).collect()
}

fn fills(fit: &Fit) -> (Vec<f64>, Vec<f64>) {
    fit.interpolate().into_iter().map(|(_, fill)| (fill.value, fill.sd)).unzip()
}

fn noise(seed: u64, length: usize) -> Vec<f64> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    (0..length).map(|_| random.sample(StandardNormal)).collect()
}

fn autoregression(seed: u64, length: usize, coefficient: f64) -> Vec<f64> {
    let mut series = noise(seed, length);
    polynomial::divide(&mut series, &[(1, coefficient)]);
    series
}

#[test]
fn likelihood_and_smoothed_values_match_statsmodels() {
    for (model, series, case) in cases() {
        let fit = model.fit_given(&series, &numbers(&case["coefficients"])).unwrap();
        let expected = ["log_likelihood", "variance"].map(|name| case[name].as_f64().unwrap());
        assert_close(&[fit.log_likelihood()], &expected[..1], 1e-6);
        assert_close(&[fit.variance()], &expected[1..], 1e-4);
        let slopes: Vec<f64> = fit.regression().iter().map(|slope| slope.value).collect();
        assert_close(&slopes, &numbers(&case["slopes"]), 1e-4);
        let (values, sds) = fills(&fit);
        assert_close(&values, &numbers(&case["fills"]), 1e-4);
        // statsmodels takes the slopes as known.
        if model.regressors.is_empty() {
            assert_close(&sds, &numbers(&case["sds"]), 1e-4);
        }
    }
}

#[test]
fn estimates_and_standard_errors_match_statsmodels() {
    for (model, series, case) in cases() {
        let fit = model.fit(&series).unwrap();
        assert_close(&[fit.log_likelihood()], &[case["log_likelihood"].as_f64().unwrap()], 1e-3);
        assert_close(fit.coefficients(), &numbers(&case["coefficients"]), 5e-3);
        assert_close(&fit.standard_errors().unwrap(), &numbers(&case["standard_errors"]), 5e-3);
    }
}

#[test]
fn gaps_as_additive_outliers_give_the_same_fills_and_likelihood() {
    for (model, series, case) in cases() {
        let model = Model { constant: true, ..model };
        let coefficients = numbers(&case["coefficients"]);
        let skipping = model.fit_given(&series, &coefficients).unwrap();

        let gaps: Vec<usize> = (0..series.len()).filter(|&t| series[t].is_nan()).collect();
        let mut with_pulses = model.clone();
        let pulse = |&gap: &usize| (0..series.len()).map(|t| f64::from(t == gap)).collect();
        with_pulses.regressors.extend(gaps.iter().map(pulse));
        let patched: Vec<f64> = series.iter().map(|&y| if y.is_nan() { 9.0 } else { y }).collect();
        let outliers = with_pulses.fit_given(&patched, &coefficients).unwrap();
        let sizes = outliers.regression().split_off(1 + model.regressors.len());

        let (values, sds) = fills(&skipping);
        assert_close(&values, &sizes.iter().map(|size| 9.0 - size.value).collect::<Vec<_>>(), 1e-6);
        let rescale = (skipping.variance() / outliers.variance()).sqrt();
        assert_close(&sds, &sizes.iter().map(|size| size.sd * rescale).collect::<Vec<_>>(), 1e-6);

        // The likelihoods differ by the determinant term of Gómez, Maravall and Peña (1999), which
        // holds the other slopes fixed.
        let (_, covariance) = outliers.solution.regression();
        let start = model.order.differenced();
        let fixed = start..start + 1 + model.regressors.len();
        let information = covariance.try_inverse().unwrap();
        let free =
            information.clone().remove_rows(start, fixed.len()).remove_columns(start, fixed.len());
        let term =
            (free.determinant() / information.view((0, 0), (start, start)).determinant()).ln();
        let determinants = |fit: &Fit| {
            let n = fit.observations() as f64;
            -2.0 * fit.log_likelihood() - n * ((std::f64::consts::TAU * fit.variance()).ln() + 1.0)
        };
        assert_close(&[determinants(&skipping)], &[determinants(&outliers) + term], 1e-5);
    }
}

#[test]
fn the_residuals_hold_the_whole_sum_of_squares() {
    for (model, series, _) in cases() {
        let fit = Model { constant: true, ..model }.fit(&series).unwrap();
        let residuals = present(&fit.residuals());
        assert_eq!(residuals.len(), fit.observations() - fit.regression().len());
        let squares: f64 = residuals.iter().map(|residual| residual * residual).sum();
        assert_close(&[squares / fit.observations() as f64], &[fit.variance()], 1e-7);
    }
}

#[test]
fn a_shrunken_regression_matches_conditioning_on_the_whole_covariance() {
    let (length, gap, phi, variance) = (30, 7, 0.6_f64, 0.5);
    let (mut series, x) = (autoregression(3, length, phi), noise(4, length));
    series[gap] = f64::NAN;
    let prior = Some(Prior { coefficients: Vec::new(), regressors: vec![variance] });
    let regressors = vec![x.clone()];
    let model = Model { constant: false, regressors, prior, ..plain([1, 0, 0, 0, 0, 0]) };
    let fit = model.fit_given(&series, &[phi]).unwrap();

    let whole = DMatrix::from_fn(length, length, |i, j| {
        phi.powi(i.abs_diff(j) as i32) / (1.0 - phi * phi) + variance * x[i] * x[j]
    });
    let (among, with_gap) =
        (whole.clone().remove_row(gap).remove_column(gap), whole.column(gap).remove_row(gap));
    let (y, n) = (nalgebra::DVector::from_vec(present(&series)), length as f64 - 1.0);
    let inverse = among.clone().try_inverse().unwrap();
    let scale = y.dot(&(&inverse * &y)) / n;
    let deviance = n * ((std::f64::consts::TAU * scale).ln() + 1.0) + among.determinant().ln();
    let spread = whole[(gap, gap)] - with_gap.dot(&(&inverse * &with_gap));
    let squares = present(&fit.residuals()).iter().map(|r| r * r).sum::<f64>() / n;
    assert_close(
        &[fit.log_likelihood(), fills(&fit).0[0], fills(&fit).1[0], squares],
        &[-0.5 * deviance, with_gap.dot(&(&inverse * &y)), (scale * spread).sqrt(), scale],
        1e-9,
    );
}

#[test]
fn reversing_time_reverses_the_fills() {
    for seed in 0..20 {
        let mut series = autoregression(seed, 70, 0.7);
        let draws = noise(seed + 100, 70);
        (12..70).filter(|&t| draws[t] > 1.0).for_each(|t| series[t] = f64::NAN);
        let model = plain([1, seed as usize % 2, 1, 0, seed as usize / 2 % 2, 1]);
        let forward = model.fit_given(&series, &[0.4, -0.7, -0.5]).unwrap();
        series.reverse();
        let backward = model.fit_given(&series, &[0.4, -0.7, -0.5]).unwrap();
        let mut values = fills(&backward).0;
        values.reverse();
        assert_close(&fills(&forward).0, &values, 1e-7);
        assert_close(&[forward.log_likelihood()], &[backward.log_likelihood()], 1e-7);
    }
}

#[test]
fn identification_finds_differences_and_orders() {
    let orders = |series: &[f64]| identify(series, 12, true).unwrap().model().order.to_string();
    assert_eq!(orders(&noise(1, 300)), "(0,0,0)(0,0,0)");
    assert_eq!(orders(&autoregression(1, 300, 0.5)), "(1,0,0)(0,0,0)");
    assert_eq!(orders(&autoregression(1, 300, 1.0)), "(0,1,0)(0,0,0)");
    let season = |(t, y): (usize, &f64)| y + 4.0 * f64::from(t % 12 < 3);
    let seasonal: Vec<f64> = autoregression(1, 300, 0.5).iter().enumerate().map(season).collect();
    assert_eq!(orders(&seasonal), "(1,0,0)(0,1,1)");
}

#[test]
fn the_transform_that_made_a_series_is_usually_found() {
    let model = plain([1, 0, 0, 0, 0, 0]);
    let found = |seed, back: fn(f64) -> f64| {
        let series: Vec<f64> = autoregression(seed, 600, 0.5).into_iter().map(back).collect();
        BoxCox::simplest(&model, &series).map(|transform| transform.to_string())
    };
    // A test at 5 % is wrong once in 20.
    let usually = |back, right: &[&str]| {
        (0..20).filter(|&seed| right.contains(&&*found(seed, back).unwrap())).count() >= 17
    };
    assert!(usually(|z| (0.5 * z).exp(), &["log"]));
    assert!(usually(|z| 6.0 + z, &["λ=1"]));
    assert!(usually(|z| (5.0 + z).powi(2), &["λ=0.4", "λ=0.5", "λ=0.6"]));
    assert_eq!(found(0, |z| z.max(0.0)), None);
}

#[test]
fn impossible_fits_are_errors() {
    let (airline, ar) = (plain([0, 1, 1, 0, 1, 1]), plain([1, 0, 0, 0, 0, 0]));
    assert_eq!(airline.fit(&noise(1, 15)).unwrap_err(), Error::TooShort(19));
    assert_eq!(ar.fit(&[2.5; 40]).unwrap_err(), Error::Undetermined);
    let mut no_march = noise(1, 60);
    no_march.iter_mut().skip(2).step_by(12).for_each(|value| *value = f64::NAN);
    assert_eq!(airline.fit(&no_march).unwrap_err(), Error::Undetermined);
    assert_eq!(ar.fit_given(&noise(1, 40), &[1.0]).unwrap_err(), Error::Coefficients);
    assert_eq!(ar.fit_given(&noise(1, 40), &[]).unwrap_err(), Error::Coefficients);
    let ragged = Model { regressors: vec![vec![1.0]], ..ar };
    assert_eq!(ragged.fit(&noise(1, 40)).unwrap_err(), Error::Regressors);
}

#[test]
fn diagnostics_match_statsmodels_and_scipy() {
    let expected = &reference()["diagnostics"];
    let series = numbers(&expected["series"]);
    let check = |name: &str, found: &[f64]| assert_close(found, &numbers(&expected[name]), 1e-7);
    let pair = |test: diagnostics::Test| [test.statistic, test.p_value];
    let acf = diagnostics::acf(&series, 6).unwrap();
    check("acf", &acf);
    check("pacf", &diagnostics::pacf(&acf));
    check("ljung_box", &pair(diagnostics::ljung_box(&series, 12, 2).unwrap()));
    let shape = diagnostics::normality(&series).unwrap();
    check("normality", &[pair(shape.joint), [shape.skewness.value, shape.kurtosis.value]].concat());
    let mean = diagnostics::zero_mean(&series).unwrap();
    check("zero_mean", &[mean.t_ratio, mean.p_value]);
    check("durbin_watson", &[diagnostics::durbin_watson(&series).unwrap()]);
    check("kpss", &[diagnostics::kpss(&series).unwrap()]);
    check("seasonality", &pair(diagnostics::seasonality(&series, 12).unwrap()));
}
