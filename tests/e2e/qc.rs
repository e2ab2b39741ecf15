//! The qc stage.
