//! The extremes stage.
