//! From raw wind measurements to cleaned series, fitted distributions, return levels and a report.

fn main() {}
