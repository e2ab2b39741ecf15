//! One strip of coloured months for each station.

use alisio_model::time::{day_of_date, month_start};

use super::svg::{Anchor, Svg};
use super::{Axis, Classes, Drawing, Link, Look, Size, ink};
use crate::words::Words;

const LEFT: f64 = 250.0;
const RIGHT: f64 = Size::WIDE.0 - 20.0;
const ROW: f64 = 13.0;
/// The dates are repeated this often, so that some are in view however far the chart is scrolled.
const ROWS_PER_AXIS: usize = 30;
const LONGEST_LABEL: usize = 33;

pub(crate) struct Strip<'a> {
    pub(crate) link: Link,
    /// The month number of the first value.
    pub(crate) first: i32,
    /// One for each month; 0 is left blank.
    pub(crate) values: &'a [u8],
}

pub(crate) fn draw(words: Words, strips: &[Strip], classes: &Classes) -> Drawing {
    let day = |month: i32| f64::from(day_of_date(month_start(month)));
    let ends = |strip: &Strip| [strip.first, strip.first + strip.values.len() as i32].map(day);
    let axis = Axis::dates(words, strips.iter().flat_map(ends), 10);
    let place = |day: f64| LEFT + axis.share(day) * (RIGHT - LEFT);

    let (mut svg, mut labels, mut grid) = (Svg::default(), Svg::default(), Svg::default());
    let mut outlines: Vec<Svg> = classes.keys().map(|_| Svg::default()).collect();
    // The legend goes on top, where it is seen before scrolling.
    let mut y = classes.legend(Look::Fill).draw(&mut svg, Size(Size::WIDE.0, 4.0));
    for block in strips.chunks(ROWS_PER_AXIS) {
        y += 24.0;
        for (tick, label) in &axis.ticks {
            svg.text((place(*tick), y - 6.0), Anchor::Middle, label);
            grid.through([(place(*tick), y - 2.0), (place(*tick), y + ROW * block.len() as f64)]);
        }
        for strip in block {
            labels.link(&strip.link).text(
                (LEFT - 8.0, y + 10.0),
                Anchor::End,
                &cut(&strip.link.title),
            );
            labels.raw("</a>");
            grid.through([(LEFT - 4.0, y + ROW / 2.0), (place(day(strip.first)), y + ROW / 2.0)]);
            let class = |value: &u8| (*value > 0).then(|| classes.of(f64::from(*value)));
            let mut month = strip.first;
            for run in strip.values.chunk_by(|a, b| class(a) == class(b)) {
                let from = place(day(month));
                month += run.len() as i32;
                if let Some(class) = class(&run[0]) {
                    outlines[class].rectangle((from, y + 1.0), (place(day(month)), y + ROW - 1.0));
                }
            }
            y += ROW;
        }
    }
    svg.path(Look::Line(ink::GRID, 1.0), |path| _ = path.append(&grid));
    for ((colour, _), outline) in classes.keys().zip(&outlines) {
        svg.path(Look::Fill(colour), |path| _ = path.append(outline));
    }
    svg.raw("<g font-size=\"10.5\">").append(&labels).raw("</g>");
    Drawing { svg: svg.document((Size::WIDE.0, y + 6.0)), wide: true }
}

/// Shortens a label in the middle, so that the code at its end stays.
fn cut(label: &str) -> String {
    let letters: Vec<char> = label.chars().collect();
    if letters.len() <= LONGEST_LABEL {
        return label.to_owned();
    }
    let (start, end) = (&letters[..LONGEST_LABEL - 14], &letters[letters.len() - 13..]);
    start.iter().chain(&['…']).chain(end).collect()
}
