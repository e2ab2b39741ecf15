//! Roots and minima of functions, without derivatives.

/// A root of `f` between `low` and `high`, to within `tolerance`, by Ridders' method (1979).
///
/// None unless `f` has opposite signs at the two ends, or if it gives NaN.
pub fn root(mut f: impl FnMut(f64) -> f64, low: f64, high: f64, tolerance: f64) -> Option<f64> {
    let (mut a, mut b) = ((low, f(low)), (high, f(high)));
    let straddle =
        |a: (f64, f64), b: (f64, f64)| (a.1 <= 0.0 && b.1 >= 0.0) || (a.1 >= 0.0 && b.1 <= 0.0);
    if !straddle(a, b) {
        return None;
    }
    // The bracket at least halves each time.
    for _ in 0..200 {
        let width = tolerance + 4.0 * f64::EPSILON * a.0.abs();
        if a.1 == 0.0 || b.1 == 0.0 || (b.0 - a.0).abs() <= width {
            break;
        }
        let x = a.0.midpoint(b.0);
        let middle = (x, f(x));
        let pull = (a.1 - b.1).signum() * middle.1 / (middle.1 * middle.1 - a.1 * b.1).sqrt();
        let x = if pull.is_finite() { x + (x - a.0) * pull } else { x };
        let next = (x, f(x));
        if middle.1.is_nan() || next.1.is_nan() {
            return None;
        }
        (a, b) = match () {
            () if straddle(middle, next) => (middle, next),
            () if straddle(a, next) => (a, next),
            () => (next, b),
        };
    }
    Some(if a.1.abs() <= b.1.abs() { a.0 } else { b.0 })
}

/// NaN counts as worse than any number, so that a search backs away from it.
fn or_worst(value: f64) -> f64 {
    if value.is_nan() { f64::INFINITY } else { value }
}

/// Where `f` is least between `low` and `high`, to within `tolerance`, and its value there.
///
/// Golden sections with parabolic steps (Brent, 1973). It finds one local minimum, and never
/// evaluates the two ends.
pub fn minimum(
    mut f: impl FnMut(f64) -> f64,
    mut low: f64,
    mut high: f64,
    tolerance: f64,
) -> (f64, f64) {
    const GOLDEN: f64 = 0.381_966_011_250_105;
    let start = low + GOLDEN * (high - low);
    let mut best = (start, or_worst(f(start)));
    let (mut second, mut third) = (best, best);
    let (mut step, mut earlier_step) = (0.0_f64, 0.0_f64);
    for _ in 0..200 {
        let (x, least) = (best.0, 1.5e-8 * best.0.abs() + tolerance / 3.0);
        if (x - low).max(high - x) <= 2.0 * least {
            break;
        }
        let wider_side = if x < low.midpoint(high) { high - x } else { low - x };
        let r = (x - second.0) * (best.1 - third.1);
        let q = (x - third.0) * (best.1 - second.1);
        let vertex = ((x - second.0) * r - (x - third.0) * q) / (2.0 * (q - r));
        let inside = x + vertex > low && x + vertex < high;
        if inside && earlier_step.abs() > least && vertex.abs() < 0.5 * earlier_step.abs() {
            let at_edge = (x + vertex - low).min(high - x - vertex) < 2.0 * least;
            (earlier_step, step) =
                (step, if at_edge { least.copysign(wider_side) } else { vertex });
        } else {
            (earlier_step, step) = (wider_side, GOLDEN * wider_side);
        }
        let at = x + step.abs().max(least).copysign(step);
        let trial = (at, or_worst(f(at)));
        if trial.1 <= best.1 {
            *(if at < x { &mut high } else { &mut low }) = x;
            (third, second, best) = (second, best, trial);
        } else {
            *(if at < x { &mut low } else { &mut high }) = at;
            if trial.1 <= second.1 || second.0 == x {
                (third, second) = (second, trial);
            } else if trial.1 <= third.1 || third.0 == x || third.0 == second.0 {
                third = trial;
            }
        }
    }
    best
}

/// The best point that a search found.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Minimum {
    /// Where it is.
    pub point: Vec<f64>,
    /// The function's value there.
    pub value: f64,
    /// False if the search ran out of iterations.
    pub converged: bool,
}

/// A local minimum of `f` by the simplex method of Nelder and Mead (1965).
///
/// The first simplex reaches `steps` from `start` along each axis. The search ends when the values
/// at its corners differ by at most `tolerance`. `f` may give infinity or NaN outside its domain.
pub fn nelder_mead(
    mut f: impl FnMut(&[f64]) -> f64,
    start: &[f64],
    steps: &[f64],
    tolerance: f64,
    iterations: usize,
) -> Minimum {
    let mut corner = |point: Vec<f64>| (or_worst(f(&point)), point);
    let mut simplex = vec![corner(start.to_vec())];
    for (axis, step) in steps.iter().enumerate().take(start.len()) {
        let mut point = start.to_vec();
        point[axis] += step;
        simplex.push(corner(point));
    }
    let last = simplex.len() - 1;
    let towards = |from: &[f64], to: &[f64], share: f64| -> Vec<f64> {
        from.iter().zip(to).map(|(from, to)| from + share * (to - from)).collect()
    };
    let mut converged = false;
    for iteration in 0..=iterations {
        simplex.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (best, worst) = (simplex[0].0, simplex[last].0);
        let others = |axis| simplex[..last].iter().map(|c| c.1[axis]).sum::<f64>() / last as f64;
        let centre: Vec<f64> = (0..start.len()).map(others).collect();
        let mut along = |share| corner(towards(&centre, &simplex[last].1, share));
        // Corners can be level on both sides of a valley, so the inside is tried too.
        converged = last == 0 || (worst - best <= tolerance && along(0.5).0 >= best - tolerance);
        if converged || iteration == iterations {
            break;
        }
        let reflected = along(-1.0);
        if reflected.0 < best {
            let expanded = along(-2.0);
            simplex[last] = if expanded.0 < reflected.0 { expanded } else { reflected };
        } else if reflected.0 < simplex[last - 1].0 {
            simplex[last] = reflected;
        } else {
            let contracted = along(if reflected.0 < worst { -0.5 } else { 0.5 });
            if contracted.0 < reflected.0.min(worst) {
                simplex[last] = contracted;
            } else {
                for index in 1..=last {
                    simplex[index] = corner(towards(&simplex[0].1, &simplex[index].1, 0.5));
                }
            }
        }
    }
    let (value, point) = simplex.swap_remove(0);
    Minimum { point, value, converged }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_root_needs_a_bracket() {
        let x = root(|x| x.cos() - x, 0.0, 10.0, 1e-13).unwrap();
        assert!((x - 0.739_085_133_215_160_7).abs() < 1e-12);
        assert!((root(f64::ln, 0.0, 5.0, 1e-13).unwrap() - 1.0).abs() < 1e-12);
        assert_eq!(root(|x| x * x + 1.0, -1.0, 1.0, 1e-9), None);
        assert_eq!(root(|_| f64::NAN, -1.0, 1.0, 1e-9), None);
    }

    #[test]
    fn a_minimum_is_found_inside_or_at_an_end() {
        let mut calls = 0;
        let counted = |x: f64| {
            calls += 1;
            x.exp() - 2.0 * x
        };
        assert!((minimum(counted, -3.0, 4.0, 1e-8).0 - 2f64.ln()).abs() < 1e-7);
        assert!(calls < 25, "{calls} calls");
        assert!((minimum(|x| x, 1.0, 2.0, 1e-8).0 - 1.0).abs() < 1e-6);
    }

    #[test]
    fn the_simplex_follows_rosenbrocks_valley() {
        let valley = |p: &[f64]| (1.0 - p[0]).powi(2) + 100.0 * (p[1] - p[0] * p[0]).powi(2);
        let found = nelder_mead(valley, &[-1.2, 1.0], &[0.5, 0.5], 1e-14, 1000);
        assert!(found.converged && found.point.iter().all(|x| (x - 1.0).abs() < 1e-5));
        assert!(!nelder_mead(valley, &[-1.2, 1.0], &[0.5, 0.5], 1e-14, 5).converged);
        assert!(nelder_mead(|p| p[0] * p[0], &[-1.0], &[2.0], 1e-12, 200).value < 1e-10);
    }
}
