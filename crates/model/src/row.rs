//! Typed rows over [`Frame`]s.

use alisio_stage::{Error, Kind, Result};
use chrono::{NaiveDate, NaiveDateTime};

use crate::frame::{Column, ColumnSpec, ColumnType, Frame, Value, Values};
use crate::time;

/// A type that can be a field of a [`Row`].
pub trait Cell: Sized {
    /// The column that holds it.
    const TYPE: ColumnType;
    /// The values it can take, if it is an enum.
    const LABELS: &'static [&'static str] = &[];
    /// Appends it to a column of [`Cell::TYPE`].
    fn put(&self, column: &mut Values);
    /// Reads it back; none if the value does not fit.
    fn get(value: Value) -> Option<Self>;
}

impl<T: Cell> Cell for Option<T> {
    const TYPE: ColumnType = T::TYPE;
    const LABELS: &'static [&'static str] = T::LABELS;

    fn put(&self, column: &mut Values) {
        match self {
            Some(value) => value.put(column),
            None => column.push(Value::Null),
        }
    }

    fn get(value: Value) -> Option<Self> {
        if value == Value::Null { Some(None) } else { T::get(value).map(Some) }
    }
}

macro_rules! cell {
    ($type:ty, $variant:ident, |$own:ident| $put:expr, |$stored:ident| $get:expr) => {
        impl Cell for $type {
            const TYPE: ColumnType = ColumnType::$variant;

            fn put(&self, column: &mut Values) {
                let $own = self;
                column.push(Value::$variant($put));
            }

            fn get(value: Value) -> Option<Self> {
                if let Value::$variant($stored) = value { $get } else { None }
            }
        }
    };
}

cell!(String, Text, |text| text, |text| Some(text.to_owned()));
cell!(bool, Bool, |flag| *flag, |flag| Some(flag));
cell!(i32, Integer, |n| i64::from(*n), |n| n.try_into().ok());
cell!(u32, Integer, |n| i64::from(*n), |n| n.try_into().ok());
cell!(usize, Integer, |n| *n as i64, |n| n.try_into().ok());
cell!(NaiveDate, Date, |date| time::day_of_date(*date), |day| Some(time::date_of_day(day)));
cell!(NaiveDateTime, Time, |at| time::stamp_of(*at), |stamp| Some(time::date_time(stamp)));

/// A number that is not finite is stored as null, and comes back as NaN.
impl Cell for f64 {
    const TYPE: ColumnType = ColumnType::Float;

    fn put(&self, column: &mut Values) {
        column.push(Value::Float(*self));
    }

    fn get(value: Value) -> Option<Self> {
        match value {
            Value::Float(number) => Some(number),
            Value::Null => Some(f64::NAN),
            _ => None,
        }
    }
}

/// A table's name, meaning and columns.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct TableSpec {
    /// Its name in the cache and under `tables/`.
    pub kind: Kind,
    /// What one row is.
    pub doc: &'static str,
    /// Its columns, without the station or path that publishing puts in front.
    pub columns: &'static [ColumnSpec],
}

impl TableSpec {
    /// The table with no rows.
    pub fn empty(&self) -> Frame {
        let empty = |spec: &ColumnSpec| Column { spec: *spec, values: Values::new(spec.kind) };
        Frame { columns: self.columns.iter().map(empty).collect() }
    }

    /// Reads a file of this table without knowing its row type.
    pub fn decode(&self, file: bytes::Bytes) -> Result<Frame> {
        let mut frame = self.empty();
        frame.append_parquet(file)?;
        Ok(frame)
    }
}

/// One row of a table. The station is not a field: each file belongs to one station.
pub trait Row: Sized {
    /// The table's description.
    const SPEC: TableSpec;
    /// Turns rows into columns.
    fn to_frame(rows: &[Self]) -> Frame;
    /// Turns columns, in the order of [`Row::SPEC`], into rows.
    fn from_frame(frame: &Frame) -> Result<Vec<Self>>;
}

pub(crate) fn take<T: Cell>(column: Option<&Column>, row: usize) -> Result<T> {
    let column = column.ok_or_else(|| Error::data("the table has too few columns"))?;
    T::get(column.values.get(row)).ok_or_else(|| {
        Error::data(format!("row {row} of column {} has the wrong kind of value", column.spec.name))
    })
}

/// Declares a table: its row type, its schema and its entry in the data dictionary.
///
/// A field is written `name: Type,` or `name: Type => "unit",`. Put `accumulating` after the
/// table's name if many nodes add to it.
macro_rules! table {
    (@kind $table:literal) => { alisio_stage::Kind::new($table) };
    (@kind $table:literal accumulating) => { alisio_stage::Kind::accumulating($table) };
    (
        $(#[doc = $doc:literal])+
        pub struct $name:ident in $table:literal $($mode:ident)? {
            $($(#[doc = $field_doc:literal])+ $field:ident: $type:ty $(=> $unit:literal)?,)+
        }
    ) => {
        $(#[doc = $doc])+
        #[derive(Debug, Clone, PartialEq)]
        pub struct $name {
            $($(#[doc = $field_doc])+ pub $field: $type,)+
        }

        impl $crate::Row for $name {
            const SPEC: $crate::TableSpec = $crate::TableSpec {
                kind: $crate::row::table!(@kind $table $($mode)?),
                doc: concat!($($doc),+).trim_ascii(),
                columns: &[$($crate::frame::ColumnSpec {
                    name: stringify!($field),
                    kind: <$type as $crate::Cell>::TYPE,
                    unit: concat!($($unit)?),
                    doc: concat!($($field_doc),+).trim_ascii(),
                    labels: <$type as $crate::Cell>::LABELS,
                },)+],
            };

            fn to_frame(rows: &[Self]) -> $crate::frame::Frame {
                let mut frame = Self::SPEC.empty();
                for row in rows {
                    let mut columns = frame.columns.iter_mut();
                    $(if let Some(column) = columns.next() {
                        $crate::Cell::put(&row.$field, &mut column.values);
                    })+
                }
                frame
            }

            fn from_frame(frame: &$crate::frame::Frame) -> alisio_stage::Result<Vec<Self>> {
                (0..frame.len())
                    .map(|row| {
                        let mut columns = frame.columns.iter();
                        Ok(Self { $($field: $crate::row::take(columns.next(), row)?,)+ })
                    })
                    .collect()
            }
        }

        impl alisio_stage::Artifact for $name {
            const KIND: alisio_stage::Kind = <Self as $crate::Row>::SPEC.kind;

            fn encode(rows: &[Self]) -> alisio_stage::Result<Vec<u8>> {
                <Self as $crate::Row>::to_frame(rows).to_parquet()
            }

            fn decode(file: bytes::Bytes) -> alisio_stage::Result<Vec<Self>> {
                $crate::Row::from_frame(&<Self as $crate::Row>::SPEC.decode(file)?)
            }
        }
    };
}

pub(crate) use table;
