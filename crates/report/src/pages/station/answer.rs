//! The top of a station's page: the figures that the reader came for, and what to beware of.

use std::collections::BTreeSet;

use alisio_model::Level;
use alisio_model::tables::{ReturnLevel, Status, Tail, Topic, Warning, WindPower};

use super::record::Record;
use super::summary::{recommended, thesis_level};
use crate::pages::digest::{Concern, Digest};
use crate::pages::layout::{Block, Card, Item};
use crate::pages::table::Table;
use crate::words::NO_FIGURE;

pub(super) fn blocks(record: &Record, digest: &Digest) -> Vec<Block> {
    let cards = [mean, level, power, span].map(|card| card(record, digest));
    let mut blocks = vec![Block::Cards { cards: cards.into() }];
    blocks.extend(levels(record));
    blocks.push(warnings(record, digest));
    blocks
}

fn mean(record: &Record, digest: &Digest) -> Card {
    let words = record.words;
    let detail = match digest.mean {
        None => words.say("card.no_speeds").to_owned(),
        Some(_) if digest.status == Status::Suspect => words.say("card.not_credible").to_owned(),
        Some(mean) => format!("{} km/h", words.number(mean * 3.6, 1)),
    };
    Card::new(words.say("card.mean"), words.number(digest.mean, 2), "m/s", detail)
}

fn level(record: &Record, digest: &Digest) -> Card {
    let words = record.words;
    let Some(level) = digest.level else {
        let why = match digest.status {
            Status::Analysed => record.why_no::<ReturnLevel>("extremes", None, "levels"),
            status => words.label("no_level", status),
        };
        return Card::new(words.say("card.no_level"), NO_FIGURE.into(), "", why);
    };
    let mut detail = words.sentence(&level.averaging.words());
    if level.lower.is_some() {
        let interval = words.interval(level.lower, level.upper, 1);
        detail = words.fill("card.interval", &[("averaging", &detail), ("interval", &interval)]);
    }
    Card::new(words.level_title(level.period_years), words.number(level.level, 1), "m/s", detail)
}

fn power(record: &Record, digest: &Digest) -> Card {
    let (words, title) = (record.words, record.words.say("card.power"));
    let Some(WindPower { power_class: Some(class), class_height, class_power_density, .. }) =
        record.power
    else {
        let reason = record.power.as_ref().and_then(|power| power.reason.as_ref());
        let why = record.why_no::<WindPower>("distributions", reason, "speeds");
        return Card::new(title, NO_FIGURE.into(), "", why);
    };
    let (density, height) = (words.power(class_power_density), words.short(class_height));
    let detail = match digest.status {
        Status::Suspect => words.say("card.not_credible").to_owned(),
        _ => words.fill("card.density", &[("density", &density), ("height", &height)]),
    };
    Card::new(title, class.to_string(), words.say("card.of_classes"), detail)
}

fn span(record: &Record, digest: &Digest) -> Card {
    let words = record.words;
    let detail = digest.span.map(|(first, last)| words.span(first, last)).unwrap_or_default();
    let series = record.sensors.iter().filter(|row| row.sensor == record.sensor);
    let (key, count) = match series.min_by_key(|row| row.level).map(|row| (row.level, row.readings))
    {
        Some((Level::Monthly, months)) => ("card.months", words.count(months)),
        Some((Level::Annual, years)) => ("card.years", words.count(years)),
        Some(_) => ("card.days", words.count(digest.valid_days)),
        None => ("card.days", NO_FIGURE.to_owned()),
    };
    Card::new(words.say(key), count, "", detail)
}

fn levels(record: &Record) -> Option<Block> {
    let words = record.words;
    let averaging = recommended(record, Tail::Max).next()?.averaging;
    let thesis = recommended(record, Tail::Max).any(|row| thesis_level(record, row).is_some());
    let columns =
        format!("period maximum interval minimum interval {}", if thesis { "thesis" } else { "" });
    let mut table = Table::new(words, "recommended", &columns).of(&words.note(&averaging.words()));
    for max in recommended(record, Tail::Max) {
        let min = recommended(record, Tail::Min).find(|min| min.period_years == max.period_years);
        let mut cells = vec![
            words.short(max.period_years),
            words.number(max.level, 1),
            words.interval(max.lower, max.upper, 1),
            words.number(min.and_then(|min| min.level), 2),
            words.interval(min.and_then(|min| min.lower), min.and_then(|min| min.upper), 2),
        ];
        cells.extend(thesis.then(|| words.number(thesis_level(record, max), 1)));
        table.row(cells.into_iter().map(Into::into).collect());
    }
    table.filled()
}

/// A warning, with its sensor in front where the station has several.
pub(super) fn worded(record: &Record, warning: &Warning) -> String {
    let text = record.words.note(&warning.message);
    match &warning.sensor {
        Some(sensor) if record.is_mast() || *sensor != record.sensor => {
            format!("{}: {text}", record.named(sensor))
        }
        _ => text,
    }
}

fn warnings(record: &Record, digest: &Digest) -> Block {
    let words = record.words;
    let status = words.label("status", digest.status);
    let mut items: Vec<Item> =
        digest.reason.iter().map(|why| Item::about(&status, why.clone())).collect();
    for (concern, text) in &digest.concerns {
        if matches!(concern, Concern::SensorDown | Concern::MuchFlagged) {
            items.push(Item::about(words.label("topic", Topic::Quality), text.clone()));
        }
    }
    // The other anemometers' figures are not on the page, so neither are the warnings about them.
    let shown = |warning: &&Warning| {
        warning.sensor.as_ref().is_none_or(|sensor| *sensor == record.sensor)
            || matches!(warning.topic, Topic::Inputs | Topic::Quality)
    };
    let mut warnings: Vec<&Warning> = record.warnings.iter().filter(shown).collect();
    warnings.sort_by_key(|warning| warning.topic != Topic::Extremes);
    let mut said = BTreeSet::from_iter(digest.reason.clone());
    for warning in warnings {
        if said.insert(worded(record, warning)) {
            items.push(Item::about(words.label("topic", warning.topic), worded(record, warning)));
        }
    }
    let alert = !items.is_empty();
    items.extend((!alert).then(|| Item::plain(words.say("warning.none").to_owned())));
    Block::Panel { title: words.say("warning.title"), items, alert }
}
