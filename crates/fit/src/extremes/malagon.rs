//! The procedure of Malagón (2020): laws fitted by L-moments to the outer days of a trimmed record.

use alisio_model::Note;
use alisio_model::tables::{
    Averaging, DailyFit, ExtremeEstimator, ExtremeLaw, ExtremesMethod, ReturnLevel, Tail,
};
use alisio_stats::laws::{Family, Law};
use alisio_stats::lmoments::LMoments;
use alisio_stats::moments::mean;
use alisio_stats::quantile::{Definition, sorted};

use super::ExtremesSettings;
use super::laws::{LAWS, sign, why};

const DAYS_A_YEAR: f64 = 365.24;
/// How many of [`LAWS`] the thesis compares.
const COMPARED: usize = 6;

/// The values from the mean of the nine kinds of quantile at `truncate` upwards.
fn outer(sorted: &[f64], truncate: f64) -> &[f64] {
    let quantiles: Vec<f64> =
        Definition::ALL.iter().filter_map(|kind| kind.of(sorted, truncate)).collect();
    let threshold = mean(&quantiles).unwrap_or_default();
    &sorted[sorted.partition_point(|&value| value < threshold)..]
}

fn level(law: &Law, period: f64, truncate: f64) -> f64 {
    law.quantile(1.0 - 1.0 / (period * DAYS_A_YEAR * (1.0 - truncate)))
}

/// The thesis's six laws fitted to all the ascending `speeds`, best first.
pub(super) fn ranking(sensor: &str, speeds: &[f64]) -> Vec<DailyFit> {
    let moments = LMoments::of(speeds);
    let row = |&(distribution, family): &(_, Family)| {
        let law = moments.and_then(|moments| family.fit(&moments));
        let rmse = law.ok().map(|law| law.probability_rmse(speeds));
        let reason = law.err().map(why);
        DailyFit { sensor: sensor.to_owned(), distribution, rank: None, rmse, reason }
    };
    let mut rows: Vec<DailyFit> = LAWS[..COMPARED].iter().map(row).collect();
    rows.sort_by(|a, b| misfit(a.rmse).total_cmp(&misfit(b.rmse)));
    for (row, rank) in rows.iter_mut().zip(1..) {
        row.rank = row.rmse.map(|_| rank);
    }
    rows
}

fn misfit(rmse: Option<f64>) -> f64 {
    rmse.unwrap_or(f64::INFINITY)
}

/// The levels of the ten laws and of the sample itself, each law's periods together.
pub(super) fn levels(
    sensor: &str,
    speeds: &[f64],
    tail: Tail,
    settings: &ExtremesSettings,
) -> Vec<ReturnLevel> {
    let truncate = settings.malagon2020.truncate;
    let values = sorted(speeds.iter().map(|speed| sign(tail) * speed));
    let sample = outer(&values, truncate);
    let moments = LMoments::of(sample);
    let row = |distribution, period_years, level: Result<f64, Note>, rmse| ReturnLevel {
        sensor: sensor.to_owned(),
        method: ExtremesMethod::Malagon2020,
        tail,
        distribution,
        period_years,
        level: level.as_ref().ok().map(|level| sign(tail) * level + 0.0),
        lower: None,
        upper: None,
        rmse,
        recommended: false,
        estimator: (distribution != ExtremeLaw::Empirical).then_some(ExtremeEstimator::LMoments),
        averaging: Averaging::DailyMean,
        reason: level.err(),
    };
    let mut rows = Vec::new();
    for (name, family) in LAWS {
        let law = moments.and_then(|moments| family.fit(&moments));
        let rmse = law.ok().map(|law| law.probability_rmse(sample));
        for &period in &settings.return_periods {
            let level = law.map(|law| level(&law, period, truncate)).map_err(why);
            rows.push(row(name, period, level, rmse));
        }
    }
    for &period in &settings.return_periods {
        let level = Definition::MedianUnbiased.of(&values, 1.0 - 1.0 / (period * DAYS_A_YEAR));
        let level = level.ok_or_else(|| Note::new("extremes_too_few"));
        rows.push(row(ExtremeLaw::Empirical, period, level, None));
    }
    rows
}

/// Marks the best fitting of the thesis's laws among one tail's rows, and names it. Where all of
/// them put the minima below zero, or ties leave nothing to fit, the sample's own extremes stand.
pub(super) fn recommend(rows: &mut [ReturnLevel]) -> ExtremeLaw {
    let possible = |law: &&[ReturnLevel]| law.iter().all(|row| row.level.is_some_and(|x| x >= 0.0));
    let laws = rows.chunk_by(|a, b| a.distribution == b.distribution).take(COMPARED);
    let best = laws.filter(possible).min_by(|a, b| misfit(a[0].rmse).total_cmp(&misfit(b[0].rmse)));
    let chosen = best.map_or(ExtremeLaw::Empirical, |law| law[0].distribution);
    rows.iter_mut().for_each(|row| row.recommended = row.distribution == chosen);
    chosen
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_270_printed_levels_follow_from_their_l_moments() {
        let table = include_str!("../../../../data/published/malagon-return-levels.csv");
        let mut checked = 0;
        for line in table.lines().skip(1) {
            let cells: Vec<&str> = line.split(',').collect();
            let number = |column: usize| cells[column].parse::<f64>().unwrap();
            let (_, family) = LAWS.iter().find(|(name, _)| name.label() == cells[2]).unwrap();
            let moments = LMoments { l1: number(8), l2: number(9), t3: number(10), t4: 0.0 };
            let (law, tail) = (family.fit(&moments).unwrap(), Tail::from_label(cells[1]).unwrap());
            for (period, column) in [5.0, 10.0, 20.0, 50.0, 100.0].into_iter().zip(3..) {
                let found = sign(tail) * level(&law, period, 0.7);
                assert!((found - number(column)).abs() <= 0.005, "{line}: {found}");
                checked += 1;
            }
        }
        assert_eq!(checked, 270);
    }

    #[test]
    fn ties_at_the_threshold_all_stay_in_the_sample() {
        let values = [0.1, 0.2, 0.3, 0.4, 0.5, 0.7, 0.7, 0.7, 0.7, 0.9];
        assert_eq!(outer(&values, 0.7), &values[5..]);
    }

    #[test]
    fn calm_days_give_minima_of_zero() {
        let settings = ExtremesSettings::default();
        let speeds: Vec<f64> = (-400..400).map(|day| f64::from(day.max(0)) / 100.0).collect();
        let mut rows = levels("speed", &speeds, Tail::Min, &settings);
        assert_eq!(recommend(&mut rows), ExtremeLaw::Empirical);
        let chosen: Vec<_> = rows.iter().filter(|row| row.recommended).map(|r| r.level).collect();
        assert_eq!(chosen, [Some(0.0); 5]);
    }
}
