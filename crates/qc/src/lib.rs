//! Quality control: flags the readings that are not wind.
