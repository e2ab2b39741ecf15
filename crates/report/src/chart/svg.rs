//! Writes SVG text. Looks are attributes, not classes, so that a saved chart needs no style sheet.

pub(crate) type Point = (f64, f64);

/// Breaks a line.
pub(crate) const GAP: Point = (f64::NAN, f64::NAN);

/// Where text sits against its position.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Anchor {
    Start,
    Middle,
    End,
}

pub(crate) const FONT_SIZE: f64 = 13.0;

/// About how wide a text is drawn.
pub(crate) fn text_width(text: &str) -> f64 {
    let ems = |letter: char| match letter {
        ' ' | '.' | ',' | ':' | '(' | ')' | 'i' | 'í' | 'j' | 'l' | 'f' | 't' | 'r' | 'I' => 0.29,
        'm' | 'w' | 'M' | 'W' | '%' => 0.86,
        'A'..='Z' => 0.7,
        _ => 0.56,
    };
    text.chars().map(ems).sum::<f64>() * FONT_SIZE
}

/// Where a mark leads, and its tooltip.
#[derive(Debug, Clone)]
pub(crate) struct Link {
    pub(crate) href: String,
    pub(crate) title: String,
}

#[derive(Debug, Default)]
pub(crate) struct Svg(String);

impl Svg {
    pub(crate) fn raw(&mut self, markup: &str) -> &mut Self {
        self.0.push_str(markup);
        self
    }

    pub(crate) fn escaped(&mut self, text: &str) -> &mut Self {
        for character in text.chars() {
            match character {
                '<' => self.0.push_str("&lt;"),
                '>' => self.0.push_str("&gt;"),
                '&' => self.0.push_str("&amp;"),
                '"' => self.0.push_str("&quot;"),
                // XML, as in a saved chart, has no way to write most control characters.
                control if control.is_control() => self.0.push(' '),
                other => self.0.push(other),
            }
        }
        self
    }

    /// Writes a number to one decimal.
    pub(crate) fn number(&mut self, value: f64) -> &mut Self {
        let tenths = (value.abs() * 10.0 + 0.5) as u32;
        if value < 0.0 && tenths > 0 {
            self.0.push('-');
        }
        self.0.push_str(itoa::Buffer::new().format(tenths / 10));
        if !tenths.is_multiple_of(10) {
            self.0.push('.');
            self.0.push(char::from(b'0' + (tenths % 10) as u8));
        }
        self
    }

    pub(crate) fn point(&mut self, (x, y): Point) -> &mut Self {
        self.number(x).raw(" ").number(y)
    }

    pub(crate) fn attribute(&mut self, name: &str, value: f64) -> &mut Self {
        self.raw(" ").raw(name).raw("=\"").number(value).raw("\"")
    }

    pub(crate) fn word(&mut self, name: &str, value: &str) -> &mut Self {
        self.raw(" ").raw(name).raw("=\"").raw(value).raw("\"")
    }

    /// Opens a link with a tooltip. `</a>` closes it.
    pub(crate) fn link(&mut self, link: &Link) -> &mut Self {
        self.raw("<a href=\"").escaped(&link.href).raw("\"><title>");
        self.escaped(&link.title).raw("</title>")
    }

    pub(crate) fn text(&mut self, (x, y): Point, anchor: Anchor, text: &str) {
        self.raw("<text").attribute("x", x).attribute("y", y).raw(match anchor {
            Anchor::Start => ">",
            Anchor::Middle => " text-anchor=\"middle\">",
            Anchor::End => " text-anchor=\"end\">",
        });
        self.escaped(text).raw("</text>");
    }

    /// One `<path>`, whose outline `draw` writes.
    pub(crate) fn path(&mut self, look: Look, draw: impl FnOnce(&mut Self)) {
        self.raw("<path");
        look.write(self);
        draw(self.raw(" d=\""));
        self.raw("\"/>");
    }

    /// Part of an outline: a line through the points, broken where one is not a number.
    pub(crate) fn through(&mut self, points: impl IntoIterator<Item = Point>) -> &mut Self {
        let mut joined = false;
        for point in points {
            let drawn = point.0.is_finite() && point.1.is_finite();
            if drawn && joined {
                self.raw("L").point(point);
            } else if drawn {
                // The tiny stroke shows a lone point as a dot.
                self.raw("M").point(point).raw("h.1");
            }
            joined = drawn;
        }
        self
    }

    /// Part of an outline: a rectangle between two corners.
    pub(crate) fn rectangle(&mut self, from: Point, to: Point) {
        if (from.0 + from.1 + to.0 + to.1).is_finite() {
            self.raw("M").point(from).raw("H").number(to.0).raw("V").number(to.1);
            self.raw("H").number(from.0).raw("z");
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn append(&mut self, other: &Self) -> &mut Self {
        self.raw(&other.0)
    }

    /// Wraps what was drawn in an `<svg>` of this size.
    pub(crate) fn document(&self, size: Point) -> String {
        let mut out = Self(String::with_capacity(self.0.len() + 256));
        out.raw("<svg viewBox=\"0 0 ").point(size).raw("\"").attribute("font-size", FONT_SIZE);
        out.raw(" font-family=\"Arial,Helvetica,sans-serif\" fill=\"#33404d\"");
        out.raw(" stroke-linejoin=\"round\">").append(self).raw("</svg>");
        out.0
    }
}

/// Colours from Okabe and Ito (2008), which colour-blind readers can tell apart, and greys.
pub(crate) mod ink {
    pub(crate) const BLUE: &str = "#0072b2";
    pub(crate) const VERMILION: &str = "#d55e00";
    pub(crate) const GREEN: &str = "#009e73";
    pub(crate) const ORANGE: &str = "#e69f00";
    pub(crate) const PURPLE: &str = "#cc79a7";
    pub(crate) const SKY: &str = "#56b4e9";
    pub(crate) const BLACK: &str = "#1c2630";
    pub(crate) const GREY: &str = "#7d8893";
    pub(crate) const GRID: &str = "#e3e8ec";
    pub(crate) const WHITE: &str = "#fff";

    /// The colour of one of several series.
    pub(crate) fn nth(index: usize) -> &'static str {
        [BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY, BLACK][index % 7]
    }
}

/// How a path is drawn: a colour and, for strokes and dots, a width.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Look {
    Line(&'static str, f64),
    Dashes(&'static str, f64),
    Dots(&'static str, f64),
    Fill(&'static str),
    /// A fill that lets what is under it show.
    Tint(&'static str),
    /// A fill, and the colour of its edge.
    Edged(&'static str, &'static str),
}

impl Look {
    fn write(self, svg: &mut Svg) {
        use Look::{Dashes, Dots, Edged, Fill, Line, Tint};
        match self {
            Fill(colour) | Tint(colour) | Edged(colour, _) => svg.word("fill", colour),
            Line(colour, width) | Dashes(colour, width) | Dots(colour, width) => {
                svg.word("fill", "none").word("stroke", colour).attribute("stroke-width", width)
            }
        };
        match self {
            Fill(_) => svg,
            Tint(_) => svg.word("fill-opacity", ".22"),
            Edged(_, edge) => svg.word("stroke", edge).word("stroke-width", ".8"),
            Dashes(..) => svg.word("stroke-dasharray", "6 4"),
            Line(..) | Dots(..) => svg.word("stroke-linecap", "round"),
        };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_breaks_at_a_gap_and_keeps_one_decimal() {
        let mut svg = Svg::default();
        svg.through([(0.04, -1.26), (2.0, 3.0), GAP, (4.0, 9.96)]);
        assert_eq!(svg.0, "M0 -1.3h.1L2 3M4 10h.1");
    }

    #[test]
    fn text_cannot_become_markup() {
        assert_eq!(Svg::default().escaped("<a b=\"&\">\0").0, "&lt;a b=&quot;&amp;&quot;&gt; ");
    }
}
