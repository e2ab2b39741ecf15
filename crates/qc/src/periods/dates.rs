//! The dates of the analyst's file, which Excel rewrites in its own order on saving.

use chrono::{Datelike, NaiveDate, NaiveDateTime, NaiveTime, TimeDelta};

const DAY_FIRST: &str = "%d-%m-%Y";
const MONTH_FIRST: &str = "%m-%d-%Y";

/// The start of a date or a time, and how long it lasts.
type Moment = (NaiveDateTime, TimeDelta);

/// How a file writes the dates that do not start with the year.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Order {
    DayFirst,
    MonthFirst,
    /// Nothing tells, or the file has both.
    Unsettled,
}

impl Order {
    pub(super) fn of(dates: &[&str]) -> Self {
        let only = |this, other| {
            dates.iter().any(|text| moment(text, this).is_some() && moment(text, other).is_none())
        };
        match (only(DAY_FIRST, MONTH_FIRST), only(MONTH_FIRST, DAY_FIRST)) {
            (true, false) => Self::DayFirst,
            (false, true) => Self::MonthFirst,
            _ => Self::Unsettled,
        }
    }

    pub(super) fn read(self, text: &str) -> Result<Moment, String> {
        const ADVICE: &str = "Write it as 2021-03-31 or 2021-03-31 14:30";
        let (by_day, by_month) = (moment(text, DAY_FIRST), moment(text, MONTH_FIRST));
        let year_last = match self {
            Self::MonthFirst => by_month,
            Self::Unsettled if by_day != by_month => {
                return Err(format!(
                    "`{text}`: the file does not settle whether the day or the month comes first. {ADVICE}"
                ));
            }
            Self::DayFirst | Self::Unsettled => by_day,
        };
        year_last
            .or(moment(text, "%Y-%m-%d"))
            .ok_or_else(|| format!("`{text}` is not a date. {ADVICE}"))
    }
}

fn moment(text: &str, format: &str) -> Option<Moment> {
    let (date, time) = text.split_once([' ', 'T']).unwrap_or((text, ""));
    let date = NaiveDate::parse_from_str(&date.replace(['/', '.'], "-"), format).ok();
    let date = date.filter(|date| (1000..=9999).contains(&date.year()))?;
    if time.is_empty() {
        return Some((date.into(), TimeDelta::days(1)));
    }
    // Spanish writes "3:00 p. m.".
    let time = time.replace(|letter: char| letter == '.' || letter.is_whitespace(), "");
    let clocks = ["%H:%M:%S", "%H:%M", "%I:%M:%S%p", "%I:%M%p"];
    let time = clocks.iter().find_map(|clock| NaiveTime::parse_from_str(&time, clock).ok())?;
    Some((date.and_time(time), TimeDelta::seconds(1)))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn first_of(dates: &[&str]) -> Result<String, String> {
        Order::of(dates).read(dates[0]).map(|(start, _)| start.to_string())
    }

    #[test]
    fn one_telling_date_settles_the_whole_file() {
        for dates in [
            ["3/01/2018 15:00", "25/01/2018"],
            ["03.01.2018 3:00:00 p.\u{a0}m.", "25.01.2018"],
            ["1/3/2018 3:00 PM", "1/25/2018"],
            ["2018-01-03T15:00:00", "1/2/2018"],
        ] {
            assert_eq!(first_of(&dates).unwrap(), "2018-01-03 15:00:00", "{dates:?}");
        }
        assert_eq!(first_of(&["2/2/2018"]).unwrap(), "2018-02-02 00:00:00");
    }

    #[test]
    fn doubtful_dates_are_refused() {
        for dates in [&["3/1/2018", "4/1/2018"][..], &["25/1/2018", "1/25/2018"]] {
            assert!(first_of(dates).unwrap_err().contains("does not settle"), "{dates:?}");
        }
        for text in ["25/01/18", "31/02/2018", "2018-01-03 25:00", "43521"] {
            assert!(first_of(&[text]).unwrap_err().contains("is not a date"), "{text}");
        }
    }
}
