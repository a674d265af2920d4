//! The results that every plan gives: its premiums and its reserves.

use super::results::Results;
use crate::quantity::{Label, Real, Symbol};
use crate::valuation::Balance;
use serde::{Deserialize, Serialize};

/// The names of those results, which head their columns.
pub(crate) mod names {
    pub(crate) const SINGLE_PREMIUM: &str = "single_premium";
    pub(crate) const NET_PREMIUM: &str = "net_premium";
    pub(crate) const RESERVE: &str = "reserve";
    pub(crate) const GROSS_PREMIUM: &str = "gross_premium";
    pub(crate) const GROSS_RESERVE: &str = "gross_reserve";

    pub(crate) const NET: [&str; 3] = [SINGLE_PREMIUM, NET_PREMIUM, RESERVE];
    /// These come only with expenses.
    pub(crate) const GROSS: [&str; 2] = [GROSS_PREMIUM, GROSS_RESERVE];
}

/// The values of one policy.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PolicyValues {
    /// The net single premium at issue.
    pub single_premium: f64,
    /// The net premium for a year.
    pub net_premium: f64,
    /// The net reserve at the policy's duration.
    pub reserve: f64,
    /// The premium for a year that meets the expenses too. Without expenses it is the net premium.
    pub gross_premium: f64,
    /// The reserve for the benefits and the expenses, against the gross premium.
    pub gross_reserve: f64,
}

impl PolicyValues {
    /// Those that a product's results hold. One that they lack is 0, or its net counterpart.
    pub(crate) fn of(results: &Results<f64>) -> Self {
        let get = |name| results.get(name).copied();
        let net_premium = get(names::NET_PREMIUM).unwrap_or(0.0);
        let reserve = get(names::RESERVE).unwrap_or(0.0);
        Self {
            single_premium: get(names::SINGLE_PREMIUM).unwrap_or(0.0),
            net_premium,
            reserve,
            gross_premium: get(names::GROSS_PREMIUM).unwrap_or(net_premium),
            gross_reserve: get(names::GROSS_RESERVE).unwrap_or(reserve),
        }
    }

    pub(crate) fn get(&self, name: &str) -> Option<f64> {
        match name {
            names::SINGLE_PREMIUM => Some(self.single_premium),
            names::NET_PREMIUM => Some(self.net_premium),
            names::RESERVE => Some(self.reserve),
            names::GROSS_PREMIUM => Some(self.gross_premium),
            names::GROSS_RESERVE => Some(self.gross_reserve),
            _ => None,
        }
    }
}

pub(super) struct StandardResults<R> {
    pub(super) single_premium: R,
    pub(super) net: PremiumAndReserve<R>,
    /// `None` without expenses.
    pub(super) gross: Option<PremiumAndReserve<R>>,
}

pub(super) struct PremiumAndReserve<R> {
    pub(super) premium: R,
    pub(super) reserve: R,
}

impl<R: Real> StandardResults<R> {
    /// From the present values at issue, and those at the policy's duration unless it is new.
    /// `condition` follows the meaning of a reserve, as in "net reserve, with both alive".
    #[inline(always)]
    pub(super) fn by_equivalence(
        at_issue: Balance<R>,
        now: Option<Balance<R>>,
        condition: &'static str,
    ) -> Self {
        let solve = |at_issue: &Balance<R>, now: Option<&Balance<R>>, letter: &str, kind: &str| {
            let premium =
                at_issue.premium().step(|| Label::new(letter, format!("{kind} premium a year")));
            let label = || Label::new("V", format!("{kind} reserve{condition}"));
            let reserve = now.map_or(R::from(0.0), |now| now.reserve(&premium).step(label));
            PremiumAndReserve { premium, reserve }
        };
        let label = || Label::new(Symbol::words("NSP"), "net single premium");
        let single_premium = at_issue.benefits.step(label);
        let at_issue = Balance { benefits: single_premium.clone(), ..at_issue };
        let net_of =
            |gross: &Balance<R>| Balance::net(gross.benefits.clone(), gross.annuity.clone());
        let net = solve(&net_of(&at_issue), now.as_ref().map(net_of).as_ref(), "P", "net");
        let gross =
            at_issue.expenses.is_some().then(|| solve(&at_issue, now.as_ref(), "G", "gross"));
        Self { single_premium, net, gross }
    }

    pub(super) fn named(self) -> Results<R> {
        let mut results = Results::with_capacity(names::NET.len() + names::GROSS.len());
        results.insert(names::SINGLE_PREMIUM, self.single_premium);
        results.insert(names::NET_PREMIUM, self.net.premium);
        results.insert(names::RESERVE, self.net.reserve);
        if let Some(gross) = self.gross {
            results.insert(names::GROSS_PREMIUM, gross.premium);
            results.insert(names::GROSS_RESERVE, gross.reserve);
        }
        results
    }

    #[inline(always)]
    pub(super) fn values(&self) -> PolicyValues {
        let gross = self.gross.as_ref().unwrap_or(&self.net);
        PolicyValues {
            single_premium: self.single_premium.value(),
            net_premium: self.net.premium.value(),
            reserve: self.net.reserve.value(),
            gross_premium: gross.premium.value(),
            gross_reserve: gross.reserve.value(),
        }
    }

    #[inline(always)]
    pub(super) fn is_finite(&self) -> bool {
        let sum = |pair: &PremiumAndReserve<R>| pair.premium.value() + pair.reserve.value();
        sum(&self.net).is_finite() && self.gross.as_ref().is_none_or(|gross| sum(gross).is_finite())
    }
}
