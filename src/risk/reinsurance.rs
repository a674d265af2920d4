//! Reinsurance of single claims or of their total.

use super::{AggregateClaims, Claims};
use crate::error::{Error, Result, ensure};
use crate::quantity::{Label, Quantity, Schedule, Symbol};

/// A treaty. Its premium is the expected amount ceded, unless it is loaded or given.
#[derive(Clone, Debug)]
#[must_use]
pub struct Reinsurance {
    is_of_total: bool,
    retention: Quantity,
    cover: Option<Quantity>,
    loading: Quantity,
    premium: Option<Quantity>,
}

/// A portfolio under a treaty.
#[derive(Clone)]
#[non_exhaustive]
pub struct Reinsured {
    /// What the insurer bears: the claims that it keeps, and the reinsurance premium.
    pub retained: Claims,
    /// What the reinsurer pays.
    pub ceded: Claims,
    /// The mean of that.
    pub net_premium: Quantity,
    /// What the reinsurer charges.
    pub premium: Quantity,
}

/// Retentions compared.
#[derive(Clone)]
#[non_exhaustive]
pub struct Retention {
    /// The one whose retained cost has the least value at risk; of equals, the first.
    pub best: Quantity,
    /// For each `retention`, the `premium`, and the retained cost's `mean`, `deviation` and
    /// `value at risk`.
    pub comparison: Schedule,
}

impl Reinsurance {
    /// The reinsurer pays what each claim exceeds the priority by.
    pub fn excess_of_loss(priority: impl Into<Quantity>) -> Self {
        Self {
            is_of_total: false,
            retention: priority.into(),
            cover: None,
            loading: 0.into(),
            premium: None,
        }
    }

    /// The reinsurer pays what the total exceeds the deductible by.
    pub fn stop_loss(deductible: impl Into<Quantity>) -> Self {
        Self { is_of_total: true, ..Self::excess_of_loss(deductible) }
    }

    /// The reinsurer pays at most this much, of each claim or of the total.
    pub fn up_to(self, cover: impl Into<Quantity>) -> Self {
        Self { cover: Some(cover.into()), ..self }
    }

    /// The premium is the net one and this part of it more.
    pub fn loading(self, loading: impl Into<Quantity>) -> Self {
        Self { loading: loading.into(), ..self }
    }

    /// The premium is this amount.
    pub fn premium(self, premium: impl Into<Quantity>) -> Self {
        Self { premium: Some(premium.into()), ..self }
    }

    fn ceded(&self, amount: &Quantity) -> Quantity {
        let excess = (amount - self.retention.value()).max(0);
        self.cover.as_ref().map_or(excess.clone(), |cover| excess.min(cover.value()))
    }
}

impl AggregateClaims {
    /// The retained and the ceded distributions under a treaty, with its premiums.
    ///
    /// # Errors
    ///
    /// If the retention, cover, premium or loading is negative or not finite, or
    /// [`distribution`](Self::distribution) fails.
    pub fn reinsured(&self, treaty: Reinsurance) -> Result<Reinsured> {
        let terms = [
            ("retention", Some(&treaty.retention)),
            ("cover", treaty.cover.as_ref()),
            ("premium", treaty.premium.as_ref()),
        ];
        for (name, value) in terms
            .into_iter()
            .chain([("loading", Some(&treaty.loading))])
            .filter_map(|(name, q)| Some((name, q?.value())))
        {
            ensure!(
                value >= 0.0 && value.is_finite(),
                "the {name} is {value}; it must be 0 or more"
            );
        }
        let (kept_of, ceded_of) = (
            |amount: &Quantity| amount - treaty.ceded(amount),
            |amount: &Quantity| treaty.ceded(amount),
        );
        let (kept, ceded, net_premium) = if treaty.is_of_total {
            let total = self.distribution()?;
            let above_cover = treaty
                .cover
                .as_ref()
                .map_or(Ok(0.into()), |cover| total.stop_loss_premium(&treaty.retention + cover));
            let net_premium = total.stop_loss_premium(&treaty.retention)? - above_cover?;
            (total.mapped(kept_of).closed(), total.mapped(ceded_of).closed(), net_premium)
        } else {
            let ceded = self.with_each(|claims| Ok(claims.mapped(ceded_of)))?;
            (
                self.with_each(|claims| Ok(claims.mapped(kept_of)))?.distribution()?,
                ceded.distribution()?,
                ceded.mean(),
            )
        };
        let shaped = |value: Quantity| {
            treaty.cover.iter().fold(value.shaped_by(&treaty.retention), Quantity::shaped_by)
        };
        let net_premium = shaped(net_premium).labelled(Label::new(
            Symbol::spelled("E[R]", r"\mathrm{E}[R]"),
            "net reinsurance premium",
        ));
        let premium =
            treaty.premium.clone().unwrap_or_else(|| (1.0 + &treaty.loading) * &net_premium);
        let premium = premium.labelled(Label::new("Pi", "reinsurance premium"));
        let retained = kept.mapped(|amount| amount + &premium);
        let retained = Claims {
            moments: Some([self.mean() - &net_premium + &premium, shaped(kept.variance())]),
            ..retained
        };
        Ok(Reinsured { retained, ceded, net_premium, premium })
    }

    /// Compares treaties with these retentions, by the amount that covers the retained cost with
    /// this probability.
    ///
    /// # Errors
    ///
    /// If there are no retentions, the probability is not strictly between 0 and 1, or
    /// [`reinsured`](Self::reinsured) fails for one of the treaties.
    pub fn choose_retention(
        &self,
        retentions: impl IntoIterator<Item = impl Into<f64>>,
        probability: f64,
        treaty: impl Fn(f64) -> Reinsurance,
    ) -> Result<Retention> {
        let mut rows = Vec::new();
        for retention in retentions.into_iter().map(Into::into) {
            let Reinsured { retained, premium, .. } = self.reinsured(treaty(retention))?;
            rows.push([
                retention.into(),
                premium,
                retained.mean(),
                retained.variance().sqrt(),
                retained.percentile(probability)?,
            ]);
        }
        let best = rows.iter().min_by(|a, b| a[4].value().total_cmp(&b[4].value()));
        let best = best.ok_or_else(|| Error::invalid("there are no retentions to choose from"))?[0]
            .value();
        let best = Quantity::figure(
            best,
            "comparing the values at risk",
            rows.iter().map(|row| row[4].clone()).collect(),
        );
        let names =
            ["retention", "premium", "mean", "deviation", "value at risk"].into_iter().enumerate();
        let comparison = names
            .fold(Schedule::new("The retained cost by retention"), |schedule, (column, name)| {
                schedule.column(name, rows.iter().map(|row| &row[column]))
            });
        Ok(Retention { best: best.labelled(Label::new("r", "best retention")), comparison })
    }
}

impl Claims {
    /// Where the last amount has gathered the tail, makes its probability 1 less the others. That
    /// is a shorter formula, and does not depend on where the tail was cut.
    fn closed(self) -> Self {
        let mut points = self.points.to_vec();
        if let Some(((_, last), others)) = points
            .split_last_mut()
            .filter(|((_, last), _)| last.value() > 1e-4 && !last.is_constant())
        {
            *last = 1.0 - others.iter().map(|(_, probability)| probability).sum::<Quantity>();
        }
        Self { points: points.into(), ..self }
    }
}
