//! Frames as an Excel workbook (ECMA-376): typed cells, units in the header, the header frozen.
//!
//! Written directly, because a general library took a quarter of a cold run for these plain sheets.

use std::collections::HashMap;
use std::fmt::Write as _;
use std::io::{Cursor, Write as _};

use alisio_model::frame::{ColumnSpec, ColumnType, Frame, Value};
use alisio_model::time::{DAY, date_of_day, date_time};
use alisio_stage::{Error, Result};
use zip::write::SimpleFileOptions;

/// Excel's limits.
const MOST_ROWS: usize = 1_048_575;
const LONGEST_NAME: usize = 31;
const LONGEST_TEXT: usize = 32_767;
/// Excel's number for 1970-01-01, and for 1900-03-01, before which its calendar is wrong.
const EPOCH: f64 = 25_569.0;
const FIRST_DAY: f64 = 61.0;

const PROLOGUE: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n";
const MAIN: &str = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
const PACKAGE: &str = "http://schemas.openxmlformats.org/package/2006";
const RELATIONS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

/// Cell formats 0 to 3: plain, heading, date and time.
const STYLES: &str = r#"<numFmts count="2"><numFmt numFmtId="164" formatCode="yyyy\-mm\-dd"/>
<numFmt numFmtId="165" formatCode="yyyy\-mm\-dd\ hh:mm"/></numFmts>
<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts>
<fills count="3"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill>
<fill><patternFill patternType="solid"><fgColor rgb="FFDDE8F3"/></patternFill></fill></fills>
<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>
<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>
<cellXfs count="4"><xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>
<xf numFmtId="0" fontId="1" fillId="2" borderId="0" xfId="0" applyFont="1" applyFill="1"/>
<xf numFmtId="164" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>
<xf numFmtId="165" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/></cellXfs>
<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>"#;

pub(super) struct Sheet {
    pub(super) name: String,
    pub(super) frame: Frame,
    pub(super) rows: Vec<usize>,
}

pub(super) fn write(sheets: &[Sheet]) -> Result<Vec<u8>> {
    let mut strings = Strings::default();
    // The name, the type and the content of each part that the workbook refers to.
    let mut parts: Vec<(String, &str, String)> = Vec::new();
    let mut listed = String::new();
    for sheet in sheets {
        for (overflow, rows) in sheet.rows.chunks(MOST_ROWS).enumerate() {
            let number = parts.len() + 1;
            let fits = overflow == 0 && sheet.name.len() <= LONGEST_NAME;
            let name =
                if fits { sheet.name.clone() } else { format!("{:.26}~{number}", sheet.name) };
            _ = write!(listed, r#"<sheet name="{name}" sheetId="{number}" r:id="rId{number}"/>"#);
            parts.push((
                format!("worksheets/sheet{number}.xml"),
                "worksheet",
                worksheet(&sheet.frame, rows, &mut strings),
            ));
        }
    }
    parts.push((
        "sharedStrings.xml".into(),
        "sharedStrings",
        format!(r#"<sst xmlns="{MAIN}">{}</sst>"#, strings.xml),
    ));
    parts.push((
        "styles.xml".into(),
        "styles",
        format!(r#"<styleSheet xmlns="{MAIN}">{STYLES}</styleSheet>"#),
    ));
    let workbook = format!(
        r#"<workbook xmlns="{MAIN}" xmlns:r="{RELATIONS}"><bookViews><workbookView/></bookViews><sheets>{listed}</sheets></workbook>"#
    );
    package(&workbook, &parts)
        .map_err(|error| Error::environment(format!("cannot write a workbook: {error}")))
}

fn package(workbook: &str, parts: &[(String, &str, String)]) -> zip::result::ZipResult<Vec<u8>> {
    let typed = |name: &str, kind: &str| {
        format!(
            r#"<Override PartName="/xl/{name}" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.{kind}+xml"/>"#
        )
    };
    let related = |id: usize, name: &str, kind: &str| {
        format!(r#"<Relationship Id="rId{id}" Type="{RELATIONS}/{kind}" Target="{name}"/>"#)
    };
    let relations = |list: String| {
        format!(r#"<Relationships xmlns="{PACKAGE}/relationships">{list}</Relationships>"#)
    };
    let types = format!(
        r#"<Types xmlns="{PACKAGE}/content-types"><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Default Extension="xml" ContentType="application/xml"/>{}{}</Types>"#,
        typed("workbook.xml", "sheet.main"),
        parts.iter().map(|(name, kind, _)| typed(name, kind)).collect::<String>(),
    );

    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    // A fixed date, so that the same numbers give the same file.
    let options = SimpleFileOptions::default()
        .last_modified_time(zip::DateTime::default())
        .compression_level(Some(1));
    let mut add = |path: &str, xml: &str| -> zip::result::ZipResult<()> {
        archive.start_file(path, options)?;
        Ok([PROLOGUE, xml].into_iter().try_for_each(|text| archive.write_all(text.as_bytes()))?)
    };
    add("[Content_Types].xml", &types)?;
    add("_rels/.rels", &relations(related(1, "xl/workbook.xml", "officeDocument")))?;
    add("xl/workbook.xml", workbook)?;
    add(
        "xl/_rels/workbook.xml.rels",
        &relations((1..).zip(parts).map(|(id, (name, kind, _))| related(id, name, kind)).collect()),
    )?;
    parts.iter().try_for_each(|(name, _, xml)| add(&format!("xl/{name}"), xml))?;
    Ok(archive.finish()?.into_inner())
}

/// The workbook's texts, to which cells refer by number. Such a cell is never read as a formula.
#[derive(Default)]
struct Strings {
    numbers: HashMap<String, usize>,
    xml: String,
}

impl Strings {
    fn number(&mut self, text: &str) -> usize {
        if let Some(&number) = self.numbers.get(text) {
            return number;
        }
        self.xml.push_str(r#"<si><t xml:space="preserve">"#);
        for (at, character) in text[..text.floor_char_boundary(LONGEST_TEXT)].char_indices() {
            match character {
                '&' => self.xml.push_str("&amp;"),
                '<' => self.xml.push_str("&lt;"),
                '>' => self.xml.push_str("&gt;"),
                // XML cannot hold these, so Excel writes them as _xHHHH_, which must itself be escaped.
                '\0'..='\x08' | '\x0B'..='\x1F' | '\u{FFFE}' | '\u{FFFF}' => {
                    _ = write!(self.xml, "_x{:04X}_", u32::from(character))
                }
                '_' if matches!(text.as_bytes()[at..], [_, b'x', _, _, _, _, b'_', ..]) => {
                    self.xml.push_str("_x005F_")
                }
                _ => self.xml.push(character),
            }
        }
        self.xml.push_str("</t></si>");
        self.numbers.insert(text.to_owned(), self.numbers.len());
        self.numbers.len() - 1
    }
}

fn heading(spec: &ColumnSpec) -> String {
    if spec.unit.is_empty() {
        spec.name.to_owned()
    } else {
        format!("{} ({})", spec.name, spec.unit)
    }
}

/// `A` for 0, `AA` for 26.
fn column_name(index: usize) -> String {
    let letter = char::from(b'A' + (index % 26) as u8);
    (index / 26).checked_sub(1).map(column_name).unwrap_or_default()
        + letter.encode_utf8(&mut [0; 4])
}

fn worksheet(frame: &Frame, rows: &[usize], strings: &mut Strings) -> String {
    let range = format!("A1:{}{}", column_name(frame.columns.len() - 1), rows.len() + 1);
    let mut xml = format!(
        r#"<worksheet xmlns="{MAIN}"><dimension ref="{range}"/><sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews><cols>"#
    );
    for (at, column) in (1..).zip(&frame.columns) {
        let longest = rows
            .iter()
            .take(200)
            .filter_map(|&row| column.values.get(row).text())
            .map(str::len)
            .max();
        let content = if column.spec.kind == ColumnType::Time {
            16
        } else {
            longest.unwrap_or(0).clamp(11, 80)
        };
        let width = 1 + content.max(heading(&column.spec).chars().count() + 2);
        _ = write!(xml, r#"<col min="{at}" max="{at}" width="{width}" customWidth="1"/>"#);
    }
    xml.push_str(r#"</cols><sheetData><row r="1">"#);
    for column in &frame.columns {
        _ = write!(xml, r#"<c s="1" t="s"><v>{}</v></c>"#, strings.number(&heading(&column.spec)));
    }
    for (line, &row) in (2usize..).zip(rows) {
        xml.extend([r#"</row><row r=""#, itoa::Buffer::new().format(line), r#"">"#]);
        frame.columns.iter().for_each(|column| cell(column.values.get(row), strings, &mut xml));
    }
    _ = write!(xml, r#"</row></sheetData><autoFilter ref="{range}"/></worksheet>"#);
    xml
}

fn cell(value: Value, strings: &mut Strings, xml: &mut String) {
    let (mut whole, mut decimal) = (itoa::Buffer::new(), ryu::Buffer::new());
    let mut text = |text: &str| strings.number(text);
    let (start, content) = match value {
        Value::Null => return xml.push_str("<c/>"),
        Value::Text(content) => (r#"<c t="s"><v>"#, whole.format(text(content))),
        Value::Float(number) => ("<c><v>", decimal.format_finite(number)),
        Value::Integer(number) => ("<c><v>", whole.format(number)),
        Value::Bool(flag) => (r#"<c t="b"><v>"#, if flag { "1" } else { "0" }),
        Value::Date(day) => match EPOCH + f64::from(day) {
            ..FIRST_DAY => (r#"<c t="s"><v>"#, whole.format(text(&date_of_day(day).to_string()))),
            serial => (r#"<c s="2"><v>"#, whole.format(serial as i64)),
        },
        Value::Time(stamp) => match EPOCH + stamp as f64 / DAY as f64 {
            ..FIRST_DAY => (r#"<c t="s"><v>"#, whole.format(text(&date_time(stamp).to_string()))),
            serial => (r#"<c s="3"><v>"#, decimal.format_finite(serial)),
        },
    };
    xml.extend([start, content, "</v></c>"]);
}

#[cfg(test)]
mod tests {
    use alisio_model::frame::{Column, Values};
    use calamine::{Data, Reader};

    use super::*;

    #[test]
    fn another_reader_finds_each_cell_with_its_type() {
        let awkward = "=1+1 <b>&\u{1}_x0041_ ";
        let cells = [
            (ColumnType::Text, Value::Text(awkward)),
            (ColumnType::Float, Value::Null),
            (ColumnType::Float, Value::Float(8.99e-36)),
            (ColumnType::Bool, Value::Bool(true)),
            (ColumnType::Date, Value::Date(-30_000)),
            (ColumnType::Time, Value::Time(DAY / 2)),
        ];
        let column = |(kind, value)| {
            let mut values = Values::new(kind);
            values.push(value);
            Column { spec: ColumnSpec::new("x", kind, ""), values }
        };
        let sheet = Sheet {
            name: "a_name_that_is_too_long_for_any_sheet".into(),
            frame: Frame { columns: cells.map(column).into() },
            rows: vec![0],
        };
        let mut workbook = calamine::Xlsx::new(Cursor::new(write(&[sheet]).unwrap())).unwrap();
        let range = workbook.worksheet_range("a_name_that_is_too_long_fo~1").unwrap();
        let row = range.rows().nth(1).unwrap();
        assert_eq!(
            row[..5],
            [
                Data::String(awkward.into()),
                Data::Empty,
                Data::Float(8.99e-36),
                Data::Bool(true),
                Data::String("1887-11-12".into())
            ]
        );
        assert!(matches!(&row[5], Data::DateTime(at) if at.as_f64() == 25_569.5));
        assert_eq!([0, 25, 26, 27].map(column_name), ["A", "Z", "AA", "AB"]);
    }
}
