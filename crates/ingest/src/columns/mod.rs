//! What columns hold, from their names, their units and the settings.

mod meaning;
mod sensors;
mod subject;
mod words;

pub(crate) use meaning::{Meaning, is_subheading};
pub(crate) use sensors::{Column, sensors};
pub(crate) use subject::{Subject, implausible, median};
