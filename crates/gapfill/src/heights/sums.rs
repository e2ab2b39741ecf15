//! Least squares from sums of products. A mast needs a regression for each set of valid sensors,
//! sector and held-out block; sums add up across those, so the readings are visited once.

use nalgebra::{DMatrix, DVector};

/// A set of predictors, one bit each.
pub(super) type Mask = u32;

fn members(mask: Mask) -> impl Iterator<Item = usize> {
    (0..(Mask::BITS - mask.leading_zeros()) as usize).filter(move |bit| mask >> bit & 1 == 1)
}

/// The sums of products among 1, each predictor and the target, in that order.
pub(super) struct Sums {
    size: usize,
    /// The lower triangle, row by row.
    products: Vec<f64>,
}

/// A fitted regression.
pub(super) struct Plane {
    pub(super) intercept: f64,
    /// Each predictor's position and slope.
    pub(super) slopes: Vec<(usize, f64)>,
}

impl Sums {
    pub(super) fn new(predictors: usize) -> Self {
        let size = predictors + 2;
        Self { size, products: vec![0.0; size * (size + 1) / 2] }
    }

    /// Adds a row laid out as the sums are, with 0 for a predictor that is not valid.
    pub(super) fn observe(&mut self, row: &[f64]) {
        let mut start = 0;
        for (i, a) in row.iter().enumerate() {
            self.products[start..=start + i].iter_mut().zip(row).for_each(|(sum, b)| *sum += a * b);
            start += i + 1;
        }
    }

    pub(super) fn add(&mut self, other: &Self) {
        self.products.iter_mut().zip(&other.products).for_each(|(sum, more)| *sum += more);
    }

    fn product(&self, i: usize, j: usize) -> f64 {
        self.products[i.max(j) * (i.max(j) + 1) / 2 + i.min(j)]
    }

    fn about_the_means(&self, i: usize, j: usize) -> f64 {
        self.product(i, j) - self.product(0, i) * self.product(0, j) / self.product(0, 0)
    }

    /// The regression on these predictors; none from fewer rows than `fewest`.
    pub(super) fn fit(&self, mask: Mask, fewest: usize) -> Option<Plane> {
        let (count, target) = (self.product(0, 0), self.size - 1);
        if count < fewest as f64 {
            return None;
        }
        let columns: Vec<usize> = members(mask).map(|predictor| predictor + 1).collect();
        let size = columns.len();
        // The slight ridge lets two sensors that log the same values share one slope.
        let among = DMatrix::from_fn(size, size, |i, j| {
            let ridge = if i == j { 1e-10 * self.product(columns[i], columns[i]) } else { 0.0 };
            self.about_the_means(columns[i], columns[j]) + ridge
        });
        let with_target = DVector::from_fn(size, |i, _| self.about_the_means(columns[i], target));
        let slopes = among.cholesky()?.solve(&with_target);
        let totals = DVector::from_fn(size, |i, _| self.product(0, columns[i]));
        Some(Plane {
            intercept: (self.product(0, target) - slopes.dot(&totals)) / count,
            slopes: members(mask).zip(slopes.iter().copied()).collect(),
        })
    }
}

#[cfg(test)]
mod tests {
    use alisio_stats::regression::Linear;

    use super::*;

    #[test]
    fn sums_added_in_parts_give_the_fit_of_the_whole() {
        let column = |step: f64| (0..50).map(|i| 8.0 + (f64::from(i) * step).sin()).collect();
        let [a, unused, b, y]: [Vec<f64>; 4] = [0.7, 0.2, 1.3, 0.69].map(column);
        let mut parts = [Sums::new(3), Sums::new(3)];
        (0..50).for_each(|i| parts[i % 2].observe(&[1.0, a[i], unused[i], b[i], y[i]]));
        let [mut whole, half] = parts;
        whole.add(&half);
        let (plane, direct) = (whole.fit(0b101, 50).unwrap(), Linear::fit(&[a, b], &y).unwrap());
        assert!((plane.intercept - direct.intercept).abs() < 1e-6);
        assert_eq!(plane.slopes.iter().map(|slope| slope.0).collect::<Vec<_>>(), [0, 2]);
        assert!((plane.slopes[1].1 - direct.slopes[1]).abs() < 1e-6);
        assert!(whole.fit(0b101, 51).is_none());
    }
}
