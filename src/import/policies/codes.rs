//! The usual codes for plan, frequency, timing and status.

use crate::contract::{Plan, Timing, TwoLives};
use crate::error::{Error, Result};
use crate::import::Cell;

/// Text without its case, spacing and punctuation. This is made for every row, so it allocates
/// nothing.
struct Code {
    bytes: [u8; 40],
    length: usize,
}

impl Code {
    fn of(text: &str) -> Self {
        let letters = text.bytes().filter(|b| !b.is_ascii() || b.is_ascii_alphanumeric());
        let mut bytes = [0; 40];
        let mut length = 0;
        for (slot, letter) in bytes.iter_mut().zip(letters) {
            *slot = letter.to_ascii_lowercase();
            length += 1;
        }
        Self { bytes, length }
    }

    fn is_among(&self, codes: &str) -> bool {
        codes.as_bytes().split(|byte| *byte == b'|').any(|code| code == &self.bytes[..self.length])
    }
}

fn is(text: &str, codes: &str) -> bool {
    Code::of(text).is_among(codes)
}

fn look_up<T: Copy>(cell: &Cell, codes: &[(T, &str)]) -> Option<T> {
    let code = Code::of(cell.text()?);
    codes.iter().find(|(_, codes)| code.is_among(codes)).map(|(value, _)| *value)
}

pub(crate) fn plan(cell: &Cell) -> Option<Plan> {
    look_up(
        cell,
        &[
            (
                Plan::Term,
                "term|terminsurance|termassurance|termlife|termlifeinsurance|levelterm|\
                 leveltermassurance|levelterminsurance|temporary|temporaryassurance|\
                 temporaryinsurance|ta|lta|trm|t",
            ),
            (
                Plan::WholeLife,
                "wholelife|wl|wol|wholeoflife|whole|wholelifeinsurance|wholelifeassurance|\
                 ordinarylife",
            ),
            (
                Plan::Endowment,
                "endowment|endw|endow|end|endt|ea|endowmentinsurance|endowmentassurance",
            ),
            (Plan::PureEndowment, "pureendowment|pe|pureendow|pureendw|pureend"),
            (
                Plan::Annuity,
                "annuity|ann|lifeannuity|annuitydue|lifeannuitydue|deferredannuity|\
                 temporaryannuity|wholelifeannuity",
            ),
        ],
    )
}

impl std::str::FromStr for Plan {
    type Err = Error;

    /// Reads a plan's name, or a usual code such as `WL`.
    fn from_str(name: &str) -> Result<Self> {
        plan(&name.into()).ok_or_else(|| Error::unknown("plan", name, Plan::ALL.map(Plan::name)))
    }
}

pub(crate) fn is_level(cell: &Cell) -> bool {
    cell.text().is_some_and(|text| is(text, "level|flat|constant|fixed|l"))
}

pub(crate) fn frequency(cell: &Cell) -> Option<u32> {
    look_up(
        cell,
        &[
            (1, "yearly|annual|annually|year|ann|a|y"),
            (12, "monthly|month|mth|mthly|mon|mly|m"),
            (4, "quarterly|quarter|qtr|qtrly|qly|q"),
            (2, "halfyearly|semiannual|semiannually|semi|halfyear|sixmonthly|sa|hy|hly|h"),
            (26, "fortnightly"),
            (52, "weekly|week|w"),
        ],
    )
}

pub(crate) fn is_single_premium(cell: &Cell) -> bool {
    cell.text().is_some_and(|text| is(text, "single|singlepremium|sp|once|oneoff|lumpsum"))
}

pub(crate) fn is_for_life(cell: &Cell) -> bool {
    cell.text()
        .is_some_and(|text| is(text, "life|forlife|lifetime|wholelife|wholeoflife|wl|lifelong"))
}

pub(crate) fn timing(cell: &Cell) -> Option<Timing> {
    look_up(
        cell,
        &[
            (Timing::EndOfYear, "endofyear|eoy|yearend|endofyearofdeath|end|discrete|curtate"),
            (
                Timing::AtDeath,
                "atdeath|ondeath|death|momentofdeath|immediate|immediately|continuous",
            ),
        ],
    )
}

pub(crate) fn status(cell: &Cell) -> Option<TwoLives> {
    look_up(
        cell,
        &[
            (
                TwoLives::Joint,
                "joint|jointlife|firstdeath|jointfirstdeath|jointlifefirstdeath|firsttodie|jlfd|jl",
            ),
            (
                TwoLives::LastSurvivor,
                "lastsurvivor|seconddeath|lastdeath|secondtodie|survivorship|jlsd|jlls|ls",
            ),
            (TwoLives::Reversionary, "reversionary|reversion|rev"),
        ],
    )
}

pub(crate) fn is_one_life(cell: &Cell) -> bool {
    cell.text().is_some_and(|text| is(text, "single|singlelife|sl"))
}

pub(crate) fn flag(cell: &Cell) -> Option<bool> {
    match cell {
        Cell::Bool(flag) => Some(*flag),
        Cell::Number(number) if [0.0, 1.0].contains(number) => Some(*number == 1.0),
        _ => look_up(cell, &[(true, "true|yes|y"), (false, "false|no|n")]),
    }
}

pub(crate) fn is_total(cell: &Cell) -> bool {
    const WORDS: &str = "total|totals|subtotal|sub total|sum|summe|gesamt|insgesamt|totale|totaal|\
        average|合計|合计|합계";
    cell.text().is_some_and(|text| crate::import::parse::Words::of(text).has(WORDS))
}
