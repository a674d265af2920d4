//! Bonds: plain, callable and serial.

use super::CashFlows;
use crate::contract::{Contract, annuity_immediate, pure_endowment};
use crate::error::{Result, ensure};
use crate::interest::Interest;
use crate::quantity::{Format, Label, Quantity, Real};

/// A bond just after a coupon date, or at issue.
///
/// ```
/// use lifesheet::prelude::*;
///
/// let bond = Bond::new(5000, 0.06, 9);
/// assert_eq!(format!("{:.6}", bond.yield_at(5250)?.value()), "0.052875");
/// # Ok::<(), lifesheet::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Bond {
    coupon_rate: Quantity,
    coupons_per_year: u32,
    /// The time at which each part of the face amount is repaid, and that part.
    parts: Vec<(Quantity, Quantity)>,
    /// What is repaid for 1 of face amount.
    redemption: Quantity,
    calls: Vec<(Quantity, Quantity)>,
}

impl Bond {
    /// A bond with yearly coupons at a rate on its face amount, which is repaid after so many
    /// years.
    pub fn new(
        face: impl Into<Quantity>,
        coupon_rate: impl Into<Quantity>,
        years: impl Into<Quantity>,
    ) -> Self {
        Self::serial(coupon_rate, [(years, face)])
    }

    /// A bond whose face amount is repaid in parts, each a time and an amount. Coupons are paid on
    /// what is outstanding.
    pub fn serial(
        coupon_rate: impl Into<Quantity>,
        repayments: impl IntoIterator<Item = (impl Into<Quantity>, impl Into<Quantity>)>,
    ) -> Self {
        let coupon_rate = coupon_rate.into();
        let parts = pairs(repayments);
        Self { coupon_rate, coupons_per_year: 1, parts, redemption: 1.into(), calls: Vec::new() }
    }

    /// The yearly coupon is paid in m parts.
    pub fn coupons_per_year(self, m: u32) -> Self {
        Self { coupons_per_year: m, ..self }
    }

    /// The face amount is repaid at this multiple of itself: 1.05 is at 105%.
    pub fn redeemed_at(self, multiple: impl Into<Quantity>) -> Self {
        Self { redemption: multiple.into(), ..self }
    }

    /// The issuer may instead repay the whole bond at one of these times, for the amount given with
    /// it.
    pub fn callable(
        self,
        calls: impl IntoIterator<Item = (impl Into<Quantity>, impl Into<Quantity>)>,
    ) -> Self {
        Self { calls: pairs(calls), ..self }
    }

    /// The coupons and repayments if the bond is not called.
    ///
    /// # Errors
    ///
    /// If there is no repayment, a repayment or call is not on a coupon date, a call is after
    /// maturity, a serial bond is callable, the coupons a year are not from 1 to 366, or an amount
    /// is not finite.
    pub fn cash_flows(&self) -> Result<CashFlows> {
        CashFlows::of(self.outcomes()?.swap_remove(0))
    }

    /// The price that earns this interest. For a callable bond it is the lowest, which earns at
    /// least that.
    ///
    /// # Errors
    ///
    /// If the bond's terms are refused as by [`cash_flows`](Self::cash_flows), or the price is not
    /// finite.
    pub fn price(&self, interest: &Interest) -> Result<Quantity> {
        self.least("P", "price", Format::Money, |payments| interest.value(payments))
    }

    /// The effective yearly yield at a price. For a callable bond it is the lowest: the yield to
    /// worst.
    ///
    /// # Errors
    ///
    /// If the price is not a finite number above 0, the bond's terms are refused as by
    /// [`cash_flows`](Self::cash_flows), or there is not exactly one yield.
    pub fn yield_at(&self, price: impl Into<Quantity>) -> Result<Quantity> {
        let price = price.into();
        ensure!(price.value() > 0.0, "the price is {}; it must be above 0", price.value());
        self.least("i", "yield", Format::Percent, |payments| {
            CashFlows::of(payments)?.and(0, -&price)?.internal_rate_of_return()
        })
    }

    fn least(
        &self,
        letter: &str,
        meaning: &str,
        format: Format,
        of: impl Fn(Contract) -> Result<Quantity>,
    ) -> Result<Quantity> {
        let values = self.outcomes()?.into_iter().map(of).collect::<Result<Vec<_>>>()?;
        let least = values[1..].iter().fold(values[0].clone(), |least, value| least.min(value));
        Ok(least.labelled(Label::new(letter, meaning).format(format)))
    }

    /// The payments if the bond runs its course, and then for each call.
    fn outcomes(&self) -> Result<Vec<Contract>> {
        ensure!(
            self.parts.len() == 1 || self.calls.is_empty(),
            "a serial bond cannot be callable too"
        );
        ensure!(!self.parts.is_empty(), "a serial bond needs at least one repayment");
        for years in self.parts.iter().chain(&self.calls).map(|(years, _)| years.value()) {
            let coupons = (years * f64::from(self.coupons_per_year) * 1e9).round() / 1e9;
            ensure!(
                coupons.is_whole() && years > 0.0,
                "a repayment after {years} years does not fall on a coupon date"
            );
        }
        let part = |years: &Quantity, face: &Quantity, repaid: Quantity| {
            let coupons = annuity_immediate().term(years).per_year(self.coupons_per_year)
                * (face * &self.coupon_rate);
            coupons + pure_endowment(years) * repaid
        };
        let in_full = self
            .parts
            .iter()
            .map(|(years, face)| part(years, face, face * &self.redemption))
            .reduce(|a, b| a + b);
        let (last, face) = &self.parts[0];
        for (years, _) in &self.calls {
            ensure!(
                years.value() <= last.value(),
                "a call after {} years is past maturity at {}",
                years.value(),
                last.value()
            );
        }
        Ok(in_full
            .into_iter()
            .chain(self.calls.iter().map(|(years, amount)| part(years, face, amount.clone())))
            .collect())
    }
}

fn pairs(
    pairs: impl IntoIterator<Item = (impl Into<Quantity>, impl Into<Quantity>)>,
) -> Vec<(Quantity, Quantity)> {
    pairs.into_iter().map(|(time, amount)| (time.into(), amount.into())).collect()
}
