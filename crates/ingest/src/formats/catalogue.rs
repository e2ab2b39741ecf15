//! IDEAM's national station catalogue.

use alisio_model::station::normalise_code;

use super::Reader;
use crate::harvest::Harvest;
use crate::problem::BadRow;
use crate::sites::SiteColumns;
use crate::text::{Header, Row};

struct Catalogue {
    code: usize,
    site: SiteColumns,
}

pub(super) fn recognise(
    header: &Header,
    _: &dyn Fn() -> String,
    _: &mut Harvest,
) -> Option<Box<dyn Reader>> {
    header.find("nombre")?;
    Some(Box::new(Catalogue { code: header.find("codigo")?, site: SiteColumns::new(header) }))
}

impl Reader for Catalogue {
    fn row(&mut self, row: Row, harvest: &mut Harvest) -> Result<bool, BadRow> {
        let code = row.text(Some(self.code)).ok_or(BadRow::Station)?;
        harvest.catalogue.push(self.site.read(normalise_code(&code), row));
        Ok(true)
    }
}
