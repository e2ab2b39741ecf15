//! A small kit of SVG charts.

mod axis;
mod svg;

pub(crate) use axis::{Axis, extent, round_step};
use svg::{Anchor, Svg, text_width};
pub(crate) use svg::{Look, Point, ink};

/// The size of a chart without its legend.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Size(pub(crate) f64, pub(crate) f64);

impl Size {
    /// Two fit side by side, and one on a phone.
    pub(crate) const HALF: Self = Self(460.0, 300.0);
    pub(crate) const WIDE: Self = Self(950.0, 300.0);
}

/// A finished chart.
#[derive(Debug)]
pub(crate) struct Drawing {
    pub(crate) svg: String,
    pub(crate) wide: bool,
}

/// Marks on two axes, with a legend below.
pub(crate) struct Chart {
    size: Size,
    x: Axis,
    y: Axis,
    top_left: Point,
    bottom_right: Point,
    svg: Svg,
    legend: Vec<(Look, String)>,
}

impl Chart {
    pub(crate) fn new(size: Size, x: Axis, y: Axis) -> Self {
        let widest = y.ticks.iter().map(|(_, label)| text_width(label)).fold(0.0, f64::max);
        let top_left = ((widest + 32.0).round(), 12.0);
        let bottom_right = (size.0 - 18.0, size.1 - 46.0);
        let (svg, legend) = (Svg::default(), Vec::new());
        let mut chart = Self { size, x, y, top_left, bottom_right, svg, legend };
        chart.draw_axes();
        chart
    }

    fn place(&self, (x, y): Point) -> Point {
        let ((left, top), (right, bottom)) = (self.top_left, self.bottom_right);
        (left + self.x.share(x) * (right - left), bottom - self.y.share(y) * (bottom - top))
    }

    fn draw_axes(&mut self) {
        let ((left, top), (right, bottom)) = (self.top_left, self.bottom_right);
        let (mut svg, mut grid, mut ticks) = (Svg::default(), Svg::default(), Svg::default());
        for (value, label) in &self.y.ticks {
            let y = self.place((self.x.low, *value)).1;
            grid.through([(left, y), (right, y)]);
            svg.text((left - 6.0, y + 4.5), Anchor::End, label);
        }
        for (value, label) in &self.x.ticks {
            let x = self.place((*value, self.y.low)).0;
            ticks.through([(x, bottom), (x, bottom + 4.0)]);
            let x = x.min(self.size.0 - text_width(label) / 2.0);
            svg.text((x, bottom + 18.0), Anchor::Middle, label);
        }
        ticks.through([(left, bottom), (right, bottom)]);
        svg.path(Look::Line(ink::GRID, 1.0), |path| _ = path.append(&grid));
        svg.path(Look::Line(ink::GREY, 1.0), |path| _ = path.append(&ticks));
        svg.text(((left + right) / 2.0, bottom + 38.0), Anchor::Middle, &self.x.title);
        svg.raw("<g transform=\"rotate(-90)\">");
        svg.text((-(top + bottom) / 2.0, 14.0), Anchor::Middle, &self.y.title);
        svg.raw("</g>");
        self.svg = svg;
    }

    /// A line through the points, broken where one is not a number.
    pub(crate) fn line(&mut self, look: Look, points: impl IntoIterator<Item = Point>) {
        let points: Vec<Point> = points.into_iter().map(|point| self.place(point)).collect();
        self.svg.path(look, |path| _ = path.through(points));
    }

    /// Rectangles between pairs of corners.
    pub(crate) fn boxes(&mut self, look: Look, corners: impl IntoIterator<Item = (Point, Point)>) {
        let placed = corners.into_iter().map(|(from, to)| (self.place(from), self.place(to)));
        let placed: Vec<_> = placed.collect();
        self.svg.path(look, |path| placed.iter().for_each(|&(a, b)| path.rectangle(a, b)));
    }

    /// Adds an entry to the legend.
    pub(crate) fn key(&mut self, look: Look, label: impl Into<String>) {
        self.legend.push((look, label.into()));
    }

    pub(crate) fn finish(mut self) -> Drawing {
        let (mut x, mut y) = (self.top_left.0, self.size.1 + 8.0);
        for (look, label) in &self.legend {
            let width = text_width(label) + 40.0;
            if x + width > self.size.0 + 12.0 {
                (x, y) = (self.top_left.0, y + 19.0);
            }
            self.svg.path(*look, |path| match look {
                Look::Fill(_) => path.rectangle((x + 4.0, y - 6.0), (x + 18.0, y + 6.0)),
                Look::Line(..) => _ = path.through([(x, y), (x + 18.0, y)]),
            });
            self.svg.text((x + 24.0, y + 4.5), Anchor::Start, label);
            x += width;
        }
        let height = if self.legend.is_empty() { self.size.1 } else { y + 12.0 };
        Drawing { svg: self.svg.document((self.size.0, height)), wide: self.size.0 > Size::HALF.0 }
    }
}
