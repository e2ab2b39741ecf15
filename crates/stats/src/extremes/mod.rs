//! Laws of extremes: likelihood fits, priors and pooling.
//!
//! Shapes are Hosking's k throughout: positive for a tail that is bounded above.

mod goodness;
mod kappa;
mod likelihood;
mod regional;

pub use goodness::Goodness;
pub use likelihood::{Likelihood, Shape};
pub use regional::{Ratios, Region, critical_discordancy, discordancy};
