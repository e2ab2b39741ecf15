//! A year of ten-minute rows from a mast with cups at three heights.

use std::io::{self, Write};
use std::ops::Range;

use crate::Random;
use crate::weather::{Drift, HOURS, REGIONS, Weather, daily_cycle, date_of_hour, normal};

pub(crate) const HEADER: &str = "timestamp,\
    v1_60m_avg,v1_60m_max,v1_60m_min,v1_60m_std,v2_40m_avg,v2_40m_max,v2_40m_min,v2_40m_std,\
    v3_20m_avg,v3_20m_max,v3_20m_min,v3_20m_std,dir1_58m_avg,dir2_38m_avg,\
    temperature_2m,pressure_2m,humidity_2m";

const HEIGHTS: [f64; 3] = [60.0, 40.0, 20.0];
const DAYS: usize = 365;
/// The days on which a worn bearing halves the speed of the middle cup.
const FAILURE: Range<usize> = 250..285;
const CALM_FLOOR: f64 = 0.2;

/// The file and its number of rows.
pub(crate) fn file(weather: &Weather, random: &mut Random) -> io::Result<(Vec<u8>, usize)> {
    let first_hour = (HOURS / 24 - DAYS - 1) * 24;
    let (region, factors) = (&REGIONS[0], &weather.0[0][first_hour..]);
    let [mut gusts, mut veer, mut air] = [9.0, 30.0, 300.0].map(Drift::new);
    let mut text = format!("{HEADER}\n").into_bytes();
    let rows = DAYS * 144;
    for row in 0..rows {
        let (hour, part) = (row / 6, (row % 6) as f64 / 6.0);
        write!(text, "{} {:02}:{}0", date_of_hour(first_hour + hour), hour % 24, row % 6)?;
        let cycle = daily_cycle(hour as f64 + part);
        let factor = factors[hour] * (1.0 - part) + factors[hour + 1] * part;
        let top = (7.0 * factor * (1.0 + 0.2 * cycle) + 1.3 * gusts.next(random)).abs();
        for (cup, height) in HEIGHTS.into_iter().enumerate() {
            let worn = if cup == 1 && FAILURE.contains(&(hour / 24)) { 0.5 } else { 1.0 };
            let profile = (height / HEIGHTS[0]).powf(0.15 - 0.04 * cycle);
            let mean = (worn * top * profile + 0.1 * normal(random)).max(CALM_FLOOR);
            let sd = (0.15 + 0.1 * mean / profile) * (0.15 * normal(random)).exp();
            let max = mean + sd * (2.5 + 0.3 * normal(random)).max(1.0);
            let min = (mean - sd * (2.3 + 0.3 * normal(random)).max(1.0)).max(CALM_FLOOR);
            write!(text, ",{mean:.2},{max:.2},{min:.2},{sd:.2}")?;
        }
        let direction = region.prevailing + 12.0 * cycle + 22.0 * veer.next(random);
        for offset in [0.0, -3.0] {
            write!(text, ",{:.1}", (direction + offset + 2.0 * normal(random)).rem_euclid(360.0))?;
        }
        let air = air.next(random);
        let (temperature, pressure) = (28.0 + 4.0 * cycle + air, 1004.0 - cycle - 1.5 * air);
        let humidity = (72.0 - 14.0 * cycle - 3.0 * air).min(100.0);
        writeln!(text, ",{temperature:.1},{pressure:.1},{humidity:.0}")?;
    }
    Ok((text, rows))
}
