//! Frames to and from Parquet, through the column API so that no Arrow copy is made.

use std::sync::Arc;

use alisio_stage::{Error, Result};
use bytes::Bytes;
use parquet::basic::{Compression, Encoding, LogicalType, Repetition, TimeUnit, Type as Physical};
use parquet::column::reader::ColumnReader;
use parquet::data_type::{
    BoolType, ByteArray, ByteArrayType, DataType, DoubleType, Int32Type, Int64Type,
};
use parquet::errors::ParquetError;
use parquet::file::metadata::KeyValue;
use parquet::file::properties::{EnabledStatistics, WriterProperties, WriterPropertiesBuilder};
use parquet::file::reader::{FileReader, SerializedFileReader};
use parquet::file::writer::{SerializedColumnWriter, SerializedFileWriter};
use parquet::schema::types::Type;

use super::{ColumnSpec, ColumnType, FORMAT_VERSION, Frame, Values};

type Parquet<T> = std::result::Result<T, ParquetError>;

pub(crate) fn failed(error: ParquetError) -> Error {
    Error::environment(format!("cannot handle a Parquet file: {error}"))
}

/// Writer settings shared by every file, with `units` as a JSON object by column.
pub(crate) fn properties(
    units: &serde_json::Value,
    more: Option<KeyValue>,
) -> WriterPropertiesBuilder {
    let mut metadata = vec![
        KeyValue::new("alisio.format_version".into(), FORMAT_VERSION.to_string()),
        KeyValue::new("alisio.units".into(), units.to_string()),
    ];
    metadata.extend(more);
    WriterProperties::builder()
        .set_compression(Compression::SNAPPY)
        .set_statistics_enabled(EnabledStatistics::None)
        .set_offset_index_disabled(true)
        .set_write_batch_size(8192)
        .set_data_page_row_count_limit(1 << 16)
        .set_column_dictionary_enabled("time".into(), false)
        .set_key_value_metadata(Some(metadata))
}

fn field(spec: &ColumnSpec) -> Parquet<Arc<Type>> {
    let (physical, logical) = match spec.kind {
        ColumnType::Text | ColumnType::Note => (Physical::BYTE_ARRAY, Some(LogicalType::String)),
        ColumnType::Float => (Physical::DOUBLE, None),
        ColumnType::Integer => (Physical::INT64, None),
        ColumnType::Bool => (Physical::BOOLEAN, None),
        ColumnType::Date => (Physical::INT32, Some(LogicalType::Date)),
        ColumnType::Time => {
            (Physical::INT64, Some(LogicalType::timestamp(false, TimeUnit::MILLIS)))
        }
    };
    let field = Type::primitive_type_builder(spec.name, physical).with_logical_type(logical);
    Ok(Arc::new(field.with_repetition(Repetition::OPTIONAL).build()?))
}

pub(super) fn write_frame(frame: &Frame) -> Result<Vec<u8>> {
    let write = || {
        let specs = frame.columns.iter().map(|column| &column.spec);
        let units = specs.clone().filter(|spec| !spec.unit.is_empty());
        let mut settings = properties(&units.map(|spec| (spec.name, spec.unit)).collect(), None);
        for spec in specs.clone().filter(|spec| spec.kind == ColumnType::Time) {
            settings =
                settings.set_column_encoding(spec.name.into(), Encoding::DELTA_BINARY_PACKED);
        }
        let fields = specs.map(field).collect::<Parquet<_>>()?;
        let schema = Arc::new(Type::group_type_builder("schema").with_fields(fields).build()?);
        let mut file = SerializedFileWriter::new(Vec::new(), schema, Arc::new(settings.build()))?;
        let mut group = file.next_row_group()?;
        for column in &frame.columns {
            if let Some(writer) = group.next_column()? {
                write_column(writer, &column.values)?;
            }
        }
        group.close()?;
        file.into_inner()
    };
    write().map_err(failed)
}

fn write_column(writer: SerializedColumnWriter, values: &Values) -> Parquet<()> {
    match values {
        Values::Text(texts) => {
            let distinct: Vec<ByteArray> =
                texts.distinct.iter().map(|text| text.as_str().into()).collect();
            write::<ByteArrayType, _>(writer, &texts.codes, |&code| {
                distinct.get(code as usize).cloned()
            })
        }
        Values::Float(cells) => {
            write::<DoubleType, _>(writer, cells, |x| x.is_finite().then_some(*x))
        }
        Values::Integer(cells) => write::<Int64Type, _>(writer, cells, |cell| *cell),
        Values::Bool(cells) => write::<BoolType, _>(writer, cells, |cell| *cell),
        Values::Date(cells) => write::<Int32Type, _>(writer, cells, |cell| *cell),
        Values::Time(cells) => write::<Int64Type, _>(writer, cells, |cell| cell.map(|s| s * 1000)),
    }
}

fn write<T: DataType, C>(
    mut writer: SerializedColumnWriter,
    cells: &[C],
    stored: impl Fn(&C) -> Option<T::T>,
) -> Parquet<()> {
    let (mut present, mut levels) = (Vec::new(), Vec::new());
    for batch in cells.chunks(8192) {
        present.clear();
        levels.clear();
        for cell in batch.iter().map(&stored) {
            levels.push(i16::from(cell.is_some()));
            present.extend(cell);
        }
        writer.typed::<T>().write_batch(&present, Some(&levels), None)?;
    }
    writer.close()
}

pub(super) fn append_to_frame(frame: &mut Frame, file: Bytes) -> Result {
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
            read::<DoubleType>(reader, rows, |x| cells.push(x.unwrap_or(f64::NAN)))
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
    let mut levels = Vec::with_capacity(rows);
    let mut present = read_values::<T>(reader, rows, Some(&mut levels))?.into_iter();
    levels.into_iter().for_each(|level| push(if level == 0 { None } else { present.next() }));
    Ok(())
}

/// The values of a column that are not null.
pub(crate) fn read_values<T: DataType>(
    reader: ColumnReader,
    rows: usize,
    levels: Option<&mut Vec<i16>>,
) -> Parquet<Vec<T::T>> {
    let mut reader = T::get_column_reader(reader)
        .ok_or_else(|| ParquetError::General("a column has the wrong type".into()))?;
    let mut values = Vec::with_capacity(rows);
    reader.read_records(rows, levels, None, &mut values)?;
    Ok(values)
}
