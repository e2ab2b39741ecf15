//! `series/STATION.parquet`: every reading, with its flag and its fill beside it.

use alisio_model::frame::{Column, ColumnSpec, ColumnType, Frame, Texts, Values};
use alisio_model::station::file_stem;
use alisio_model::tables::{Flag, Origin, Rule, rules_of};
use alisio_model::time::Stamp;
use alisio_model::{Channel, Fills, Readings, Series, Statistic};
use alisio_stage::{Result, Unit};

const fn measure(name: &'static str, doc: &'static str) -> ColumnSpec {
    let mut spec = ColumnSpec::new(name, ColumnType::Float, doc);
    spec.unit = "m/s, °, °C, hPa or %, by quantity";
    spec
}

const fn text(name: &'static str, doc: &'static str) -> ColumnSpec {
    ColumnSpec::new(name, ColumnType::Text, doc)
}

pub(crate) const COLUMNS: [ColumnSpec; 9] = [
    text("sensor", "The instrument, with `_max`, `_min` or `_sd` for those statistics."),
    ColumnSpec::new("time", ColumnType::Time, "The start of the interval, on the local clock."),
    measure("measured", "The value as read; null if it is missing."),
    text("flag", "The rule that rejected the reading; null when it passed."),
    measure("value", "The value to use: measured or filled, else null."),
    text("origin", "`observed`, or the method that filled the value."),
    text("quantity", "What the sensor measures."),
    text("statistic", "What the value says about its interval."),
    text("level", "Whether the values are readings, or daily, monthly or annual."),
];

pub(super) fn publish((): &(), unit: &mut Unit) -> Result {
    let frame = frame(unit.read()?, &unit.read()?, &unit.read()?);
    unit.publish(&format!("series/{}.parquet", file_stem(unit.station())), &frame.to_parquet()?)
}

fn frame(readings: Vec<Readings>, flags: &[Flag], fills: &[Fills]) -> Frame {
    let mut rows = Rows::with_capacity(readings.iter().map(|each| each.series.len()).sum());
    for Readings { series, .. } in readings {
        let fills = fills.iter().find(|fills| fills.series.channel.same_series(&series.channel));
        rows.add(&series, &rules_of(&series, flags), fills);
    }
    rows.into_frame()
}

#[derive(Default)]
struct Rows {
    channels: Vec<(Channel, usize)>,
    time: Vec<Option<Stamp>>,
    measured: Vec<f64>,
    flag: Vec<Option<Rule>>,
    value: Vec<f64>,
    origin: Vec<Option<Origin>>,
}

impl Rows {
    fn with_capacity(rows: usize) -> Self {
        Self {
            time: Vec::with_capacity(rows),
            measured: Vec::with_capacity(rows),
            value: Vec::with_capacity(rows),
            ..Self::default()
        }
    }

    fn add(&mut self, series: &Series, rules: &[Option<Rule>], fills: Option<&Fills>) {
        let before = self.time.len();
        let mut fills =
            fills.into_iter().flat_map(|fills| fills.series.points().zip(&fills.origin)).peekable();
        for ((time, measured), &rule) in series.points().zip(rules) {
            while let Some(((at, value), &origin)) = fills.next_if(|((at, _), _)| *at < time) {
                self.push(at, f64::NAN, None, Some((value, origin)));
            }
            let fill = fills.next_if(|((at, _), _)| *at == time);
            let observed =
                (rule.is_none() && measured.is_finite()).then_some((measured, Origin::Observed));
            let used = fill.map(|((_, value), &origin)| (value, origin)).or(observed);
            self.push(time, measured, rule, used);
        }
        for ((at, value), &origin) in fills {
            self.push(at, f64::NAN, None, Some((value, origin)));
        }
        self.channels.push((series.channel.clone(), self.time.len() - before));
    }

    #[inline]
    fn push(
        &mut self,
        time: Stamp,
        measured: f64,
        flag: Option<Rule>,
        used: Option<(f64, Origin)>,
    ) {
        self.time.push(Some(time));
        self.measured.push(measured);
        self.flag.push(flag);
        self.value.push(used.map_or(f64::NAN, |(value, _)| value));
        self.origin.push(used.map(|(_, origin)| origin));
    }

    fn into_frame(self) -> Frame {
        let by_channel = |name: fn(&Channel) -> String| {
            let mut texts = Texts::default();
            for (channel, rows) in &self.channels {
                texts.repeat(Some(&name(channel)), *rows);
            }
            Values::Text(texts)
        };
        let values = [
            by_channel(sensor_name),
            Values::Time(self.time),
            Values::Float(self.measured),
            runs(&self.flag, Rule::label),
            Values::Float(self.value),
            runs(&self.origin, Origin::label),
            by_channel(|channel| channel.quantity.to_string()),
            by_channel(|channel| channel.statistic.to_string()),
            by_channel(|channel| channel.level.to_string()),
        ];
        let columns = COLUMNS.into_iter().zip(values);
        Frame { columns: columns.map(|(spec, values)| Column { spec, values }).collect() }
    }
}

fn sensor_name(channel: &Channel) -> String {
    match channel.statistic {
        Statistic::Mean => channel.sensor.clone(),
        statistic => format!("{}_{statistic}", channel.sensor),
    }
}

fn runs<T: Copy + PartialEq>(cells: &[Option<T>], label: fn(T) -> &'static str) -> Values {
    let mut texts = Texts::default();
    for run in cells.chunk_by(PartialEq::eq) {
        texts.repeat(run[0].map(label), run.len());
    }
    Values::Text(texts)
}

#[cfg(test)]
mod tests {
    use alisio_model::frame::Value::{Float, Null, Text, Time};
    use alisio_model::time::date_time;
    use alisio_model::{Level, Quantity};

    use super::*;

    #[test]
    fn fills_lie_beside_flagged_readings_and_add_stamps_of_their_own() {
        let channel = Channel::new("top", Quantity::Speed);
        let series = |time: &[Stamp], value: &[f64]| Series {
            channel: channel.clone(),
            time: time.to_vec(),
            value: value.to_vec(),
        };
        let readings =
            Readings { series: series(&[0, 600, 1800], &[3.0, 99.0, f64::NAN]), grade: Vec::new() };
        let flag = Flag {
            sensor: "top".into(),
            start: date_time(600),
            end: date_time(600),
            rule: Rule::Range,
            count: 1,
            statistic: None,
            level: Level::Readings,
        };
        let fills = Fills {
            series: series(&[600, 1200, 2400], &[4.0, 5.0, 6.0]),
            origin: vec![Origin::OtherHeights; 3],
        };
        let frame = frame(vec![readings], &[flag], &[fills]);
        let rows: Vec<Vec<_>> = (0..frame.len())
            .map(|row| frame.columns[1..6].iter().map(|column| column.values.get(row)).collect())
            .collect();
        let filled = Text("other_heights");
        assert_eq!(
            rows,
            [
                [Time(0), Float(3.0), Null, Float(3.0), Text("observed")],
                [Time(600), Float(99.0), Text("range"), Float(4.0), filled],
                [Time(1200), Null, Null, Float(5.0), filled],
                [Time(1800), Null, Null, Null, Null],
                [Time(2400), Null, Null, Float(6.0), filled],
            ]
        );
    }
}
