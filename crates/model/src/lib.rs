//! Stations, sensors, series and flags, and every Parquet schema with its reader and writer.
//!
//! Small results are rows of a [table](tables). Long runs of readings are [`Series`].

mod channel;
pub mod frame;
mod grade;
mod label;
mod messages;
mod note;
mod row;
mod series;
pub mod station;
pub mod tables;
pub mod time;
mod units;

pub use channel::{Channel, Level, Quantity, SOLE_ANEMOMETER, SOLE_VANE, Statistic};
pub use grade::{Approval, Grade, Qualifier};
pub use messages::{Language, Messages};
pub use note::Note;
pub use row::{Cell, Row, TableSpec};
pub use series::{Fills, Hourly, HourlyFilled, Part, Readings, Series};
pub use units::SpeedUnit;
