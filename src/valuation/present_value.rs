//! The present value of a contract as a random variable.

use super::Life;
use super::realisation::{Piece, Realisation};
use crate::contract::{Contract, Pattern, Stream};
use crate::error::{Result, ensure};
use crate::numeric::root;
use crate::quantity::{Format, Heading, Label, Quantity, Real, Symbol, traced};
use std::sync::Arc;

const HIGHEST_MOMENT: u32 = 20;
/// A smooth piece is searched for crossings of a level in this many parts.
const PARTS_SEARCHED: u32 = 8;
/// Probabilities, and present values relative to their size, that differ by less are taken as
/// equal.
const ROUNDING: f64 = 1e-13;

/// The present value Z of a contract, which depends on when the life dies.
///
/// ```
/// use lifesheet::prelude::*;
///
/// let table = LifeTable::from_rates(0, [0.5, 1.0])?;
/// let life = Basis::new(table, Interest::effective(0.25)?).life(0)?;
/// let variance = life.present_value(insurance())?.variance()?;
/// assert!((variance.value() - 0.0064).abs() < 1e-15);
/// # Ok::<(), lifesheet::Error>(())
/// ```
#[derive(Clone)]
pub struct PresentValue(pub(super) Arc<Variable>);

pub(super) struct Variable {
    pub(super) life: Life,
    pub(super) contract: Contract,
    pub(super) now: Quantity,
    /// Whether it is shown as the loss L.
    pub(super) is_loss: bool,
}

impl Life {
    /// The present value of a contract as a random variable.
    ///
    /// # Errors
    ///
    /// If the contract is inconsistent, as with a negative term or too few listed amounts.
    pub fn present_value(&self, contract: impl Into<Contract>) -> Result<PresentValue> {
        self.present_value_at(0, contract)
    }

    /// The same, of the payments still to come, for a survivor at a time from issue.
    ///
    /// # Errors
    ///
    /// If the time is negative or not finite, nobody is alive at it, or as
    /// [`present_value`](Self::present_value).
    pub fn present_value_at(
        &self,
        time: impl Into<Quantity>,
        contract: impl Into<Contract>,
    ) -> Result<PresentValue> {
        self.random_value(time.into(), contract.into(), false)
    }

    pub(super) fn random_value(
        &self,
        now: Quantity,
        contract: Contract,
        is_loss: bool,
    ) -> Result<PresentValue> {
        contract.check()?;
        self.check_alive_at(&now)?;
        Ok(PresentValue(Arc::new(Variable {
            life: self.exact(),
            contract: contract.elementary().into_owned(),
            now,
            is_loss,
        })))
    }
}

impl PresentValue {
    /// The expected present value.
    ///
    /// # Errors
    ///
    /// If the contract names an unknown cause, or its value is not finite, does not converge or
    /// takes more than 2,000,000 payments.
    pub fn mean(&self) -> Result<Quantity> {
        self.0.life.value_at(&self.0.now, &self.0.contract)
    }

    /// The expected k-th power of the present value.
    ///
    /// # Errors
    ///
    /// If k is not from 1 to 20, the moment is not finite or does not converge, or as
    /// [`mean`](Self::mean).
    pub fn moment(&self, k: u32) -> Result<Quantity> {
        ensure!(
            (1..=HIGHEST_MOMENT).contains(&k),
            "the moment is {k}; it must be from 1 to {HIGHEST_MOMENT}"
        );
        let variable = &self.0;
        if k == 1 {
            return self.mean();
        }
        if let Some(moment) = variable.by_rule_of_moments(k)? {
            return Ok(moment);
        }
        traced!(|R, variable| {
            let symbol =
                || Symbol::spelled(format!("E[Z^{k}]"), format!(r"\mathrm{{E}}[Z^{{{k}}}]"));
            let moment = variable.moment_about(&R::from(0.0), k)?;
            Ok(moment
                .step(|| variable.label(symbol(), &format!("moment {k} of the present value"))))
        })
    }

    /// The variance of the present value.
    ///
    /// # Errors
    ///
    /// If the variance is not finite or does not converge, or as [`mean`](Self::mean).
    pub fn variance(&self) -> Result<Quantity> {
        let (variable, mean) = (&self.0, self.mean()?);
        let label = |variable: &Variable| {
            variable.label(
                Symbol::spelled("Var(Z)", r"\mathrm{Var}(Z)"),
                "variance of the present value",
            )
        };
        // The difference of moments is the textbook's form, and is used while it keeps its digits.
        if let Some(second) = variable.by_rule_of_moments(2)? {
            let variance = &second - mean.pow(2);
            if variance.value() > 1e-4 * second.value() {
                return Ok(variance.labelled(label(variable)));
            }
        }
        traced!(|R, variable| Ok(variable
            .moment_about(&R::of(&mean), 2)?
            .step(|| label(variable.as_ref()))))
    }

    /// The standard deviation of the present value.
    ///
    /// # Errors
    ///
    /// As [`variance`](Self::variance).
    pub fn standard_deviation(&self) -> Result<Quantity> {
        let label = Label::new(
            Symbol::spelled("SD(Z)", r"\mathrm{SD}(Z)"),
            "standard deviation of the present value",
        );
        Ok(self.variance()?.sqrt().labelled(label))
    }

    /// The probability that the present value is at most an amount.
    ///
    /// # Errors
    ///
    /// If the amount is not finite, or the outcomes cannot be followed, for the reasons that
    /// [`mean`](Self::mean) gives.
    pub fn cdf(&self, amount: impl Into<Quantity>) -> Result<Quantity> {
        let (variable, amount) = (&self.0, amount.into().finite()?);
        let shown = Symbol::number(amount.value());
        let symbol =
            Symbol::spelled(format!("Pr(Z ≤ {shown})"), format!(r"\Pr(Z \le {})", shown.latex));
        let label = variable.label(symbol, "distribution function of the present value");
        let realisation =
            Realisation::<f64>::new(&variable.life, &variable.contract, variable.now.value(), 1)?;
        let sources = [realisation.sources(&variable.now), vec![amount.clone()]].concat();
        let probability = distribution(&realisation, amount.value())?;
        Quantity::figure(probability, "finding the times of death that give no more", sources)
            .labelled(label)
            .finite()
    }

    /// The least amount that the present value stays at or below with this probability.
    ///
    /// # Errors
    ///
    /// If the probability is not strictly between 0 and 1, or the outcomes cannot be followed, for
    /// the reasons that [`mean`](Self::mean) gives.
    pub fn percentile(&self, probability: impl Into<Quantity>) -> Result<Quantity> {
        let (variable, probability) = (&self.0, probability.into());
        let level = probability.value();
        ensure!(
            level > 0.0 && level < 1.0,
            "the probability is {level}; it must lie between 0 and 1"
        );
        let realisation =
            Realisation::<f64>::new(&variable.life, &variable.contract, variable.now.value(), 1)?;
        let sources = [realisation.sources(&variable.now), vec![probability]].concat();
        let label = variable
            .label(Symbol::new("z").sub(&Symbol::number(level)), "percentile of the present value");
        Quantity::figure(
            percentile(&realisation, level)?,
            "inverting the distribution function",
            sources,
        )
        .labelled(label)
        .finite()
    }
}

impl Variable {
    pub(super) fn label(&self, symbol: Symbol, meaning: &str) -> Label {
        let end = self.contract.end().map_or(f64::INFINITY, |end| end.value());
        let (symbol, meaning) = if self.is_loss {
            (
                Symbol::spelled(symbol.text.replace('Z', "L"), symbol.latex.replace('Z', "L")),
                meaning.replace("present value", "loss"),
            )
        } else {
            (symbol, meaning.to_owned())
        };
        Label::new(symbol, meaning).notes(self.life.notes_until(end))
    }

    /// A level insurance pays once, so its k-th moment is its value at k times the force of
    /// interest.
    fn by_rule_of_moments(&self, k: u32) -> Result<Option<Quantity>> {
        let [stream] = &self.contract.streams[..] else { return Ok(None) };
        let is_level_insurance =
            !stream.event.is_annuity() && matches!(stream.pattern, Pattern::Level);
        if !is_level_insurance {
            return Ok(None);
        }
        let interest = self.life.interest.for_moment(k)?;
        let unit = Stream { amount: 1.into(), ..stream.clone() };
        let value = self.life.at_interest(interest).value_at(&self.now, unit)?;
        let Symbol { text, latex } = self.life.symbol_of(stream, self.now.value());
        let mark = match k {
            2 => "²".to_owned(),
            3 => "³".to_owned(),
            _ => format!("^{k} "),
        };
        let symbol = Symbol::spelled(mark + &text, format!("{{}}^{{{k}}}{latex}"));
        let label =
            Label::new(symbol, format!("moment {k}: the value at {k} times the force of interest"));
        Ok(Some(stream.amount.pow(k) * value.relabelled_lazily(label)))
    }

    /// E[(Z − centre)ᵏ].
    fn moment_about<R: Real>(&self, centre: &R, k: u32) -> Result<R> {
        let (life, now) = (&self.life, R::of(&self.now));
        if self.contract.streams.iter().any(Stream::is_continuous) {
            let realisation = Realisation::<f64>::new(life, &self.contract, now.value(), k)?;
            let moment = realisation.expect(|z| (z - centre.value()).powi(k as i32))?;
            return Ok(R::figure(moment, "numerical integration", || {
                realisation.sources(&self.now)
            }));
        }
        let realisation = Realisation::<R>::new(life, &self.contract, now.value(), k)?;
        let rows = realisation.pieces.iter().map(|piece| {
            let power = (piece.settled.clone() - centre).raised_to(&R::from(f64::from(k)));
            [R::literal(piece.from), power, realisation.probability(piece, piece.from, piece.to)]
        });
        let layout = || {
            let power = if centre.is_always_zero() {
                format!("Z^{k}")
            } else {
                format!("(Z − mean)^{k}")
            };
            let probability = Heading::new("probability").format(Format::Decimals(6));
            let headings =
                [Heading::new("death from").symbol("t"), Heading::new(power), probability];
            ("Outcomes by time of death".to_owned(), headings, Heading::new("contribution"))
        };
        Ok(realisation.recorded(R::tabulate(layout, rows), &now))
    }
}

/// The times at which a piece is sampled.
pub(super) fn samples(piece: &Piece<f64>) -> impl Iterator<Item = f64> {
    let parts = if piece.is_constant() { 0 } else { PARTS_SEARCHED };
    let step = if piece.is_constant() { 0.0 } else { (piece.to - piece.from) / f64::from(parts) };
    (0..=parts).map(move |part| piece.from + step * f64::from(part))
}

/// Pr(Z ≤ amount).
pub(super) fn distribution(realisation: &Realisation<f64>, amount: f64) -> Result<f64> {
    let mut total = 0.0;
    for piece in &realisation.pieces {
        let is_flat = samples(piece)
            .all(|time| realisation.at(piece, time) == realisation.at(piece, piece.from));
        if is_flat {
            let z = realisation.at(piece, piece.from);
            let is_within = z <= amount + ROUNDING * z.abs();
            total +=
                if is_within { realisation.probability(piece, piece.from, piece.to) } else { 0.0 };
            continue;
        }
        let excess = |time: f64| realisation.at(piece, time) - amount;
        for (from, to) in samples(piece).zip(samples(piece).skip(1)) {
            let crossing = || root(|time| Ok(excess(time)), from, to);
            total += match (excess(from) <= 0.0, excess(to) <= 0.0) {
                (true, true) => realisation.probability(piece, from, to),
                (true, false) => realisation.probability(piece, from, crossing()?),
                (false, true) => realisation.probability(piece, crossing()?, to),
                (false, false) => 0.0,
            };
        }
    }
    Ok(f64::clamp(total, 0.0, 1.0))
}

pub(super) fn percentile(realisation: &Realisation<f64>, level: f64) -> Result<f64> {
    let outcomes = realisation
        .pieces
        .iter()
        .flat_map(|piece| samples(piece).map(|time| realisation.at(piece, time)));
    let mut outcomes: Vec<f64> = outcomes.collect();
    outcomes.sort_by(f64::total_cmp);
    let shortfall = |amount: f64| Ok(distribution(realisation, amount)? - level);
    let index =
        outcomes.partition_point(|amount| shortfall(*amount).is_ok_and(|gap: f64| gap < -ROUNDING));
    let upper = outcomes[index.min(outcomes.len() - 1)];
    // The level is reached by the jump at that outcome, or on the way up to it.
    let just_below = upper - 10.0 * ROUNDING * upper.abs().max(f64::MIN_POSITIVE);
    match index.checked_sub(1) {
        Some(before) if shortfall(just_below)? > 0.0 => {
            root(shortfall, outcomes[before], just_below)
        }
        _ => Ok(upper),
    }
}
