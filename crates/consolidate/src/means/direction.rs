//! A vane's days and months.

use std::collections::BTreeMap;

use alisio_model::tables::{DailyDirection, MonthlyDirection, Origin};
use alisio_model::{Level, Quantity, Series, Statistic};

use super::average::{daily_means, monthly_means};
use super::{Averaging, Record};

#[derive(Default)]
pub(super) struct Tables {
    pub(super) daily: Vec<DailyDirection>,
    pub(super) monthly: Vec<MonthlyDirection>,
}

impl Tables {
    pub(super) fn add(&mut self, record: &Record, hours: Option<&Series>, settings: &Averaging) {
        let given = record.given(Statistic::Mean, Level::Daily);
        let mut days: BTreeMap<_, _> =
            given.map(|(date, direction)| (date, (direction, None))).collect();
        let averaged = hours.into_iter().flat_map(|hours| daily_means(hours, settings.min_hours));
        days.extend(averaged.map(|(date, (direction, hours))| (date, (direction, Some(hours)))));

        let mut months: BTreeMap<_, _> = record.given(Statistic::Mean, Level::Monthly).collect();
        let directions = days.iter().map(|(date, (direction, _))| (*date, *direction));
        let averaged = monthly_means(Quantity::Direction, directions, settings.min_days_in_month);
        months.extend(averaged.into_iter().map(|(date, (direction, _))| (date, direction)));

        for (date, (direction, hours)) in days {
            self.daily.push(DailyDirection { sensor: record.sensor(), date, direction, hours });
        }
        for (date, direction) in months {
            self.monthly.push(MonthlyDirection {
                sensor: record.sensor(),
                date,
                direction,
                origin: Origin::Observed,
            });
        }
    }
}
