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

    /// Empty if the text was cut inside a letter, and so is longer than any code.
    fn as_str(&self) -> &str {
        std::str::from_utf8(&self.bytes[..self.length]).unwrap_or_default()
    }
}

fn is_among(cell: &Cell, codes: &[&str]) -> bool {
    cell.text().is_some_and(|text| codes.contains(&Code::of(text).as_str()))
}

pub(crate) fn plan(cell: &Cell) -> Option<Plan> {
    match Code::of(cell.text()?).as_str() {
        "term" | "terminsurance" | "termassurance" | "termlife" | "termlifeinsurance"
        | "levelterm" | "leveltermassurance" | "levelterminsurance" | "temporary"
        | "temporaryassurance" | "temporaryinsurance" | "ta" | "lta" | "trm" | "t" => {
            Some(Plan::Term)
        }
        "wholelife" | "wl" | "wol" | "wholeoflife" | "whole" | "wholelifeinsurance"
        | "wholelifeassurance" | "ordinarylife" => Some(Plan::WholeLife),
        "endowment" | "endw" | "endow" | "end" | "endt" | "ea" | "endowmentinsurance"
        | "endowmentassurance" => Some(Plan::Endowment),
        "pureendowment" | "pe" | "pureendow" | "pureendw" | "pureend" => Some(Plan::PureEndowment),
        "annuity" | "ann" | "lifeannuity" | "annuitydue" | "lifeannuitydue" | "deferredannuity"
        | "temporaryannuity" | "wholelifeannuity" => Some(Plan::Annuity),
        _ => None,
    }
}

impl std::str::FromStr for Plan {
    type Err = Error;

    /// Reads a plan's name, or a usual code such as `WL`.
    fn from_str(name: &str) -> Result<Self> {
        plan(&name.into()).ok_or_else(|| Error::unknown("plan", name, Plan::ALL.map(Plan::name)))
    }
}

pub(crate) fn is_level(cell: &Cell) -> bool {
    is_among(cell, &["level", "flat", "constant", "fixed", "l"])
}

pub(crate) fn frequency(cell: &Cell) -> Option<u32> {
    match Code::of(cell.text()?).as_str() {
        "yearly" | "annual" | "annually" | "year" | "ann" | "a" | "y" => Some(1),
        "monthly" | "month" | "mth" | "mthly" | "mon" | "mly" | "m" => Some(12),
        "quarterly" | "quarter" | "qtr" | "qtrly" | "qly" | "q" => Some(4),
        "halfyearly" | "semiannual" | "semiannually" | "semi" | "halfyear" | "sixmonthly"
        | "sa" | "hy" | "hly" | "h" => Some(2),
        "fortnightly" => Some(26),
        "weekly" | "week" | "w" => Some(52),
        _ => None,
    }
}

pub(crate) fn is_single_premium(cell: &Cell) -> bool {
    is_among(cell, &["single", "singlepremium", "sp", "once", "oneoff", "lumpsum"])
}

pub(crate) fn is_for_life(cell: &Cell) -> bool {
    is_among(cell, &["life", "forlife", "lifetime", "wholelife", "wholeoflife", "wl", "lifelong"])
}

pub(crate) fn timing(cell: &Cell) -> Option<Timing> {
    match Code::of(cell.text()?).as_str() {
        "endofyear" | "eoy" | "yearend" | "endofyearofdeath" | "end" | "discrete" | "curtate" => {
            Some(Timing::EndOfYear)
        }
        "atdeath" | "ondeath" | "death" | "momentofdeath" | "immediate" | "immediately"
        | "continuous" => Some(Timing::AtDeath),
        _ => None,
    }
}

pub(crate) fn status(cell: &Cell) -> Option<TwoLives> {
    match Code::of(cell.text()?).as_str() {
        "joint"
        | "jointlife"
        | "firstdeath"
        | "jointfirstdeath"
        | "jointlifefirstdeath"
        | "firsttodie"
        | "jlfd"
        | "jl" => Some(TwoLives::Joint),
        "lastsurvivor" | "seconddeath" | "lastdeath" | "secondtodie" | "survivorship" | "jlsd"
        | "jlls" | "ls" => Some(TwoLives::LastSurvivor),
        "reversionary" | "reversion" | "rev" => Some(TwoLives::Reversionary),
        _ => None,
    }
}

pub(crate) fn is_one_life(cell: &Cell) -> bool {
    is_among(cell, &["single", "singlelife", "sl"])
}

pub(crate) fn flag(cell: &Cell) -> Option<bool> {
    match cell {
        Cell::Bool(flag) => Some(*flag),
        Cell::Number(number) if [0.0, 1.0].contains(number) => Some(*number == 1.0),
        _ => match Code::of(cell.text()?).as_str() {
            "true" | "yes" | "y" => Some(true),
            "false" | "no" | "n" => Some(false),
            _ => None,
        },
    }
}

pub(crate) fn is_total(cell: &Cell) -> bool {
    const WORDS: &str = "total|totals|subtotal|sub total|sum|summe|gesamt|insgesamt|totale|totaal|\
        average|合計|合计|합계";
    cell.text().is_some_and(|text| crate::import::parse::Words::of(text).has(WORDS))
}
