//! Long runs of values in time. A file holds several series, one to a row group.

use alisio_stage::{Artifact, Error, Kind, Result};
use bytes::Bytes;
use parquet::data_type::{DoubleType, Int64Type};
use parquet::errors::ParquetError;
use parquet::file::metadata::KeyValue;
use parquet::file::reader::{FileReader, SerializedFileReader};

use crate::frame::ColumnType;
use crate::frame::parquet::{Chunk, Writer, failed, read_values};
use crate::tables::Origin;
use crate::time::Stamp;
use crate::{Channel, Grade};

/// One channel's values. `time` and `value` have the same length.
#[derive(Debug, Clone, PartialEq)]
pub struct Series {
    /// What the values are.
    pub channel: Channel,
    /// When each interval starts.
    pub time: Vec<Stamp>,
    /// In the unit of the channel's quantity. NaN where the source marks a value as missing.
    pub value: Vec<f64>,
}

impl Series {
    /// A series with no values yet.
    pub fn new(channel: Channel) -> Self {
        Self { channel, time: Vec::new(), value: Vec::new() }
    }

    /// Appends a value.
    #[inline]
    pub fn push(&mut self, time: Stamp, value: f64) {
        self.time.push(time);
        self.value.push(value);
    }

    /// The number of values.
    pub fn len(&self) -> usize {
        self.time.len()
    }

    /// Whether there are no values.
    pub fn is_empty(&self) -> bool {
        self.time.is_empty()
    }

    /// Each stamp with its value.
    pub fn points(&self) -> impl DoubleEndedIterator<Item = (Stamp, f64)> + Clone + '_ {
        self.time.iter().copied().zip(self.value.iter().copied())
    }
}

/// What one file holds of one series, in the file's order, repeats and all.
#[derive(Debug, Clone, PartialEq)]
pub struct Part {
    /// The values.
    pub series: Series,
    /// The source's judgement of each value; empty if it gives none.
    pub grade: Vec<Grade>,
    /// The step in seconds, if the source states it.
    pub step: Option<i64>,
}

/// One series of a station from all files, with strictly rising stamps.
#[derive(Debug, Clone, PartialEq)]
pub struct Readings {
    /// The values.
    pub series: Series,
    /// The source's judgement of each value; empty if it gives none.
    pub grade: Vec<Grade>,
}

/// Values that stand in for missing or flagged readings of the same channel, in time order.
#[derive(Debug, Clone, PartialEq)]
pub struct Fills {
    /// The filled stamps only.
    pub series: Series,
    /// How each was filled.
    pub origin: Vec<Origin>,
}

/// Clock-hour means of the readings that passed quality control, for each sensor of any quantity.
#[derive(Debug, Clone, PartialEq)]
pub struct Hourly(pub Series);

/// Like [`Hourly`], with fills let in. Written only for the sensors that have fills.
#[derive(Debug, Clone, PartialEq)]
pub struct HourlyFilled(pub Series);

/// A series as stored: a step and a small code for each value are optional.
type Stored<S> = (S, Option<i64>, Vec<i64>);

macro_rules! series_artifact {
    ($type:ty, $kind:literal, |$own:ident| $store:expr, |$stored:pat_param| $load:expr) => {
        impl Artifact for $type {
            const KIND: Kind = Kind::new($kind);

            fn encode(records: &[Self]) -> Result<Vec<u8>> {
                encode(&records.iter().map(|$own| $store).collect::<Vec<_>>()).map_err(failed)
            }

            fn decode(file: Bytes) -> Result<Vec<Self>> {
                Ok(decode(file)?.into_iter().map(|$stored| $load).collect())
            }
        }
    };
}

fn codes<T: Copy>(tags: &[T], code: impl Fn(T) -> i64) -> Vec<i64> {
    tags.iter().map(|&tag| code(tag)).collect()
}

fn grades(codes: Vec<i64>) -> Vec<Grade> {
    codes.into_iter().map(Grade::from_code).collect()
}

fn origins(codes: Vec<i64>) -> Vec<Origin> {
    codes.into_iter().map(|code| Origin::ALL[code as usize % Origin::ALL.len()]).collect()
}

series_artifact!(
    Part,
    "parts",
    |part| (&part.series, part.step, codes(&part.grade, Grade::code)),
    |(series, step, codes)| Part { series, step, grade: grades(codes) }
);
series_artifact!(
    Readings,
    "readings",
    |readings| (&readings.series, None, codes(&readings.grade, Grade::code)),
    |(series, _, codes)| Readings { series, grade: grades(codes) }
);
series_artifact!(
    Fills,
    "fills",
    |fills| (&fills.series, None, codes(&fills.origin, |origin| origin as i64)),
    |(series, _, codes)| Fills { series, origin: origins(codes) }
);
series_artifact!(Hourly, "hourly", |hours| (&hours.0, None, Vec::new()), |(series, ..)| Hourly(
    series
));
series_artifact!(HourlyFilled, "hourly_filled", |hours| (&hours.0, None, Vec::new()), |(
    series,
    ..,
)| {
    HourlyFilled(series)
});

const CHANNELS: &str = "alisio.channels";

fn encode(all: &[Stored<&Series>]) -> Result<Vec<u8>, ParquetError> {
    let heads: Vec<_> = all
        .iter()
        .map(|(series, step, codes)| (&series.channel, step, !codes.is_empty()))
        .collect();
    let tagged = heads.iter().any(|(.., tagged)| *tagged);
    let value_units: Vec<_> = heads.iter().map(|(channel, ..)| channel.quantity.unit()).collect();
    let units = serde_json::json!({ "time": "s since 1970, local clock", "value": value_units });
    let channels = KeyValue::new(CHANNELS.into(), serde_json::json!(heads).to_string());
    let columns =
        [("time", ColumnType::Integer), ("value", ColumnType::Float), ("tag", ColumnType::Integer)];
    let mut file = Writer::new(&columns[..2 + usize::from(tagged)], &units, Some(channels))?;
    for (series, _, codes) in all {
        let tags = tagged.then(|| match codes.is_empty() {
            true => Chunk::deltas(&series.time, |_| Some(0)),
            false => Chunk::deltas(codes, |&code| Some(code)),
        });
        file.add(
            [Chunk::deltas(&series.time, |&stamp| Some(stamp)), Chunk::floats(&series.value)]
                .into_iter()
                .chain(tags),
        )?;
    }
    file.finish()
}

fn decode(file: Bytes) -> Result<Vec<Stored<Series>>> {
    let reader = SerializedFileReader::new(file).map_err(failed)?;
    let metadata = reader.metadata().file_metadata().key_value_metadata();
    let heads =
        metadata.and_then(|pairs| pairs.iter().find(|pair| pair.key == CHANNELS)?.value.as_deref());
    let heads: Vec<(Channel, Option<i64>, bool)> = serde_json::from_str(heads.unwrap_or_default())
        .map_err(|error| {
            Error::environment(format!("a series file does not describe its channels: {error}"))
        })?;
    let read = |(index, (channel, step, tagged))| {
        let group = reader.get_row_group(index)?;
        let rows = group.metadata().num_rows() as usize;
        let time = read_values::<Int64Type>(group.get_column_reader(0)?, rows, 0)?;
        let value = read_values::<DoubleType>(group.get_column_reader(1)?, rows, f64::NAN)?;
        let codes = if tagged {
            read_values::<Int64Type>(group.get_column_reader(2)?, rows, 0)?
        } else {
            Vec::new()
        };
        Ok((Series { channel, time, value }, step, codes))
    };
    heads.into_iter().enumerate().map(read).collect::<Result<_, _>>().map_err(failed)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Approval, Qualifier, Quantity};

    #[test]
    fn series_with_and_without_grades_share_a_file() {
        let series = |time: Vec<Stamp>, value| Series {
            channel: Channel::new("speed", Quantity::Speed),
            time,
            value,
        };
        let grade = Grade { approval: Approval::Definitive, qualifier: Qualifier::Doubtful };
        let parts = [
            Part {
                series: series(vec![600, -5, 600], vec![1.5, f64::NAN, 0.0]),
                grade: vec![],
                step: None,
            },
            Part { series: series(vec![], vec![]), grade: vec![], step: None },
            Part {
                series: series(vec![0, 1], vec![2.0, 3.0]),
                grade: vec![grade, Grade::default()],
                step: Some(600),
            },
        ];
        let read = Part::decode(Part::encode(&parts).unwrap().into()).unwrap();
        assert_eq!(format!("{read:?}"), format!("{parts:?}"));
    }
}
