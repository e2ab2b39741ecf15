//! Sets of stations, under the codes that the portal uses.

use std::collections::BTreeSet;

use alisio_model::station::normalise_code;
use serde::{Deserialize, Serialize};

/// Keeps a request's address near 2 kB, which every server takes.
const CODES_PER_QUERY: usize = 100;

/// Only such text is ever put in a query, so nothing needs escaping.
pub(crate) fn is_code(code: &str) -> bool {
    (1..=20).contains(&code.len()) && code.bytes().all(|byte| byte.is_ascii_alphanumeric())
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Stations {
    All,
    Only(BTreeSet<String>),
}

impl Stations {
    pub(crate) const NONE: Self = Self::Only(BTreeSet::new());

    /// The stations that both lists allow; an empty list allows all.
    pub(crate) fn chosen(listed: &[String], restricted: &[String]) -> Self {
        match (Self::spellings(listed), Self::spellings(restricted)) {
            (Self::Only(listed), Self::Only(restricted)) => Self::Only(&listed & &restricted),
            (Self::All, stations) | (stations, Self::All) => stations,
        }
    }

    /// The portal's codes are text, as a rule padded to ten digits. Both forms are asked for.
    fn spellings(codes: &[String]) -> Self {
        if codes.is_empty() {
            return Self::All;
        }
        let bare = codes.iter().map(|code| normalise_code(code)).filter(|code| is_code(code));
        Self::Only(bare.flat_map(|code| [code.to_owned(), format!("{code:0>10}")]).collect())
    }

    pub(crate) fn contains(&self, code: &str) -> bool {
        match self {
            Self::All => true,
            Self::Only(codes) => codes.contains(code),
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        *self == Self::NONE
    }

    pub(crate) fn union(self, other: Self) -> Self {
        match (self, other) {
            (Self::Only(mut codes), Self::Only(more)) => {
                codes.extend(more);
                Self::Only(codes)
            }
            _ => Self::All,
        }
    }

    /// All but a few cannot be listed, and stays all.
    pub(crate) fn without(self, other: &Self) -> Self {
        match (self, other) {
            (_, Self::All) => Self::NONE,
            (Self::All, _) => Self::All,
            (Self::Only(codes), Self::Only(others)) => Self::Only(&codes - others),
        }
    }

    /// These stations if one query can name them, else `whole`, of which they are a part.
    pub(crate) fn or_whole(self, whole: &Self) -> Self {
        let unwieldy = |codes: &BTreeSet<String>| {
            codes.len() > CODES_PER_QUERY || !codes.iter().all(|code| is_code(code))
        };
        match (&self, whole) {
            (Self::Only(codes), Self::All) if unwieldy(codes) => Self::All,
            _ => self,
        }
    }

    /// Parts that each fit in one query.
    pub(crate) fn batches(&self) -> Vec<Self> {
        let Self::Only(codes) = self else { return vec![Self::All] };
        let codes: Vec<String> = codes.iter().cloned().collect();
        let batch = |codes: &[String]| Self::Only(codes.iter().cloned().collect());
        codes.chunks(CODES_PER_QUERY).map(batch).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn list(codes: &[&str]) -> Vec<String> {
        codes.iter().map(|code| (*code).to_owned()).collect()
    }

    #[test]
    fn a_restriction_narrows_the_list_whatever_the_padding() {
        let chosen = Stations::chosen(&list(&["0021206280", "35025110"]), &list(&["21206280"]));
        assert_eq!(chosen, Stations::Only(list(&["0021206280", "21206280"]).into_iter().collect()));
        assert_eq!(Stations::chosen(&[], &[]), Stations::All);
    }

    #[test]
    fn a_name_that_is_no_code_selects_nothing() {
        assert!(Stations::chosen(&[], &list(&["O'Higgins mast"])).is_empty());
    }

    #[test]
    fn an_odd_code_from_the_portal_is_never_put_in_a_query() {
        for code in ["", "21'20"] {
            let odd = Stations::Only([code.to_owned()].into());
            assert_eq!(odd.or_whole(&Stations::All), Stations::All);
        }
    }
}
