//! Makes a long series small enough to draw without losing its peaks.

use super::svg::{GAP, Point};

/// Of the points in each `column` of x, keeps the lowest and the highest, in their order. The line
/// is broken where successive points are further apart than both `step` and a column.
pub(super) fn thin(points: &[Point], column: f64, step: f64) -> Vec<Point> {
    let mut kept = Vec::new();
    for run in points.chunk_by(|a, b| b.0 - a.0 <= step.max(column)) {
        for close in run.chunk_by(|a, b| (a.0 / column).floor() == (b.0 / column).floor()) {
            let (mut low, mut high) = (0, 0);
            for (index, point) in close.iter().enumerate() {
                low = if point.1 < close[low].1 { index } else { low };
                high = if point.1 > close[high].1 { index } else { high };
            }
            kept.push(close[low.min(high)]);
            kept.extend((low != high).then_some(close[low.max(high)]));
        }
        kept.push(GAP);
    }
    kept
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(8), ..Default::default() })]

        #[test]
        fn every_point_has_one_as_high_and_one_as_low_within_a_column(
            speeds in prop::collection::vec(0.0..40.0, 1..400),
            column in 0.5..30.0f64,
        ) {
            let points: Vec<Point> = (0..).map(f64::from).zip(speeds).collect();
            let kept = thin(&points, column, 1.0);
            prop_assert!(kept.len() as f64 <= 2.0 * (points.len() as f64 / column + 1.0) + 1.0);
            for (x, y) in points {
                let near = || kept.iter().filter(|kept| (kept.0 - x).abs() <= column);
                prop_assert!(near().any(|kept| kept.1 >= y) && near().any(|kept| kept.1 <= y));
            }
        }
    }

    #[test]
    fn a_gap_breaks_the_line() {
        let kept = thin(&[(0.0, 1.0), (1.0, 2.0), (9.0, 3.0)], 0.5, 1.0);
        let breaks: Vec<bool> = kept.iter().map(|point| point.0.is_nan()).collect();
        assert_eq!(breaks, [false, false, true, false, true]);
    }
}
