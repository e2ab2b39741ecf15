//! What a page is made of, and its rendering. The templates escape every text.

use std::sync::LazyLock;

use alisio_stage::{Error, Result};
use minijinja::value::Serde;
use minijinja::{Environment, context};
use serde::Serialize;

use crate::chart::Drawing;
use crate::words::Words;

static TEMPLATES: LazyLock<Environment> = LazyLock::new(|| {
    let mut templates = Environment::new();
    let page = include_str!("../../templates/page.html");
    templates.add_template("page.html", page).expect("the template is checked by the tests");
    templates
});

#[derive(Debug, Serialize)]
pub(super) struct Page {
    pub(super) title: String,
    /// The way from the page's folder up to `report/`.
    pub(super) root: &'static str,
    pub(super) synthetic: bool,
    pub(super) blocks: Vec<Block>,
}

#[derive(Debug, Serialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub(super) enum Block {
    Text { text: String },
    Figure { title: String, svg: String, wide: bool },
    Table { head: Vec<String>, rows: Vec<Vec<Cell>> },
}

impl Block {
    pub(super) fn figure(title: &str, Drawing { svg, wide }: Drawing) -> Self {
        Self::Figure { title: title.to_owned(), svg, wide }
    }
}

#[derive(Debug, Serialize)]
pub(super) struct Cell {
    pub(super) text: String,
    pub(super) link: Option<String>,
}

impl From<String> for Cell {
    fn from(text: String) -> Self {
        Self { text, link: None }
    }
}

impl Page {
    pub(super) fn render(&self, words: Words) -> Result<String> {
        let values = context! {
            page => Serde(self),
            language => words.0.label(),
            synthetic => words.say("page.synthetic"),
            network => words.say("network.title"),
            version => env!("CARGO_PKG_VERSION"),
        };
        let rendered = TEMPLATES.get_template("page.html").and_then(|page| page.render(values));
        rendered.map_err(|error| Error::data(format!("cannot render a page: {error}")))
    }
}
