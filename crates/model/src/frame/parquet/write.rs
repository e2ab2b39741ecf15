//! Lays encoded columns out as a file.

use std::sync::Arc;

use alisio_stage::Result;
use bytes::Bytes;
use parquet::basic::{Compression, Encoding, LogicalType, Repetition, TimeUnit, Type as Physical};
use parquet::column::page::{CompressedPage, Page, PageWriter};
use parquet::column::writer::ColumnCloseResult;
use parquet::file::metadata::{ColumnChunkMetaData, KeyValue};
use parquet::file::properties::WriterProperties;
use parquet::file::writer::{SerializedFileWriter, SerializedPageWriter, TrackedWrite};
use parquet::schema::types::{ColumnDescPtr, Type};

use super::{Chunk, Parquet, failed};
use crate::frame::{ColumnType, FORMAT_VERSION, Frame, Values};

/// A file being written. Every column may hold nulls.
pub(crate) struct Writer {
    file: SerializedFileWriter<Vec<u8>>,
    snappy: snap::raw::Encoder,
}

impl Writer {
    /// `units` is a JSON object by column.
    pub(crate) fn new(
        columns: &[(&str, ColumnType)],
        units: &serde_json::Value,
        more: Option<KeyValue>,
    ) -> Parquet<Self> {
        let mut metadata = vec![
            KeyValue::new("alisio.format_version".into(), FORMAT_VERSION.to_string()),
            KeyValue::new("alisio.units".into(), units.to_string()),
        ];
        metadata.extend(more);
        let properties = WriterProperties::builder().set_key_value_metadata(Some(metadata)).build();
        let fields =
            columns.iter().map(|&(name, kind)| field(name, kind)).collect::<Parquet<_>>()?;
        let schema = Type::group_type_builder("schema").with_fields(fields).build()?;
        Ok(Self {
            file: SerializedFileWriter::new(Vec::new(), schema.into(), properties.into())?,
            snappy: snap::raw::Encoder::new(),
        })
    }

    /// Adds a row group, from one chunk for each column.
    pub(crate) fn add(&mut self, chunks: impl IntoIterator<Item = Chunk>) -> Parquet<()> {
        let columns = self.file.schema_descr().columns().to_vec();
        let mut group = self.file.next_row_group()?;
        for (column, chunk) in columns.into_iter().zip(chunks) {
            let (bytes, written) = lay_out(chunk, column, &mut self.snappy)?;
            group.append_column(&bytes, written)?;
        }
        group.close().map(drop)
    }

    pub(crate) fn finish(self) -> Parquet<Vec<u8>> {
        self.file.into_inner()
    }
}

fn field(name: &str, kind: ColumnType) -> Parquet<Arc<Type>> {
    let (physical, logical) = match kind {
        ColumnType::Text | ColumnType::Note => (Physical::BYTE_ARRAY, Some(LogicalType::String)),
        ColumnType::Float => (Physical::DOUBLE, None),
        ColumnType::Integer => (Physical::INT64, None),
        ColumnType::Bool => (Physical::BOOLEAN, None),
        ColumnType::Date => (Physical::INT32, Some(LogicalType::Date)),
        ColumnType::Time => {
            (Physical::INT64, Some(LogicalType::timestamp(false, TimeUnit::MILLIS)))
        }
    };
    let field = Type::primitive_type_builder(name, physical).with_logical_type(logical);
    Ok(Arc::new(field.with_repetition(Repetition::OPTIONAL).build()?))
}

fn lay_out(
    chunk: Chunk,
    column: ColumnDescPtr,
    snappy: &mut snap::raw::Encoder,
) -> Parquet<(Bytes, ColumnCloseResult)> {
    let mut sink = TrackedWrite::new(Vec::new());
    let mut pages = SerializedPageWriter::new(&mut sink);
    let mut uncompressed = 0;
    let mut write = |content: &[u8], page: &dyn Fn(Bytes) -> Page| {
        let written = pages.write_page(CompressedPage::new(
            page(snappy.compress_vec(content)?.into()),
            content.len(),
        ))?;
        uncompressed += written.uncompressed_size as i64;
        Parquet::Ok(written.bytes_written as i64)
    };

    let (mut encodings, mut data_offset) = (vec![Encoding::RLE, chunk.encoding], 0);
    if let Some((num_values, content)) = chunk.dictionary {
        encodings.push(Encoding::PLAIN);
        data_offset = write(&content, &|buf| Page::DictionaryPage {
            buf,
            num_values,
            encoding: Encoding::PLAIN,
            is_sorted: false,
        })?;
    }
    let mut rows = 0;
    for (num_values, content) in chunk.pages {
        rows += u64::from(num_values);
        let (encoding, def_level_encoding, rep_level_encoding) =
            (chunk.encoding, Encoding::RLE, Encoding::RLE);
        write(&content, &|buf| Page::DataPage {
            buf,
            num_values,
            encoding,
            def_level_encoding,
            rep_level_encoding,
            statistics: None,
        })?;
    }

    let bytes = Bytes::from(sink.into_inner()?);
    let metadata = ColumnChunkMetaData::builder(column)
        .set_compression(Compression::SNAPPY)
        .set_encodings(encodings)
        .set_num_values(rows as i64)
        .set_total_compressed_size(bytes.len() as i64)
        .set_total_uncompressed_size(uncompressed)
        .set_dictionary_page_offset((data_offset > 0).then_some(0))
        .set_data_page_offset(data_offset)
        .build()?;
    let bytes_written = bytes.len() as u64;
    Ok((
        bytes,
        ColumnCloseResult {
            bytes_written,
            rows_written: rows,
            metadata,
            bloom_filter: None,
            column_index: None,
            offset_index: None,
        },
    ))
}

pub(crate) fn write_frame(frame: &Frame) -> Result<Vec<u8>> {
    let specs = frame.columns.iter().map(|column| &column.spec);
    let units = specs
        .clone()
        .filter(|spec| !spec.unit.is_empty())
        .map(|spec| (spec.name, spec.unit))
        .collect();
    let columns: Vec<_> = specs.map(|spec| (spec.name, spec.kind)).collect();
    let write = || {
        let mut file = Writer::new(&columns, &units, None)?;
        if !frame.is_empty() {
            file.add(frame.columns.iter().map(|column| chunk(&column.values)))?;
        }
        file.finish()
    };
    write().map_err(failed)
}

fn chunk(values: &Values) -> Chunk {
    match values {
        Values::Text(texts) => Chunk::texts(texts),
        Values::Float(cells) => Chunk::floats(cells),
        Values::Integer(cells) => Chunk::plain(cells, |cell| cell.map(i64::to_le_bytes)),
        Values::Bool(cells) => Chunk::booleans(cells),
        Values::Date(cells) => Chunk::plain(cells, |cell| cell.map(i32::to_le_bytes)),
        Values::Time(cells) => Chunk::deltas(cells, |cell| cell.map(|stamp| stamp * 1000)),
    }
}
