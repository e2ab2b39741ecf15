//! The keys below a chart.

use super::svg::{Anchor, Look, Svg, text_width};
use super::{Drawing, Size};

#[derive(Debug, Default)]
pub(super) struct Legend {
    pub(super) title: Option<String>,
    pub(super) keys: Vec<(Look, String)>,
}

impl Legend {
    /// Adds the keys below what was drawn, and closes the chart.
    pub(super) fn finish(&self, mut svg: Svg, size: Size) -> Drawing {
        let height = self.draw(&mut svg, size);
        Drawing { svg: svg.document((size.0, height)), wide: size.0 > Size::HALF.0 }
    }

    /// Draws the keys below an area of this size, wrapped into rows. Returns where they end.
    pub(super) fn draw(&self, svg: &mut Svg, size: Size) -> f64 {
        const LEFT: f64 = 8.0;
        const ROW: f64 = 19.0;
        let (mut x, mut y) = (LEFT, size.1 + 10.0);
        if let Some(title) = &self.title {
            svg.text((x, y + 4.5), Anchor::Start, title);
            x += if size.0 > Size::HALF.0 { text_width(title) + 12.0 } else { size.0 };
        }
        for (look, label) in &self.keys {
            let line = matches!(look, Look::Line(..) | Look::Dashes(..));
            let mark = if line { 18.0 } else { 12.0 };
            let width = mark + 5.0 + text_width(label);
            if x > LEFT && x + width > size.0 {
                (x, y) = (LEFT, y + ROW);
            }
            svg.path(*look, |path| match look {
                Look::Dots(..) => _ = path.through([(x + mark / 2.0, y)]),
                _ if line => _ = path.through([(x, y), (x + mark, y)]),
                _ => path.rectangle((x, y - 6.0), (x + mark, y + 6.0)),
            });
            svg.text((x + mark + 5.0, y + 4.5), Anchor::Start, label);
            x += width + 15.0;
        }
        if self.keys.is_empty() { size.1 } else { y + 12.0 }
    }
}
