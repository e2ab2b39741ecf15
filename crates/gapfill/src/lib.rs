//! Fills missing months, and missing readings on masts.
