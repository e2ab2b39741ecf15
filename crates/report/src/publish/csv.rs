//! Frames as CSV: commas, decimal points, ISO dates, and an empty cell for null.

use std::fmt::Write;

use alisio_model::frame::{Frame, Value};
use alisio_model::time::{date_of_day, date_time};

pub(super) fn write(frame: &Frame) -> String {
    let names: Vec<_> = frame.columns.iter().map(|column| column.spec.name).collect();
    let mut out = names.join(",") + "\n";
    for row in 0..frame.len() {
        for (index, column) in frame.columns.iter().enumerate() {
            if index > 0 {
                out.push(',');
            }
            cell(&mut out, column.values.get(row));
        }
        out.push('\n');
    }
    out
}

fn cell(out: &mut String, value: Value) {
    match value {
        Value::Null => {}
        Value::Text(content) => text(out, content),
        Value::Float(number) => out.push_str(ryu::Buffer::new().format_finite(number)),
        Value::Integer(number) => out.push_str(itoa::Buffer::new().format(number)),
        Value::Bool(flag) => out.push_str(if flag { "true" } else { "false" }),
        Value::Date(day) => _ = write!(out, "{}", date_of_day(day)),
        Value::Time(stamp) => _ = write!(out, "{}", date_time(stamp)),
    }
}

/// Text that a spreadsheet would run as a formula gains a leading apostrophe. Semicolons and tabs
/// are quoted too, since a spreadsheet set to Spanish splits cells on them.
fn text(out: &mut String, text: &str) {
    let formula = text.trim_start().starts_with(['=', '+', '-', '@']);
    let guard = if formula || text.starts_with(['\t', '\r']) { "'" } else { "" };
    if text.contains([',', ';', '"', '\t', '\r', '\n']) {
        _ = write!(out, "\"{guard}{}\"", text.replace('"', "\"\""));
    } else {
        out.push_str(guard);
        out.push_str(text);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn written(value: Value) -> String {
        let mut out = String::new();
        cell(&mut out, value);
        out
    }

    #[test]
    fn formulas_stay_text_and_negative_numbers_stay_numbers() {
        assert_eq!(written(Value::Text("=1+1")), "'=1+1");
        assert_eq!(written(Value::Text(" @SUM(A1,\"x\")")), "\"' @SUM(A1,\"\"x\"\")\"");
        assert_eq!(written(Value::Text("BOGOTÁ, D.C")), "\"BOGOTÁ, D.C\"");
        assert_eq!(written(Value::Float(-74.1)), "-74.1");
    }

    #[test]
    fn times_are_iso_and_numbers_lose_no_digit() {
        assert_eq!(written(Value::Date(-1)), "1969-12-31");
        assert_eq!(written(Value::Time(86_400 + 600)), "1970-01-02 00:10:00");
        assert_eq!(written(Value::Float(0.1 + 0.2)), "0.30000000000000004");
    }
}
