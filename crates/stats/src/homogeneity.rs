//! Breakpoints and trends.
