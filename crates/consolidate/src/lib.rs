//! Merges overlapping files into one series, and averages it to hours, days and months.
