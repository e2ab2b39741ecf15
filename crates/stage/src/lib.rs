//! The contract between the runner and a stage.
