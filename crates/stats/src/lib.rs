//! Numerics on slices. No files, no wind.
