//! The distributions stage.
