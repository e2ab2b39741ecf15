//! A seeded synthetic archive to try the pipeline on.
