//! The fetch stage.
