//! The gapfill stage.
