//! Return levels against R, against textbooks, and against longer records than they were given.

mod against_r;
mod simulated;

use alisio_stats::moments::mean;
use alisio_stats::quantile::median;

/// Estimates set against their true values.
#[derive(Default)]
struct Score {
    errors: Vec<f64>,
    held: Vec<f64>,
    widths: Vec<f64>,
}

/// All in per cent.
impl Score {
    fn add(&mut self, level: f64, interval: Option<(f64, f64)>, truth: f64) {
        assert!(level.is_finite());
        self.errors.push(100.0 * (level / truth - 1.0));
        if let Some((lower, upper)) = interval {
            self.held.push(100.0 * f64::from((lower..=upper).contains(&truth)));
            self.widths.push(100.0 * (upper - lower) / level);
        }
    }

    fn bias(&self) -> f64 {
        mean(&self.errors).unwrap()
    }

    fn rms(&self) -> f64 {
        mean(&self.errors.iter().map(|error| error * error).collect::<Vec<_>>()).unwrap().sqrt()
    }

    fn coverage(&self) -> f64 {
        mean(&self.held).unwrap()
    }

    fn width(&self) -> f64 {
        median(&mut self.widths.clone()).unwrap()
    }

    /// Prints the head of a table whose first columns are `what`.
    fn head(title: &str, what: &str) {
        let rule = "---|".repeat(what.split('|').count() + 5);
        println!(
            "\n{title}\n\n| {what} | Cases | Bias | RMS error | Coverage | Median width |\n|{rule}"
        );
    }

    fn print(&self, what: &str) {
        let interval = match self.held.len() {
            0 => "| ".to_owned(),
            _ => format!("{:.1} % | {:.0} % ", self.coverage(), self.width()),
        };
        println!(
            "| {what} | {} | {:+.1} % | {:.2} % | {interval}|",
            self.errors.len(),
            self.bias(),
            self.rms()
        );
    }
}
