use crate::TableSpec;
use crate::label::labels;

pub(super) const BY_STATION: &[TableSpec] = &[];

labels! {
    /// Where a value comes from.
    pub enum Origin {
        /// It was measured.
        Observed = "observed",
        /// A month of a mast in which some days rest on readings filled from other heights.
        OtherHeights = "other_heights",
    }
}
