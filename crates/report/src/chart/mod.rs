//! A small kit of SVG charts.

mod axis;
mod classes;
mod legend;
pub(crate) mod map;
pub(crate) mod outline;
mod plot;
pub(crate) mod rose;
pub(crate) mod strips;
mod svg;
mod thin;

pub(crate) use axis::{Axis, extent, round_step};
pub(crate) use classes::Classes;
pub(crate) use plot::Chart;
pub(crate) use svg::{GAP, Link, Look, Point, ink};

/// The width and height of a chart, without its legend.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Size(pub(crate) f64, pub(crate) f64);

impl Size {
    /// Two fit side by side, and one on a phone.
    pub(crate) const HALF: Self = Self(460.0, 290.0);
    pub(crate) const WIDE: Self = Self(960.0, 290.0);
}

/// A finished chart.
#[derive(Debug)]
pub(crate) struct Drawing {
    pub(crate) svg: String,
    pub(crate) wide: bool,
}
