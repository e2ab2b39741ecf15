//! `report/index.html`.

use alisio_model::Language;
use alisio_model::station::file_stem;
use alisio_model::tables::{DaySample, Station, Summary};
use alisio_stage::{Result, Unit};

use super::layout::{Block, Cell, Page};
use crate::words::Words;

pub(super) fn publish(language: &Language, unit: &mut Unit) -> Result {
    let words = Words(*language);
    let summaries = unit.read_by_station::<Summary>()?;
    let (mut rows, mut synthetic) = (Vec::new(), false);
    unit.each::<Station>(|input, stations| {
        let (Some(code), Some(station)) = (input.station, stations.first()) else { return };
        let summary = summaries.get(code).into_iter().flatten().find(|summary| {
            summary.sample == DaySample::All && Some(&summary.sensor) == station.sensor.as_ref()
        });
        synthetic |= station.synthetic;
        rows.push(vec![
            Cell { text: code.into(), link: Some(format!("stations/{}.html", file_stem(code))) },
            station.name.clone().unwrap_or_default().into(),
            station.valid_days.to_string().into(),
            words.number(summary.map(|summary| summary.mean), 2).into(),
            words.label("status", station.status).into(),
            station.reason.as_ref().map(|note| words.note(note)).unwrap_or_default().into(),
        ]);
    })?;
    let head = ["code", "name", "valid_days", "mean", "status", "reason"];
    let head = head.map(|column| words.label("column", column)).into();
    let blocks = vec![Block::Table { head, rows }];
    let page = Page { title: words.say("network.title").into(), root: "", synthetic, blocks };
    unit.publish("report/report.css", include_bytes!("../../assets/report.css"))?;
    unit.publish("report/index.html", page.render(words)?.as_bytes())
}
