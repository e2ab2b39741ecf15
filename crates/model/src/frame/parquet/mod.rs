//! Parquet files, through the `parquet` crate's column API so that no Arrow copy is made.

mod encode;
mod read;
mod write;

use alisio_stage::Error;
pub(crate) use encode::Chunk;
use parquet::errors::ParquetError;
pub(super) use read::append_to_frame;
pub(crate) use read::read_values;
pub(crate) use write::Writer;
pub(super) use write::write_frame;

type Parquet<T> = Result<T, ParquetError>;

pub(crate) fn failed(error: ParquetError) -> Error {
    Error::environment(format!("cannot handle a Parquet file: {error}"))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use crate::frame::{Column, ColumnSpec, ColumnType, Frame, Value, Values};

    const TEXTS: [&str; 4] = ["", "observed", "ñ", "=1+1"];

    fn value(kind: ColumnType, number: i64) -> Value<'static> {
        match kind {
            ColumnType::Text | ColumnType::Note => {
                Value::Text(TEXTS[number.rem_euclid(4) as usize])
            }
            ColumnType::Float => Value::Float(number as f64 / 10.0),
            ColumnType::Integer => Value::Integer(number),
            ColumnType::Bool => Value::Bool(number % 2 == 0),
            ColumnType::Date => Value::Date(number as i32),
            ColumnType::Time => Value::Time(number / 1024),
        }
    }

    /// Our encoders against the `parquet` crate's decoders, for every type of column.
    fn survives_a_file(cells: &[Option<i64>]) {
        use ColumnType::{Bool, Date, Float, Integer, Text, Time};
        for kind in [Text, Float, Integer, Bool, Date, Time] {
            let empty = Frame {
                columns: vec![Column {
                    spec: ColumnSpec::new("x", kind, ""),
                    values: Values::new(kind),
                }],
            };
            let (mut written, mut read) = (empty.clone(), empty);
            let cells =
                cells.iter().map(|cell| cell.map_or(Value::Null, |number| value(kind, number)));
            cells.clone().for_each(|cell| written.columns[0].values.push(cell));
            read.append_parquet(written.to_parquet().unwrap().into()).unwrap();
            assert!(
                (0..read.len()).map(|row| read.columns[0].values.get(row)).eq(cells),
                "{kind:?}"
            );
        }
    }

    #[test]
    fn columns_of_several_pages_survive() {
        let rows = 0..300_000i64;
        survives_a_file(
            &rows.clone().map(|row| (row % 1000 != 7).then_some(row * 614_400)).collect::<Vec<_>>(),
        );
        survives_a_file(
            &rows.map(|row| (row < 100_000).then_some(row * row % 311)).collect::<Vec<_>>(),
        );
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn any_runs_of_values_and_nulls_survive(
            runs in prop::collection::vec((prop::option::of(prop_oneof![-5i64..5, any::<i64>()]), prop_oneof![1usize..3, 1usize..70]), 0..40),
        ) {
            survives_a_file(&runs.into_iter().flat_map(|(cell, times)| vec![cell; times]).collect::<Vec<_>>());
        }
    }
}
