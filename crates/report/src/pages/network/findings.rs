//! What was found, in a few figures and sentences.

use alisio_model::tables::Status;
use alisio_stats::quantile::median;

use super::Network;
use crate::pages::digest::Digest;
use crate::pages::layout::{Block, Card, Item};
use crate::words::NO_FIGURE;

/// The lowest class that is usually worth developing for power.
const USEFUL_CLASS: u32 = 3;

pub(super) fn facts(network: &Network) -> Vec<String> {
    let (words, spans) =
        (network.words, network.stations.iter().filter_map(|station| station.span));
    let span = spans.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
    let stations = words.counted("network.stations", network.stations.len(), &[]);
    [stations].into_iter().chain(span.map(|(first, last)| words.span(first, last))).collect()
}

/// The lowest, the median and the highest of a figure, with the station that has the highest.
struct Spread<'a> {
    count: usize,
    low: f64,
    median: f64,
    high: f64,
    leader: &'a Digest,
}

fn spread<'a>(network: &'a Network, of: fn(&Digest) -> Option<f64>) -> Option<Spread<'a>> {
    let figures = network.credible().filter_map(|station| Some((of(station)?, station)));
    let (high, leader) = figures.clone().max_by(|a, b| a.0.total_cmp(&b.0))?;
    let mut values: Vec<f64> = figures.map(|(value, _)| value).collect();
    let low = values.iter().copied().fold(high, f64::min);
    Some(Spread { count: values.len(), low, median: median(&mut values)?, high, leader })
}

pub(super) fn blocks(network: &Network) -> Vec<Block> {
    let words = network.words;
    let means = spread(network, |station| station.mean);
    let levels = spread(network, |station| Some(station.level?.level));
    let powers = spread(network, |station| station.power_density);
    let analysed =
        network.stations.iter().filter(|station| station.status == Status::Analysed).count();
    let total = words.count(network.stations.len());

    let card = |title: String, spread: &Option<Spread>, unit, decimals| match spread {
        Some(Spread { count, median, .. }) => Card::new(
            title,
            words.number(*median, decimals),
            unit,
            words.counted("card.median", *count, &[]),
        ),
        None => Card::new(title, NO_FIGURE.into(), "", words.say("card.no_station").into()),
    };
    let level_title = network.headline().map(|level| words.level_title(level.period_years));
    let of_total = words.fill("card.of_total", &[("total", &total)]);
    let cards = vec![
        Card::new(words.say("card.analysed"), words.count(analysed), "", of_total),
        card(words.say("card.mean").into(), &means, "m/s", 2),
        card(level_title.unwrap_or_else(|| words.say("card.no_level").into()), &levels, "m/s", 1),
        card(words.say("card.power_density").into(), &powers, "W/m²", 1),
    ];

    let range = |key: &str, spread: Option<Spread>, more: &[(&str, &dyn std::fmt::Display)]| {
        let Spread { count, low, high, leader, .. } = spread?;
        let (low, high, leader) = (words.number(low, 1), words.number(high, 1), leader.title());
        Some(
            words.counted(
                key,
                count,
                &[&[("low", &low as _), ("high", &high as _), ("station", &leader as _)], more]
                    .concat(),
            ),
        )
    };
    let level = network.headline().and_then(|level| {
        let (years, averaging) =
            (words.short(level.period_years), words.note(&level.averaging.words()));
        range("found.levels", levels, &[("years", &years), ("averaging", &averaging)])
    });
    let unlike = (network.unlike > 0).then(|| words.counted("found.unlike", network.unlike, &[]));
    let sentences = [
        range("found.means", means, &[]),
        level,
        unlike,
        thesis(network),
        power(network),
        flagged(network),
    ];
    let items = sentences.into_iter().flatten().map(Item::plain).collect();
    vec![Block::Cards { cards }, Block::List { items }]
}

fn thesis(network: &Network) -> Option<String> {
    let ratio = |station: &Digest| Some(station.level?.thesis? / station.level?.level);
    let ratio = spread(network, ratio)?.median;
    let key = if ratio < 1.0 { "found.thesis_lower" } else { "found.thesis_higher" };
    let percent = network.words.number(100.0 * (ratio - 1.0).abs(), 0);
    Some(network.words.fill(key, &[("percent", &percent)]))
}

fn power(network: &Network) -> Option<String> {
    let classes = network.credible().filter_map(|station| station.power_class);
    classes.clone().next()?;
    Some(match classes.filter(|class| *class >= USEFUL_CLASS).count() {
        0 => network.words.fill("found.no_power", &[("class", &USEFUL_CLASS)]),
        useful => network.words.counted("found.power", useful, &[("class", &USEFUL_CLASS)]),
    })
}

fn flagged(network: &Network) -> Option<String> {
    let words = network.words;
    let sum = |of: fn(&Digest) -> usize| network.stations.iter().map(of).sum::<usize>();
    let (readings, flagged) = (sum(|station| station.readings), sum(|station| station.flagged));
    let share = words.percent(flagged as f64 / readings as f64);
    let (some, all) = (words.count(flagged), words.count(readings));
    (flagged > 0).then(|| {
        words.fill("found.flagged", &[("share", &share), ("flagged", &some), ("readings", &all)])
    })
}
