//! Reads wind files as people have them.
