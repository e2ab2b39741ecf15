//! What only a mast has: several heights to compare, fill from and carry up to a hub.

use std::collections::BTreeMap;

use alisio_model::Statistic;
use alisio_model::tables::{
    Daily, DailyCorrelation, HeightCandidate, HeightFilling, HeightPair, Shear, ShearProfile,
    TurbulenceBin, WindPower, WindRose,
};
use alisio_stage::Result;

use super::climate::roses;
use super::record::{Record, at, main_rows};
use crate::chart::{Chart, Look, Point, Size, ink};
use crate::pages::layout::Block;
use crate::pages::table::{Cell, Table, row};

super::reads!(
    DailyCorrelation,
    HeightCandidate,
    HeightFilling,
    HeightPair,
    TurbulenceBin,
    Shear,
    ShearProfile,
    WindRose
);

/// More lines than this cannot be told apart, and would make the page heavy.
const MOST_LINES: usize = 7;

pub(super) fn blocks(record: &Record) -> Result<Vec<Block>> {
    let fillings = record.unit.read::<HeightFilling>()?;
    let mut blocks = vec![cups(record, &fillings)?];
    blocks.extend(daily_means(record));
    blocks.extend(correlations(record)?);
    blocks.extend(fills(record, &fillings)?);
    blocks.extend([turbulence(record)?, shear(record)?]);
    blocks.push(filled_roses(record)?);
    Ok(blocks)
}

/// For the main anemometer or, if nothing of its rose was filled, the highest one that was.
fn filled_roses(record: &Record) -> Result<Block> {
    let mut rows = record.unit.read::<WindRose>()?;
    let mut sensors = [&record.sensor].into_iter().chain(record.cups.iter().map(|cup| &cup.sensor));
    let sensor = sensors.find(|sensor| rows.iter().any(|row| row.filled && row.sensor == **sensor));
    rows.retain(|row| Some(&row.sensor) == sensor);
    let roses = roses(record, &rows);
    let (Some(sensor), 2) = (sensor, roses.len()) else {
        return Ok(record.absent::<HeightFilling>("fill_heights", "filled_rose"));
    };
    let named = roses.into_iter().zip(["mast.before", "mast.after"]);
    let blocks = named.map(|(rose, key)| rose.of(sensor).of(record.words.say(key)).into());
    Ok(Block::Row { blocks: blocks.collect() })
}

fn cups(record: &Record, fillings: &[HeightFilling]) -> Result<Block> {
    let (words, powers) = (record.words, record.unit.read::<WindPower>()?);
    let columns = "sensor height readings filled mean power_density";
    let mut table = Table::new(words, "cups", columns).wide();
    for cup in &record.cups {
        let power = powers.iter().find(|row| row.sensor == cup.sensor);
        let filling = fillings
            .iter()
            .find(|row| (&row.sensor, row.statistic) == (&cup.sensor, Statistic::Mean));
        row!(table:
            Cell::text(&cup.sensor),
            words.number(cup.height, 1),
            words.count(cup.readings),
            words.count(filling.map_or(0, |row| row.filled)),
            words.number(power.map(|row| row.mean_speed), 2),
            words.power(power.and_then(|row| row.power_density)),
        )
        .chosen(cup.sensor == record.sensor);
    }
    Ok(table.into())
}

/// Named daily series, on one or two wide charts whose axis reaches down to `floor` at least.
fn timelines(
    record: &Record,
    name: &'static str,
    (axis, floor): (&str, f64),
    lines: &[(String, Vec<Point>)],
) -> Vec<Block> {
    let points = || lines.iter().flat_map(|(_, points)| points);
    let y = record.axis(axis, points().map(|point| point.1).chain([floor]));
    let chart = |lines: &[(String, Vec<Point>)]| {
        let mut chart = record.timeline(points().map(|point| point.0), y.clone());
        for (index, (key, points)) in lines.iter().enumerate() {
            chart.series(Look::Line(ink::nth(index), 1.0), points, 1.0).key(key);
        }
        record.figure(name, chart.finish()).into()
    };
    lines.chunks(MOST_LINES).take(2).map(chart).collect()
}

fn daily_means(record: &Record) -> Vec<Block> {
    let line = |sensor: &String| {
        let days = record.days.iter().chain(&record.other_days).filter(|day| day.sensor == *sensor);
        let points: Vec<Point> =
            days.filter_map(|day| Some((at(day.date), day.observed?))).collect();
        (!points.is_empty()).then(|| (record.named(sensor), points))
    };
    let lines: Vec<_> = record.cups.iter().filter_map(|cup| line(&cup.sensor)).collect();
    if lines.is_empty() {
        return vec![record.absent::<Daily>("means", "days")];
    }
    timelines(record, "heights", ("speed", 0.0), &lines)
}

/// Each cup against the next one down that it is compared with.
fn correlations(record: &Record) -> Result<Vec<Block>> {
    let mut pairs = BTreeMap::<(String, String), Vec<Point>>::new();
    for DailyCorrelation { sensor, reference, date, correlation, .. } in record.unit.read()? {
        pairs.entry((sensor, reference)).or_default().extend(correlation.map(|r| (at(date), r)));
    }
    let mut lines = Vec::new();
    for (index, cup) in record.cups.iter().enumerate() {
        lines.extend(record.cups[index + 1..].iter().find_map(|other| {
            let (a, b) = (cup.sensor.clone(), other.sensor.clone());
            let key = format!("{a} – {b}");
            Some((key, pairs.remove(&(a.clone(), b.clone())).or_else(|| pairs.remove(&(b, a)))?))
        }));
    }
    if lines.is_empty() {
        return Ok(vec![record.absent::<DailyCorrelation>("qc", "correlations")]);
    }
    Ok(timelines(record, "correlations", ("correlation", 0.7), &lines))
}

/// The two regressions, for the anemometer that needed most filling.
fn fills(record: &Record, fillings: &[HeightFilling]) -> Result<Vec<Block>> {
    let words = record.words;
    let mut pairs = record.unit.read::<HeightPair>()?;
    let paired = |row: &&HeightFilling| pairs.iter().any(|pair| pair.sensor == row.sensor);
    let means = fillings.iter().filter(|row| row.statistic == Statistic::Mean);
    let mut candidates = record.unit.read::<HeightCandidate>()?;
    let neediest = means.clone().filter(paired).max_by_key(|row| row.filled);
    let Some(sensor) =
        neediest.map(|row| &row.sensor).or(candidates.first().and(Some(&record.sensor)))
    else {
        let reason = means.filter_map(|row| row.reason.as_ref()).next();
        return Ok(vec![Block::absent(record.why_no::<HeightPair>(
            "fill_heights",
            reason,
            "regressions",
        ))]);
    };
    pairs.retain(|pair| pair.sensor == *sensor);
    candidates.retain(|row| row.sensor == *sensor && row.statistic == Statistic::Mean);

    let mut table =
        Table::new(words, "height_methods", "method rmse_speed bias filled_mean").of(sensor);
    for row in candidates {
        row!(table:
            Cell::text(words.label("origin", row.method)),
            words.number(row.rmse, 3),
            words.number(row.bias, 3),
            words.number(row.filled_mean, 2),
        )
        .chosen(row.chosen);
    }
    let mut blocks = Vec::new();
    if pairs.is_empty() {
        blocks.push(record.absent::<HeightPair>("fill_heights", "regressions"));
    } else {
        let speeds = || pairs.iter().flat_map(|pair| [pair.single, pair.multiple]);
        let (x, y) = (
            record.axis_from_zero("single", speeds()),
            record.axis_from_zero("multiple", speeds()),
        );
        let diagonal = [(0.0, 0.0), (x.high, x.high)];
        let mut chart = Chart::new(Size::HALF, x, y);
        chart.draw(Look::Dashes(ink::GREY, 1.0), diagonal).key(words.say("key.equal"));
        let points = pairs.iter().map(|pair| (pair.single, pair.multiple));
        chart.draw(Look::Dots(ink::BLUE, 3.0), points).key(words.say("key.readings"));
        blocks.push(record.figure("fills", chart.finish()).of(sensor).into());
    }
    blocks.extend(table.filled());
    Ok(blocks)
}

fn turbulence(record: &Record) -> Result<Block> {
    let (words, bins) = (record.words, main_rows!(record, TurbulenceBin));
    if bins.is_empty() {
        return Ok(record.absent::<TurbulenceBin>("fill_heights", "turbulence"));
    }
    let spread = |bin: &TurbulenceBin| {
        Some((
            bin.speed,
            100.0 * (bin.intensity - bin.sd?).max(0.0),
            100.0 * (bin.intensity + bin.sd?),
        ))
    };
    let x = record.axis_from_zero("speed", bins.iter().map(|bin| bin.speed));
    let tops = bins.iter().map(|bin| 100.0 * (bin.intensity + bin.sd.unwrap_or_default()));
    let mut chart = Chart::new(Size::HALF, x, record.axis_from_zero("intensity", tops));
    chart.band(Look::Tint(ink::BLUE), bins.iter().filter_map(spread)).key(words.say("key.spread"));
    let means = bins.iter().map(|bin| (bin.speed, 100.0 * bin.intensity));
    chart.draw(Look::Dots(ink::BLUE, 5.0), means).key(words.say("statistic.mean"));
    let curve = bins.iter().filter_map(|bin| Some((bin.speed, 100.0 * bin.fitted?)));
    chart.draw(Look::Line(ink::VERMILION, 1.8), curve).key("b₁ + b₂·exp(b₃·v)");
    Ok(record.figure("turbulence", chart.finish()).of(&record.sensor).into())
}

fn shear(record: &Record) -> Result<Block> {
    let (words, profile) = (record.words, record.unit.read::<ShearProfile>()?);
    let shear = record.unit.read::<Shear>()?.into_iter().find(|row| row.direction.is_none());
    let (Some(shear @ Shear { exponent: Some(exponent), .. }), Some(anchor)) =
        (&shear, profile.first())
    else {
        let reason = shear.as_ref().and_then(|shear| shear.reason.as_ref());
        return Ok(Block::absent(record.why_no::<Shear>("distributions", reason, "shear")));
    };
    let y = record
        .axis_from_zero("height", profile.iter().map(|row| row.height).chain([shear.hub_height]));
    let law = |height: f64| (anchor.fitted * (height / anchor.height).powf(*exponent), height);
    let curve: Vec<Point> = (1..=40).map(|step| law(y.high * f64::from(step) / 40.0)).collect();
    let x = record
        .axis("mean_speed", curve.iter().map(|at| at.0).chain(profile.iter().map(|row| row.speed)));
    let mut chart = Chart::new(Size::HALF, x, y);
    let key = words.fill("key.power_law", &[("exponent", &words.number(*exponent, 3))]);
    chart.draw(Look::Line(ink::VERMILION, 1.8), curve).key(key);
    let measured = profile.iter().map(|row| (row.speed, row.height));
    chart.draw(Look::Dots(ink::BLUE, 8.0), measured).key(words.say("key.measured"));
    chart.level(Look::Dashes(ink::GREY, 1.0), [shear.hub_height]).key(words.say("key.hub"));
    let caption = words.fill(
        "chart.shear.hub",
        &[
            ("height", &words.short(shear.hub_height)),
            ("speed", &words.number(shear.hub_speed, 2)),
            ("power", &words.power(shear.hub_power_density)),
        ],
    );
    Ok(record.figure("shear", chart.finish()).caption(caption).into())
}
