//! The look of a workbook: one style for each part that a cell can play.

use crate::quantity::Format;
use rust_xlsxwriter::{Format as CellFormat, FormatAlign, FormatBorder, FormatUnderline};

pub(super) const INK: u32 = 0x1F3864;
pub(super) const GREY: u32 = 0x595959;
pub(super) const RULE: u32 = 0xD9D9D9;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Style {
    Title,
    /// The heading of a part of a sheet.
    Section,
    /// Above a column of numbers.
    Header,
    /// Above a column of text.
    TextHeader,
    /// Under a header: what the column holds.
    Caption,
    /// Text, a plain number or a live formula.
    Plain,
    /// Text that wraps.
    Prose,
    Strong,
    Note,
    Link,
    /// Why a row could not be valued.
    Problem,
    /// Change it, and the workbook follows.
    Input,
    /// It decided the model's shape.
    Fixed,
    /// A value with no spreadsheet form.
    Figure,
    /// The solved root of an equation.
    Root,
    Answer,
    Total,
}

impl Style {
    /// The style for text, or for numbers in the spreadsheet's general format.
    pub(crate) fn format(self) -> CellFormat {
        let plain = CellFormat::new().set_align(FormatAlign::Top);
        let boxed = |fill: u32, ink: u32| {
            let filled = plain.clone().set_background_color(fill).set_font_color(ink);
            filled.set_border(FormatBorder::Thin).set_border_color(RULE)
        };
        let header = || {
            let filled =
                CellFormat::new().set_bold().set_font_color(0xFFFFFF).set_background_color(INK);
            filled.set_text_wrap().set_align(FormatAlign::VerticalCenter)
        };
        match self {
            Style::Title => CellFormat::new().set_bold().set_font_size(16).set_font_color(INK),
            Style::Section => CellFormat::new().set_bold().set_font_size(12).set_font_color(INK),
            Style::Header => header().set_align(FormatAlign::Right),
            Style::TextHeader => header().set_align(FormatAlign::Left),
            Style::Caption => {
                let small =
                    plain.set_font_size(9).set_font_color(GREY).set_background_color(0xE9EDF4);
                small.set_text_wrap().set_align(FormatAlign::Right)
            }
            Style::Plain => plain,
            Style::Prose => plain.set_text_wrap(),
            Style::Strong => plain.set_bold(),
            Style::Note => plain.set_font_color(GREY),
            Style::Link => plain.set_font_color(0x0563C1).set_underline(FormatUnderline::Single),
            Style::Problem => plain.set_font_color(0xC00000),
            Style::Input => boxed(0xFFF9DB, 0x0000FF),
            Style::Fixed => boxed(0xEDEDED, 0x404040),
            Style::Figure => boxed(0xEFE7F7, 0x5B2C83).set_italic(),
            Style::Root => boxed(0xFCE4D6, 0x833C0B),
            Style::Answer => boxed(0xE2EFDA, 0x000000).set_bold(),
            Style::Total => plain.set_bold().set_border_top(FormatBorder::Thin),
        }
    }

    /// The style for text that follows a number or a coloured cell.
    pub(crate) fn indented(self) -> CellFormat {
        self.format().set_align(FormatAlign::Left).set_indent(1)
    }

    /// The style with a code from [`number_format`].
    pub(crate) fn numbers(self, code: &str) -> CellFormat {
        if code == GENERAL { self.format() } else { self.format().set_num_format(code) }
    }

    /// The style's name and meaning in a legend, if it needs one.
    pub(super) fn legend(self) -> Option<(&'static str, &'static str)> {
        match self {
            Style::Input => Some(("Input", "Change it, and the formulas follow.")),
            Style::Fixed => {
                Some(("Fixed", "It shaped the model. To change it, run lifesheet again."))
            }
            Style::Figure => {
                Some(("Value", "It has no spreadsheet form, so it does not recalculate."))
            }
            Style::Root => Some((
                "Solved",
                "After a change, use Goal Seek on it to bring its check back to 0.",
            )),
            Style::Answer => {
                Some(("Answer", "A live formula, like every number without a colour."))
            }
            _ => None,
        }
    }
}

/// The width of a column in which the values are not cut to `####`, in a code from
/// [`number_format`].
pub(crate) fn width_for(code: &str, values: &[f64]) -> f64 {
    let largest = values
        .iter()
        .filter(|value| value.is_finite())
        .fold(1.0, |most, value| value.abs().max(most));
    let digits = if code.contains('E') { 1.0 } else { largest.log10().floor() + 1.0 };
    let decimals = code.split_once('.').map_or(0, |(_, decimals)| decimals.len());
    // A comma or a point is half as wide as a digit.
    digits * 7.0 / 6.0 + decimals as f64 + 2.5
}

const GENERAL: &str = "General";

/// The number format for one cell, or for a column whose decimal points should line up.
/// The general format is fitted to `values`.
pub(crate) fn number_format(format: Format, values: &[f64]) -> String {
    let decimals = |shown: usize, optional: usize| match shown {
        0 => "#,##0".to_owned(),
        _ => format!("#,##0.{}{}", "0".repeat(shown.min(30)), "#".repeat(optional)),
    };
    let sizes = || values.iter().filter(|value| value.is_finite()).map(|value| value.abs());
    let largest = sizes().fold(0.0, f64::max);
    match format {
        Format::Money => decimals(2, 0),
        Format::Percent => "0.00##%".to_owned(),
        Format::Decimals(shown) => decimals(shown.into(), 0),
        // A whole number may stop being one when an input changes, and a year takes no comma.
        Format::General if sizes().all(|size| size.fract() == 0.0) => {
            if largest < 1e4 {
                GENERAL.to_owned()
            } else {
                decimals(0, 0)
            }
        }
        Format::General if !(1e-6..1e15).contains(&largest) => "0.0000E+00".to_owned(),
        Format::General => {
            let magnitude = largest.log10().floor() as i32;
            match values {
                [_] => decimals(1, (6 - magnitude).max(1) as usize),
                _ => {
                    let most =
                        if magnitude < 0 { (3 - magnitude).max(6) } else { (6 - magnitude).max(2) };
                    let is_exact = |shown: &i32| {
                        let scaled = sizes().map(|size| size * 10f64.powi(*shown));
                        scaled.into_iter().all(|size| (size - size.round()).abs() < 1e-9)
                    };
                    let shown = (1..most).find(is_exact).unwrap_or(most);
                    decimals(shown as usize, (most - shown) as usize)
                }
            }
        }
    }
}
