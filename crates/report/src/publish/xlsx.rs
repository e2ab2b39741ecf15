//! Frames as sheets with typed cells, units in the header, and the header frozen.

use alisio_model::frame::{ColumnSpec, ColumnType, Frame, Value};
use alisio_model::time::{DAY, date_of_day, date_time};
use alisio_stage::{Error, Result};
use rust_xlsxwriter::{DocProperties, ExcelDateTime, Format, Workbook, Worksheet, XlsxError};

/// Excel's limits.
const MOST_ROWS: usize = 1_048_575;
const LONGEST_NAME: usize = 31;
const LONGEST_TEXT: usize = 32_767;
/// Excel's number for 1970-01-01, and for 1900-03-01, before which its calendar is wrong.
const EPOCH: f64 = 25_569.0;
const FIRST_DAY: f64 = 61.0;

pub(super) struct Sheet {
    pub(super) name: String,
    pub(super) frame: Frame,
    pub(super) rows: Vec<usize>,
}

pub(super) fn write(sheets: &[Sheet]) -> Result<Vec<u8>> {
    let write = || {
        let mut workbook = Workbook::new();
        // A fixed date, so that the same numbers give the same file.
        let created = ExcelDateTime::from_ymd(2000, 1, 1)?;
        workbook.set_properties(
            &DocProperties::new().set_author("Alisio").set_creation_datetime(&created),
        );
        let parts = sheets.iter().flat_map(|sheet| {
            sheet.rows.chunks(MOST_ROWS).enumerate().map(move |(part, rows)| (sheet, part, rows))
        });
        for (number, (sheet, part, rows)) in parts.enumerate() {
            let name = match part == 0 && sheet.name.len() <= LONGEST_NAME {
                true => sheet.name.clone(),
                false => format!("{:.26}~{number}", sheet.name),
            };
            fill(workbook.add_worksheet().set_name(name)?, &sheet.frame, rows)?;
        }
        workbook.save_to_buffer()
    };
    write().map_err(|error: XlsxError| Error::data(format!("cannot write a workbook: {error}")))
}

fn heading(spec: &ColumnSpec) -> String {
    if spec.unit.is_empty() {
        spec.name.to_owned()
    } else {
        format!("{} ({})", spec.name, spec.unit)
    }
}

fn fill(sheet: &mut Worksheet, frame: &Frame, rows: &[usize]) -> Result<(), XlsxError> {
    let header = Format::new().set_bold().set_background_color(0xDD_E8F3);
    let (date, time) = (
        Format::new().set_num_format("yyyy-mm-dd"),
        Format::new().set_num_format("yyyy-mm-dd hh:mm"),
    );
    for (at, column) in (0..).zip(&frame.columns) {
        let heading = heading(&column.spec);
        let mut width = heading.chars().count() + 3;
        sheet.write_string_with_format(0, at, heading, &header)?;
        for (line, &row) in (1..).zip(rows) {
            match column.values.get(row) {
                Value::Null => continue,
                Value::Text(text) => {
                    width = width.max(text.len().min(80) + 1);
                    sheet.write_string(line, at, &text[..text.floor_char_boundary(LONGEST_TEXT)])
                }
                Value::Float(number) => sheet.write_number(line, at, number),
                Value::Integer(number) => sheet.write_number(line, at, number as f64),
                Value::Bool(flag) => sheet.write_boolean(line, at, flag),
                Value::Date(day) => match EPOCH + f64::from(day) {
                    ..FIRST_DAY => sheet.write_string(line, at, date_of_day(day).to_string()),
                    serial => sheet.write_number_with_format(line, at, serial, &date),
                },
                Value::Time(stamp) => match EPOCH + stamp as f64 / DAY as f64 {
                    ..FIRST_DAY => sheet.write_string(line, at, date_time(stamp).to_string()),
                    serial => sheet.write_number_with_format(line, at, serial, &time),
                },
            }?;
        }
        let least = if column.spec.kind == ColumnType::Time { 17 } else { 12 };
        sheet.set_column_width(at, width.max(least) as f64)?;
    }
    sheet.set_freeze_panes(1, 0)?.autofilter(
        0,
        0,
        rows.len() as u32,
        frame.columns.len() as u16 - 1,
    )?;
    Ok(())
}
