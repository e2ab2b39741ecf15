/// Equal sectors of the compass, the first centred on north.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Sectors(pub(crate) usize);

impl Sectors {
    pub(crate) fn count(self) -> usize {
        self.0
    }

    pub(crate) fn of(self, direction: f64) -> usize {
        (direction.rem_euclid(360.0) * self.0 as f64 / 360.0 + 0.5) as usize % self.0
    }

    pub(crate) fn centre(self, sector: usize) -> f64 {
        360.0 * sector as f64 / self.0 as f64
    }
}
