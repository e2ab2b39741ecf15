//! What changed since the results published before.

use std::collections::BTreeMap;

use alisio_model::Note;
use alisio_model::tables::{
    Change, ChangeKind, Flag, ReturnLevel, Sensor, Snapshot, Standing, Station, Status, Tail,
};
use alisio_stage::{InvalidSetting, Result, Step, Unit};
use chrono::{NaiveDateTime, TimeDelta};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// What the report counts as a change since the previous results.
#[derive(Debug, Clone, Copy, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct ChangesSettings {
    /// A station has gone silent when its last reading is more than this many days behind the network's.
    pub silent_days: u16,
    /// A return level has moved when it differs by more than this, in per cent.
    pub level_percent: f64,
}

impl Default for ChangesSettings {
    fn default() -> Self {
        Self { silent_days: 3, level_percent: 1.0 }
    }
}

impl ChangesSettings {
    pub(crate) fn validate(&self) -> Result<(), InvalidSetting> {
        InvalidSetting::check(
            self.level_percent >= 0.0,
            "changes.level_percent",
            "must not be negative",
        )
    }
}

pub(super) fn steps(settings: ChangesSettings) -> [Step; 3] {
    [
        Step::per_station("standing", (), standing)
            .needs::<Station>()
            .reads::<Sensor>()
            .reads::<Flag>()
            .reads::<ReturnLevel>()
            .writes::<Standing>(),
        Step::network("snapshot", (), snapshot).reads::<Standing>().writes::<Snapshot>(),
        Step::network("changes", settings, changes).reads_previous::<Snapshot>().writes::<Change>(),
    ]
}

fn standing((): &(), unit: &mut Unit) -> Result {
    let Some(Station { status, valid_days, sensor, .. }) = unit.read_one()? else { return Ok(()) };
    let last = unit.read::<Sensor>()?.iter().map(|sensor| sensor.last).max();
    let flagged = unit.read::<Flag>()?.iter().map(|flag| flag.count).sum();
    let row =
        |period_years, level| Standing { status, valid_days, last, flagged, period_years, level };
    let mut rows: Vec<Standing> = (unit.read::<ReturnLevel>()?.iter())
        .filter(|level| {
            level.recommended && level.tail == Tail::Max && Some(&level.sensor) == sensor.as_ref()
        })
        .map(|level| row(Some(level.period_years), level.level))
        .collect();
    if rows.is_empty() {
        rows.push(row(None, None));
    }
    unit.write(&rows)
}

fn snapshot((): &(), unit: &mut Unit) -> Result {
    let mut rows = Vec::new();
    for (station, standings) in unit.read_by_station::<Standing>()? {
        for Standing { status, valid_days, last, flagged, period_years, level } in standings {
            rows.push(Snapshot {
                station: station.clone(),
                status,
                valid_days,
                last,
                flagged,
                period_years,
                level,
            });
        }
    }
    unit.write(&rows)
}

fn changes(settings: &ChangesSettings, unit: &mut Unit) -> Result {
    let nothing =
        |key| Change { station: None, kind: ChangeKind::Nothing, message: Note::new(key) };
    let mut changes = match unit.previous::<Snapshot>() {
        Some(before) => compare(&before, &unit.read::<Snapshot>()?, settings),
        None => vec![nothing("change_first")],
    };
    if changes.is_empty() {
        changes.push(nothing("change_none"));
    }
    unit.write(&changes)
}

struct Network<'a> {
    stations: BTreeMap<&'a str, &'a [Snapshot]>,
    /// A station whose last reading is before this is silent.
    recent: Option<NaiveDateTime>,
}

impl<'a> Network<'a> {
    fn new(rows: &'a [Snapshot], silent_days: u16) -> Self {
        let stations = rows
            .chunk_by(|a, b| a.station == b.station)
            .map(|rows| (rows[0].station.as_str(), rows));
        let latest = rows.iter().filter_map(|row| row.last).max();
        Self {
            stations: stations.collect(),
            recent: latest.map(|latest| latest - TimeDelta::days(silent_days.into())),
        }
    }
}

fn compare(before: &[Snapshot], now: &[Snapshot], settings: &ChangesSettings) -> Vec<Change> {
    let [before, now] = [before, now].map(|rows| Network::new(rows, settings.silent_days));
    let mut changes = Vec::new();
    let mut add = |station: &str, kind, message| {
        changes.push(Change { station: Some(station.to_owned()), kind, message })
    };
    for station in before.stations.keys().filter(|station| !now.stations.contains_key(*station)) {
        add(station, ChangeKind::Gone, Note::new("change_gone"));
    }
    for (station, rows) in &now.stations {
        let Some(old_rows) = before.stations.get(station) else {
            add(station, ChangeKind::New, Note::new("change_new").with("days", rows[0].valid_days));
            continue;
        };
        let (old, new) = (&old_rows[0], &rows[0]);
        if let Some(last) = new.last.filter(|_| new.last < now.recent && old.last >= before.recent)
        {
            add(station, ChangeKind::Silent, Note::new("change_silent").with("last", last.date()));
        }
        if old.status != new.status {
            add(
                station,
                ChangeKind::Status,
                Note::new("change_status")
                    .note("before", named(old.status))
                    .note("now", named(new.status)),
            );
        }
        if let Some(message) = largest_move(old_rows, rows, settings.level_percent) {
            add(station, ChangeKind::Level, message);
        }
        if new.flagged > old.flagged {
            add(
                station,
                ChangeKind::Flags,
                Note::new("change_flags").with("count", new.flagged - old.flagged),
            );
        }
        if new.valid_days != old.valid_days {
            let key = if new.valid_days > old.valid_days {
                "change_more_days"
            } else {
                "change_fewer_days"
            };
            add(
                station,
                ChangeKind::Days,
                Note::new(key).with("days", new.valid_days.abs_diff(old.valid_days)),
            );
        }
    }
    changes.sort_by_key(|change| change.kind);
    changes
}

fn named(status: Status) -> Note {
    Note::new(match status {
        Status::Analysed => "change_analysed",
        Status::Short => "change_short",
        Status::Suspect => "change_suspect",
        Status::Excluded => "change_excluded",
        Status::Failed => "change_failed",
    })
}

fn largest_move(before: &[Snapshot], now: &[Snapshot], percent: f64) -> Option<Note> {
    let moved = |new: &Snapshot| {
        let old = before.iter().find(|old| old.period_years == new.period_years)?.level?;
        Some((100.0 * (new.level? / old - 1.0).abs(), new.period_years?, old, new.level?))
    };
    let moves = now.iter().filter_map(moved).filter(|(size, ..)| *size > percent);
    let (_, period, old, new) = moves.max_by(|a, b| a.0.total_cmp(&b.0))?;
    Some(
        Note::new("change_level")
            .with("period", period)
            .number("before", old, 2)
            .number("now", new, 2),
    )
}

#[cfg(test)]
mod tests {
    use alisio_model::time::{DAY, date_time};

    use super::*;

    fn row(station: &str, day: usize, flagged: usize, level: f64) -> Snapshot {
        let last = Some(date_time(day as i64 * DAY));
        Snapshot {
            station: station.into(),
            status: Status::Analysed,
            valid_days: day,
            last,
            flagged,
            period_years: Some(50.0),
            level: Some(level),
        }
    }

    #[test]
    fn each_kind_of_change_is_told_once_and_the_pressing_come_first() {
        let before = [
            row("a", 10, 0, 8.0),
            row("b", 9, 0, 8.0),
            row("gone", 10, 0, 8.0),
            row("long dead", 1, 0, 8.0),
        ];
        let now = [
            row("a", 14, 6, 9.0),
            row("b", 9, 0, 8.05),
            row("long dead", 1, 0, 8.0),
            row("new", 14, 0, 8.0),
        ];
        let changes = compare(&before, &now, &ChangesSettings::default());
        let told: Vec<String> = changes
            .into_iter()
            .map(|change| format!("{}: {}", change.station.unwrap(), change.message))
            .collect();
        assert_eq!(
            told,
            [
                "gone: The station is no longer in the inputs.",
                "b: No reading since 1970-01-10, while other stations go on.",
                "a: The 50-year level moved from 8.00 to 9.00 m/s.",
                "a: Newly flagged readings: 6.",
                "new: New station, with 14 valid days.",
                "a: New valid days: 4.",
            ]
        );
    }
}
