/// How far the data's owner has reviewed a value. A higher level wins a repeated stamp.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Approval {
    /// The file does not say.
    #[default]
    Unstated,
    /// DHIME's 900.
    Preliminary,
    /// DHIME's 1100.
    InReview,
    /// DHIME's 1200.
    Definitive,
}

/// What the data's owner says about a value.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Qualifier {
    /// Nothing against it.
    #[default]
    Measured,
    /// An estimate, not a measurement.
    Estimated,
    /// Doubtful, suspect or erroneous.
    Doubtful,
}

/// The source's own judgement of one value.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Grade {
    /// How far it was reviewed.
    pub approval: Approval,
    /// What was found.
    pub qualifier: Qualifier,
}

impl Grade {
    pub(crate) fn code(self) -> i64 {
        self.approval as i64 | (self.qualifier as i64) << 2
    }

    pub(crate) fn from_code(code: i64) -> Self {
        use Approval::{Definitive, InReview, Preliminary, Unstated};
        let approval = [Unstated, Preliminary, InReview, Definitive][(code & 3) as usize];
        let qualifier = match code >> 2 {
            0 => Qualifier::Measured,
            1 => Qualifier::Estimated,
            _ => Qualifier::Doubtful,
        };
        Self { approval, qualifier }
    }
}
