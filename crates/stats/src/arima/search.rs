use nalgebra::{DMatrix, DVector};

/// A local minimum of a smooth function whose curvature is near 1, by the BFGS method with
/// forward differences. It stops when a step gains less than `tolerance` and promised no more.
pub(super) fn quasi_newton(f: impl Fn(&[f64]) -> f64, start: Vec<f64>, tolerance: f64) -> Vec<f64> {
    const NUDGE: f64 = 1e-6;
    const LONGEST_STEP: f64 = 0.5;
    let size = start.len();
    let gradient = |point: &DVector<f64>, value: f64| {
        let mut nudged = point.clone();
        DVector::from_fn(size, |i, _| {
            nudged[i] += NUDGE;
            let slope = (f(nudged.as_slice()) - value) / NUDGE;
            nudged[i] = point[i];
            slope
        })
    };
    let mut point = DVector::from_vec(start);
    let mut value = f(point.as_slice());
    let mut slope = gradient(&point, value);
    let mut inverse = DMatrix::<f64>::identity(size, size);
    for _ in 0..100 {
        let direction = -(&inverse * &slope);
        let promised = -slope.dot(&direction);
        if !(promised.is_finite() && promised > 0.01 * tolerance) {
            break;
        }
        let longest = (LONGEST_STEP / direction.amax()).min(1.0);
        let found = (0..12).map(|cuts| longest * 0.3_f64.powi(cuts)).find_map(|share| {
            let step = &direction * share;
            let reached = f((&point + &step).as_slice());
            (reached <= value - 1e-4 * share * promised).then_some((step, reached))
        });
        let Some((step, reached)) = found else { break };
        point += &step;
        if promised < tolerance && value - reached < tolerance {
            break;
        }
        value = reached;
        let earlier = std::mem::replace(&mut slope, gradient(&point, value));
        let change = &slope - earlier;
        let curvature = step.dot(&change);
        if curvature > 1e-12 {
            let pulled = &inverse * &change;
            inverse.ger((1.0 + change.dot(&pulled) / curvature) / curvature, &step, &step, 1.0);
            inverse.ger(-1.0 / curvature, &pulled, &step, 1.0);
            inverse.ger(-1.0 / curvature, &step, &pulled, 1.0);
        } else {
            // On a slope that steepens, longer strides reach the valley sooner.
            inverse *= 2.0;
        }
    }
    point.data.into()
}

/// The likelihood is always level where a moving average has a unit root, so a search that strides
/// that far stops, peak or not. If the angle on `axis` is there, gives the best point further
/// inside, provided that it is an improvement.
pub(super) fn better_inside(
    f: impl Fn(&[f64]) -> f64,
    angles: &[f64],
    axis: usize,
) -> Option<Vec<f64>> {
    let side = Some(angles[axis].sin()).filter(|partial| partial.abs() > 0.97)?.signum();
    let moved = |partial: f64| {
        let mut point = angles.to_vec();
        point[axis] = (side * partial).asin();
        (f(&point), point)
    };
    let (value, point) =
        [0.95, 0.88, 0.75, 0.5].map(moved).into_iter().min_by(|a, b| a.0.total_cmp(&b.0))?;
    (value < f(angles)).then_some(point)
}
