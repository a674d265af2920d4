//! The words for the sexes.

use super::parse::Words;
use serde::{Deserialize, Serialize};

/// Whose mortality a table describes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Sex {
    /// Men.
    Male,
    /// Women.
    Female,
    /// Men and women together.
    Both,
}

const MALE: &str = "male|males|man|men|mannlich*|manner|mann|mannen|homme|hommes|masculin*|hombre|\
    hombres|varon*|homem|homens|maschi*|uomini|uomo|menn|mand|miehet|mezczy*|muzi|ferfi*|erkek|\
    barbati|мужч*|мужск*|άνδρες|남자|남성|男";
const FEMALE: &str = "female|females|woman|women|weiblich*|frau|frauen|vrouw*|femme|femmes|\
    feminin*|femenin*|mujer*|mulher*|femmin*|donne|donna|kvinn*|kvinder|naiset|kobiet*|zeny|nok|\
    kadin|femei|женщ*|женск*|γυναίκες|여자|여성|女";
const BOTH: &str = "both sexes|unisex|persons|ambos|ensemble|zusammen|beide|全体|전체";

impl Sex {
    /// `male`, `female` or `both`.
    pub fn name(self) -> &'static str {
        match self {
            Sex::Male => "male",
            Sex::Female => "female",
            Sex::Both => "both",
        }
    }

    /// The sex that a label names. Where `H` stands for men (hombres, homens), `M` is for women.
    pub(super) fn named(label: &Words, beside_h: bool) -> Option<Self> {
        match (label.has(MALE), label.has(FEMALE)) {
            (true, true) => Some(Sex::Both),
            (true, false) => Some(Sex::Male),
            (false, true) => Some(Sex::Female),
            _ if label.is("f|w") || (beside_h && label.is("m")) => Some(Sex::Female),
            _ if label.is("m|h") => Some(Sex::Male),
            _ if label.is("total|both|all|hm|mf|t|insgesamt") || label.has(BOTH) => Some(Sex::Both),
            _ => None,
        }
    }
}
