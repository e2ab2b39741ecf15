//! Reads columns into frames and series.

use alisio_stage::Result;
use bytes::Bytes;
use parquet::column::reader::ColumnReader;
use parquet::data_type::{BoolType, ByteArrayType, DataType, DoubleType, Int32Type, Int64Type};
use parquet::errors::ParquetError;
use parquet::file::reader::{FileReader, SerializedFileReader};

use super::{Parquet, failed};
use crate::frame::{Frame, Values};

pub(crate) fn append_to_frame(frame: &mut Frame, file: Bytes) -> Result {
    let append = || {
        let reader = SerializedFileReader::new(file)?;
        let schema = reader.metadata().file_metadata().schema_descr();
        for group in 0..reader.num_row_groups() {
            let group = reader.get_row_group(group)?;
            let rows = group.metadata().num_rows() as usize;
            for column in &mut frame.columns {
                let name = column.spec.name;
                let index = schema.columns().iter().position(|found| found.name() == name);
                let index =
                    index.ok_or_else(|| ParquetError::General(format!("no column {name}")))?;
                read_column(group.get_column_reader(index)?, rows, &mut column.values)?;
            }
        }
        Ok(())
    };
    append().map_err(failed)
}

fn read_column(reader: ColumnReader, rows: usize, values: &mut Values) -> Parquet<()> {
    match values {
        Values::Text(texts) => read::<ByteArrayType>(reader, rows, |cell| {
            texts.repeat(cell.as_ref().and_then(|text| text.as_utf8().ok()), 1);
        }),
        Values::Float(cells) => {
            read_values::<DoubleType>(reader, rows, f64::NAN).map(|more| cells.extend(more))
        }
        Values::Integer(cells) => read::<Int64Type>(reader, rows, |cell| cells.push(cell)),
        Values::Bool(cells) => read::<BoolType>(reader, rows, |cell| cells.push(cell)),
        Values::Date(cells) => read::<Int32Type>(reader, rows, |cell| cells.push(cell)),
        Values::Time(cells) => {
            read::<Int64Type>(reader, rows, |ms| cells.push(ms.map(|ms| ms / 1000)))
        }
    }
}

fn read<T: DataType>(
    reader: ColumnReader,
    rows: usize,
    mut push: impl FnMut(Option<T::T>),
) -> Parquet<()> {
    let (present, levels) = read_present::<T>(reader, rows)?;
    let mut present = present.into_iter();
    levels.into_iter().for_each(|level| push(if level == 0 { None } else { present.next() }));
    Ok(())
}

/// The values of a column, with `null` for each that is missing.
pub(crate) fn read_values<T: DataType>(
    reader: ColumnReader,
    rows: usize,
    null: T::T,
) -> Parquet<Vec<T::T>> {
    let (present, levels) = read_present::<T>(reader, rows)?;
    if present.len() == levels.len() {
        return Ok(present);
    }
    let mut present = present.into_iter();
    let cell = |level| if level == 0 { None } else { present.next() };
    Ok(levels.into_iter().map(cell).map(|cell| cell.unwrap_or_else(|| null.clone())).collect())
}

/// The values that are not null, and for each row 0 if it is null.
fn read_present<T: DataType>(reader: ColumnReader, rows: usize) -> Parquet<(Vec<T::T>, Vec<i16>)> {
    let mut reader = T::get_column_reader(reader)
        .ok_or_else(|| ParquetError::General("a column has the wrong type".into()))?;
    let (mut present, mut levels) = (Vec::with_capacity(rows), Vec::with_capacity(rows));
    reader.read_records(rows, Some(&mut levels), None, &mut present)?;
    Ok((present, levels))
}
