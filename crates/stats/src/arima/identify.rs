//! Automatic choice of the orders, after Hyndman and Khandakar (2008).

use super::{Error, Fit, Model, Order};
use crate::diagnostics::{kpss, seasonality};

/// The 5 % point of the KPSS statistic (Kwiatkowski and others, 1992).
const WANDERS: f64 = 0.463;
/// The highest p, q, P and Q tried.
const HIGHEST: [usize; 4] = [3, 3, 1, 1];

/// Chooses the differences by tests, then the ARMA orders by a stepwise search on BIC.
///
/// Seasonal terms need three seasons' worth of values, and a seasonal difference also needs two
/// values in every period of the season.
pub fn identify(series: &[f64], period: usize, constant: bool) -> Result<Fit, Error> {
    let period = period.max(1);
    let present =
        |values: &[f64], stride| values.iter().step_by(stride).filter(|y| y.is_finite()).count();
    let seasonal = period > 1 && present(series, 1) >= 3 * period;
    let changes = Order::new([0, 1, 0, 0, 0, 0], period).difference(series);
    let seasonal_differences = usize::from(
        seasonal
            && (0..period).all(|first| present(&series[first..], period) >= 2)
            && seasonality(&changes, period).is_some_and(|test| test.p_value < 0.01),
    );
    let rest = Order::new([0, 0, 0, 0, seasonal_differences, 0], period).difference(series);
    let differences = usize::from(kpss(&rest).is_some_and(|statistic| statistic > WANDERS));

    let fit = |[p, q, seasonal_p, seasonal_q]: [usize; 4]| {
        let orders = [p, differences, q, seasonal_p, seasonal_differences, seasonal_q];
        Model { constant, ..Model::new(Order::new(orders, period)) }.fit(series)
    };
    let mut current = [1 - differences, differences, 0, seasonal_differences];
    let mut best = fit(current)?;
    let mut tried = vec![current];
    loop {
        let centre = current;
        for orders in around(centre, seasonal) {
            if tried.contains(&orders) {
                continue;
            }
            tried.push(orders);
            if let Some(better) = fit(orders).ok().filter(|fit| fit.bic() < best.bic()) {
                (current, best) = (orders, better);
            }
        }
        if current == centre {
            return Ok(best);
        }
    }
}

/// The orders with one term more or fewer, or with one exchanged between AR and MA.
fn around(centre: [usize; 4], seasonal: bool) -> impl Iterator<Item = [usize; 4]> {
    const MOVES: [[isize; 2]; 6] = [[1, 0], [0, 1], [-1, 0], [0, -1], [1, -1], [-1, 1]];
    let parts: &[usize] = if seasonal { &[0, 2] } else { &[0] };
    parts.iter().flat_map(move |&first| {
        MOVES.into_iter().filter_map(move |changes| {
            let mut orders = centre;
            for (index, change) in (first..).zip(changes) {
                let moved = orders[index].checked_add_signed(change);
                orders[index] = moved.filter(|&order| order <= HIGHEST[index])?;
            }
            Some(orders)
        })
    })
}
