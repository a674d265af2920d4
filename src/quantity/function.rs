//! Operators and functions, each with its value and its three spellings in one place.

use libm::{erfc, lgamma};
use statrs::function::erf::erfc_inv;
use std::f64::consts::SQRT_2;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Less,
    AtMost,
    Equal,
}

impl Operator {
    #[inline]
    pub(crate) fn apply(self, a: f64, b: f64) -> f64 {
        let indicator =
            |holds: bool| if a.is_nan() || b.is_nan() { f64::NAN } else { f64::from(holds) };
        match self {
            Operator::Add => a + b,
            Operator::Subtract => a - b,
            Operator::Multiply => a * b,
            Operator::Divide => a / b,
            Operator::Power => a.powf(b),
            Operator::Less => indicator(a < b),
            Operator::AtMost => indicator(a <= b),
            Operator::Equal => indicator(a == b),
        }
    }

    pub(crate) fn compares(self) -> bool {
        matches!(self, Operator::Less | Operator::AtMost | Operator::Equal)
    }
}

/// In a spelling, `$0` is the first argument and `#0` the same, bracketed unless it is one term.
/// The spreadsheet spelling uses only functions that Excel 2016 and LibreOffice 7.4 both have.
pub(crate) struct Function {
    pub(crate) apply: fn(&[f64]) -> f64,
    pub(crate) text: &'static str,
    pub(crate) latex: &'static str,
    pub(crate) spreadsheet: &'static str,
    pub(crate) gives_whole_numbers: bool,
}

impl Function {
    pub(crate) const fn new(
        apply: fn(&[f64]) -> f64,
        [text, latex, spreadsheet]: [&'static str; 3],
    ) -> Self {
        Self { apply, text, latex, spreadsheet, gives_whole_numbers: false }
    }

    const fn whole(self) -> Self {
        Self { gives_whole_numbers: true, ..self }
    }
}

/// Fills a spelling; `argument(index, bracketed)` gives an argument's text.
pub(super) fn fill(spelling: &str, mut argument: impl FnMut(usize, bool) -> String) -> String {
    let mut filled = String::new();
    let mut letters = spelling.chars();
    while let Some(letter) = letters.next() {
        if letter != '$' && letter != '#' {
            filled.push(letter);
        } else if let Some(index) = letters.next().and_then(|digit| digit.to_digit(10)) {
            filled += &argument(index as usize, letter == '#');
        }
    }
    filled
}

pub(crate) const EXP: Function =
    Function::new(|x| x[0].exp(), ["exp($0)", r"\exp\left($0\right)", "EXP($0)"]);
pub(crate) const LN: Function =
    Function::new(|x| x[0].ln(), ["ln($0)", r"\ln\left($0\right)", "LN($0)"]);
pub(crate) const LN_1P: Function =
    Function::new(|x| x[0].ln_1p(), ["ln(1 + #0)", r"\ln\left(1 + #0\right)", "LN(1+#0)"]);
/// (eˣ − 1)/x, which is 1 at 0. Spreadsheets have no expm1; the sinh form loses no digits near 0.
pub(crate) const EXP_RELATIVE: Function = Function::new(
    |x| if x[0] == 0.0 { 1.0 } else { x[0].exp_m1() / x[0] },
    ["((exp($0) − 1) / #0)", r"\frac{e^{$0} - 1}{$0}", "IF(#0=0,1,EXP(#0/2)*SINH(#0/2)/(#0/2))"],
);
/// (eˣ − 1 − x)/x², by its series near 0.
pub(crate) const EXP_SECOND: Function = Function::new(
    |x| match x[0] {
        x if x.abs() < 0.1 => (3..=12).rev().fold(1.0, |sum, k| 1.0 + x * sum / f64::from(k)) / 2.0,
        x => (x.exp_m1() - x) / (x * x),
    },
    [
        "((exp($0) − 1 − #0) / #0^2)",
        r"\frac{e^{$0} - 1 - #0}{{#0}^2}",
        "IF(ABS($0)<0.01,(1+#0/3*(1+#0/4*(1+#0/5*(1+#0/6))))/2,(EXP($0)-1-#0)/#0^2)",
    ],
);
pub(crate) const SQRT: Function = Function::new(|x| x[0].sqrt(), ["√#0", r"\sqrt{$0}", "SQRT($0)"]);
pub(crate) const ABS: Function =
    Function::new(|x| x[0].abs(), ["|$0|", r"\left|$0\right|", "ABS($0)"]);
pub(crate) const FLOOR: Function =
    Function::new(|x| x[0].floor(), ["⌊$0⌋", r"\left\lfloor $0\right\rfloor", "INT($0)"]).whole();
pub(crate) const CEILING: Function =
    Function::new(|x| x[0].ceil(), ["⌈$0⌉", r"\left\lceil $0\right\rceil", "(-INT(-#0))"]).whole();
pub(crate) const ROUND: Function = Function::new(
    |x| round(x[0], x[1] as i32),
    ["round($0, $1)", r"\mathrm{round}\left($0, $1\right)", "ROUND($0,$1)"],
);
// Unlike `f64::min` and `f64::max`, these two do not hide a NaN.
pub(crate) const MIN: Function = Function::new(
    |x| if x[0] <= x[1] || x[0].is_nan() { x[0] } else { x[1] },
    ["min($0, $1)", r"\min\left($0, $1\right)", "MIN($0,$1)"],
);
pub(crate) const MAX: Function = Function::new(
    |x| if x[0] >= x[1] || x[0].is_nan() { x[0] } else { x[1] },
    ["max($0, $1)", r"\max\left($0, $1\right)", "MAX($0,$1)"],
);
pub(crate) const NORMAL_CDF: Function = Function::new(
    |x| erfc(-x[0] / SQRT_2) / 2.0,
    ["Φ($0)", r"\Phi\left($0\right)", "NORMSDIST($0)"],
);
pub(crate) const NORMAL_QUANTILE: Function = Function::new(
    |x| if x[0] > 0.0 && x[0] < 1.0 { -SQRT_2 * erfc_inv(2.0 * x[0]) } else { f64::NAN },
    ["Φ⁻¹($0)", r"\Phi^{-1}\left($0\right)", "NORMSINV($0)"],
);
pub(crate) const LN_GAMMA: Function = Function::new(
    |x| if x[0] > 0.0 { lgamma(x[0]) } else { f64::NAN },
    ["ln Γ($0)", r"\ln\Gamma\left($0\right)", "GAMMALN($0)"],
);

/// Rounds half away from zero on the 15 digits that a spreadsheet sees, so 1.005 becomes 1.01.
fn round(value: f64, decimals: i32) -> f64 {
    let scale = 10f64.powi(decimals.abs());
    let scaled = if decimals >= 0 { value * scale } else { value / scale };
    if !scaled.is_finite() || scaled.abs() >= 1e14 {
        return value;
    }
    let rounded = (scaled * (1.0 + 2.0 * f64::EPSILON)).round();
    if decimals >= 0 { rounded / scale } else { rounded * scale }
}
