//! Faults of the kinds that real archives hold.

use rand::RngExt;

use crate::Random;

/// Gives about one station in three a fault, chosen by its place in the archive.
pub(crate) fn plant(index: usize, speed: &mut [f64], random: &mut Random) {
    let length = speed.len();
    let start = random.random_range(length / 4..length / 2);
    match index % 18 {
        // Lone spikes and missing-value codes.
        1 => {
            for _ in 0..12 {
                speed[random.random_range(0..length)] += random.random_range(15.0..40.0);
                speed[random.random_range(0..length)] = 999.9;
            }
        }
        // A false plateau.
        2 => {
            let plateau = &mut speed[start..start + 24 * 6];
            plateau.iter_mut().for_each(|value| *value = 43.0 + 0.2 * *value);
        }
        // A logger that repeats one value.
        5 => speed[start..start + 24 * 12].fill(3.7),
        // Electrical noise.
        8 => speed[start..start + 24 * 20].fill_with(|| random.random_range(0.0..45.0)),
        // A seized cup.
        11 => speed[start..start + 24 * 30].fill(0.0),
        // A move to a more sheltered site, which leaves every reading credible.
        15 => speed[start..].iter_mut().for_each(|value| *value *= 0.7),
        // A whole record in the wrong scale.
        16 if index % 90 == 16 => speed.iter_mut().for_each(|value| *value *= 10.0),
        _ => {}
    }
}
