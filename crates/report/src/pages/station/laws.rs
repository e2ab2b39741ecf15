//! The laws fitted to the speeds, and the power in the wind.

use alisio_model::tables::{
    DistributionFit, FittedCurve, Frequency, SpeedLaw, WindPower, WindScale,
};
use alisio_stage::Result;

use super::record::{Record, main_rows};
use crate::chart::{Chart, Drawing, Look, Size, ink};
use crate::pages::layout::Block;
use crate::pages::table::{Cell, Table, row};

super::reads!(DistributionFit, FittedCurve, Frequency, WindScale);

pub(super) fn blocks(record: &Record) -> Result<Vec<Block>> {
    let words = record.words;
    let mut blocks = Vec::from_iter(record.power.as_ref().map(|row| power(record, row)));
    let fits = main_rows!(record, DistributionFit);
    let Some(sample) = fits.first().map(|fit| fit.sample) else {
        blocks.push(record.absent::<DistributionFit>("distributions", "speeds"));
        return Ok(blocks);
    };
    let (curves, mut classes) = (main_rows!(record, FittedCurve), main_rows!(record, Frequency));
    classes.retain(|class| class.sample == sample && class.month.is_none());
    let subject = words.label("sample", sample);
    if curves.is_empty() || fits.iter().all(|fit| fit.scale.is_none()) {
        let reason = fits.iter().find_map(|fit| fit.reason.as_ref());
        blocks.push(Block::absent(record.why_no::<FittedCurve>("distributions", reason, "fit")));
    } else {
        let selected = fits.iter().find(|fit| fit.selected).map(|fit| fit.distribution);
        let plots = Plots { record, curves: &curves, selected };
        blocks.push(record.figure("densities", plots.densities(&classes)).of(&subject).into());
        blocks.push(record.figure("qq", plots.quantiles()).of(&subject).into());
        blocks.push(fits_table(record, &fits).of(&subject).into());
    }
    blocks.extend(wind_scale(record)?);
    Ok(blocks)
}

fn power(record: &Record, power: &WindPower) -> Block {
    let words = record.words;
    let height = if power.height_assumed { "power.height_assumed" } else { "power.height" };
    let height = words.fill(height, &[("height", &words.short(power.height))]);
    let figures = words.fill(
        "power.figures",
        &[
            ("power", &words.power(power.power_density)),
            ("height", &height),
            ("density", &words.number(power.air_density, 3)),
            ("source", &words.label("density", power.density_source)),
            ("calms", &words.percent(power.calm_share)),
        ],
    );
    let uses = power.power_class.zip(power.uses.as_ref()).map(|(class, uses)| {
        words.fill("power.uses", &[("class", &class), ("uses", &words.note(uses))])
    });
    let notes = uses.into_iter().chain(power.reason.iter().map(|note| words.note(note)));
    let figures = power.power_density.map(|_| figures);
    Block::text(figures.into_iter().chain(notes).collect::<Vec<_>>().join(" "))
}

struct Plots<'a, 'host> {
    record: &'a Record<'a, 'host>,
    curves: &'a [FittedCurve],
    selected: Option<SpeedLaw>,
}

impl Plots<'_, '_> {
    /// Draws a line for each law, the selected one last and heaviest.
    fn lines(&self, chart: &mut Chart, point: fn(&FittedCurve, SpeedLaw) -> Option<(f64, f64)>) {
        let words = self.record.words;
        let others = SpeedLaw::ALL.iter().copied().filter(|law| Some(*law) != self.selected);
        for law in others.chain(self.selected) {
            let (colour, name) = (ink::nth(law as usize), words.label("speed_law", law));
            let points = self.curves.iter().filter_map(|row| point(row, law));
            if Some(law) == self.selected {
                let key = words.fill("key.selected", &[("law", &name)]);
                chart.draw(Look::Line(ink::BLACK, 2.4), points).key(key);
            } else {
                chart.draw(Look::Line(colour, 1.3), points).key(name);
            }
        }
    }

    fn densities(&self, classes: &[Frequency]) -> Drawing {
        let record = self.record;
        let height = |class: &Frequency| class.share / (class.upper - class.lower);
        // A density can be unbounded at its location, so the data and the selected law set the scale.
        let tallest = classes.iter().map(height).fold(0.0, f64::max);
        let chosen =
            self.curves.iter().filter_map(|row| row.density_and_quantile(self.selected?).0);
        let heights = chosen.map(|density| density.min(1.6 * tallest)).chain([1.05 * tallest]);
        // The last thousandth of a long tail would squeeze the body into a corner.
        let body = classes.iter().filter(|class| class.cumulative - class.share < 0.999);
        let x = record.axis_from_zero("speed", body.map(|class| class.upper));
        let mut chart = Chart::new(Size::HALF, x, record.axis_from_zero("density", heights));
        let bars = classes.iter().map(|class| ((class.lower, 0.0), (class.upper, height(class))));
        chart.boxes(Look::Edged("#e4e9ed", "#b4bec7"), bars).key(record.words.say("key.measured"));
        self.lines(&mut chart, |row, law| Some((row.speed, row.density_and_quantile(law).0?)));
        chart.finish()
    }

    fn quantiles(&self) -> Drawing {
        let record = self.record;
        let speeds = || self.curves.iter().map(|row| row.speed);
        let x = record.axis_from_zero("measured_quantile", speeds());
        let end = x.high;
        let mut chart =
            Chart::new(Size::HALF, x, record.axis_from_zero("fitted_quantile", speeds()));
        let diagonal = [(0.0, 0.0), (end, end)];
        chart.draw(Look::Dashes(ink::GREY, 1.2), diagonal).key(record.words.say("key.perfect"));
        self.lines(&mut chart, |row, law| Some((row.speed, row.density_and_quantile(law).1?)));
        chart.finish()
    }
}

fn fits_table(record: &Record, fits: &[DistributionFit]) -> Table {
    let words = record.words;
    let columns = "law shape scale location calms r2 ks power_density power_error";
    let mut table = Table::new(words, "laws", columns).wide();
    let mut notes = vec![words.say("table.laws.about").to_owned()];
    for fit in fits {
        let name = words.label("speed_law", fit.distribution);
        let parts = |first: Option<f64>, second: Option<f64>| match second {
            Some(_) => format!("{} | {}", words.number(first, 2), words.number(second, 2)),
            None => words.number(first, 2),
        };
        row!(table:
            Cell::text(name),
            parts(fit.shape, fit.shape_2),
            parts(fit.scale, fit.scale_2),
            words.number(fit.location, 2),
            words.number(fit.calm_share.map(|share| 100.0 * share), 1),
            words.number(fit.r2, 3),
            words.number(fit.ks, 3),
            words.power(fit.power_density),
            words.number(fit.power_error, 1),
        )
        .chosen(fit.selected);
        let percent = fit.weight.map(|weight| words.percent(weight));
        notes.extend(percent.map(|share| words.fill("table.laws.weight", &[("share", &share)])));
    }
    for alike in fits.chunk_by(|a, b| a.reason == b.reason) {
        let Some(reason) = &alike[0].reason else { continue };
        let names: Vec<_> =
            alike.iter().map(|fit| words.label("speed_law", fit.distribution)).collect();
        notes.push(format!("{}: {}", names.join(", "), words.note(reason)));
    }
    table.caption(notes.join(" "))
}

fn wind_scale(record: &Record) -> Result<Option<Block>> {
    let (words, steps) = (record.words, main_rows!(record, WindScale));
    let Some(sample) = steps.first().map(|step| step.sample) else { return Ok(None) };
    let mut table =
        Table::new(words, "scale", "force speed share").of(&words.label("sample", sample));
    for step in steps.iter().filter(|step| step.sample == sample) {
        let speeds = match step.upper {
            Some(_) => words.interval(Some(step.lower), step.upper, 1),
            None => format!("≥ {}", words.number(step.lower, 1)),
        };
        row!(table: Cell::text(words.label("force", step.force)), speeds, words.percent(step.share));
    }
    Ok(table.filled().map(|table| Block::fold(words.say("fold.scale"), vec![table])))
}
