//! The rules that compare a mast's sensors with each other.

mod correlation;
mod icing;
pub(crate) mod published;
mod ratio;

use alisio_model::Quantity;
use alisio_model::tables::DailyCorrelation;
use alisio_model::time::Stamp;

use crate::settings::QcSettings;
use crate::track::Track;

pub(crate) fn apply(tracks: &mut [Track], settings: &QcSettings) -> Vec<DailyCorrelation> {
    let mut correlations = Vec::new();
    icing::flag(tracks, settings);
    if let Some(mut mast) = Mast::of(tracks) {
        correlations = correlation::table(&mast, tracks);
        if settings.ratio.enabled {
            ratio::flag(&mast, tracks, &settings.ratio);
            mast.refresh(tracks);
        }
        if settings.correlation.enabled {
            correlation::flag(&mast, tracks, &settings.correlation);
        }
    }
    icing::explain(tracks, &settings.icing);
    correlations
}

struct Cup {
    /// Its place among the station's tracks.
    track: usize,
    height: Option<f64>,
    /// At each of the mast's stamps; NaN if missing or flagged.
    speed: Vec<f64>,
}

/// The cups that share a time step, highest first, on one time axis.
struct Mast {
    time: Vec<Stamp>,
    step: i64,
    cups: Vec<Cup>,
}

impl Mast {
    /// None with fewer than two cups.
    fn of(tracks: &[Track]) -> Option<Self> {
        let cups = || tracks.iter().enumerate().filter(|(_, track)| track.reads(Quantity::Speed));
        let sharing = |step: i64| cups().filter(move |(_, track)| track.step == step);
        let step = cups().map(|(_, track)| track.step).max_by_key(|&step| sharing(step).count())?;
        sharing(step).nth(1)?;
        let mut time = Vec::new();
        for (_, track) in sharing(step) {
            if time != track.time {
                time.extend_from_slice(track.time);
                time.sort();
                time.dedup();
            }
        }
        let cup = |(index, track): (usize, &Track)| Cup {
            track: index,
            height: track.channel.height,
            speed: track.at(&time),
        };
        let mut cups: Vec<Cup> = sharing(step).map(cup).collect();
        cups.sort_by(|a, b| b.height.unwrap_or(0.0).total_cmp(&a.height.unwrap_or(0.0)));
        Some(Self { time, step, cups })
    }

    /// Forgets the readings flagged since.
    fn refresh(&mut self, tracks: &[Track]) {
        for cup in &mut self.cups {
            cup.speed = tracks[cup.track].at(&self.time);
        }
    }

    /// The other cups, the nearest in height first.
    fn references(&self, cup: &Cup) -> Vec<&Cup> {
        let distance = |other: &Cup| cup.above(other).map_or(f64::MAX, f64::abs);
        let mut others: Vec<&Cup> = self.cups.iter().filter(|c| c.track != cup.track).collect();
        others.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
        others
    }
}

impl Cup {
    /// The logarithm of its height over another's.
    fn above(&self, other: &Self) -> Option<f64> {
        Some((self.height? / other.height?).ln()).filter(|log| log.is_finite())
    }

    /// Both cups' speeds at the stamps among `readings` where both have one.
    fn paired(&self, other: &Self, readings: std::ops::Range<usize>) -> (Vec<f64>, Vec<f64>) {
        let pairs = readings.map(|i| (self.speed[i], other.speed[i]));
        pairs.filter(|(own, theirs)| own.is_finite() && theirs.is_finite()).unzip()
    }
}
