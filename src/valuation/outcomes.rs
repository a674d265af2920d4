//! The whole distribution of a present value: its outcomes, its tail, and its utility.

use super::PresentValue;
use super::present_value::{Variable, percentile, samples};
use super::realisation::{Piece, Realisation};
use crate::contract::Stream;
use crate::error::{Result, ensure};
use crate::quantity::{Format, Heading, Quantity, Real, Schedule, Symbol, traced};

impl PresentValue {
    /// The exact distribution: for each span of times of death, its start `from`, the present
    /// `value` and its `probability`. The last row holds those who outlive every payment.
    ///
    /// # Errors
    ///
    /// If a payment is continuous or made at the moment of death, a cause is unknown, or the
    /// payments are too many to list.
    pub fn outcomes(&self) -> Result<Schedule> {
        let variable = &self.0;
        ensure!(
            !variable.is_continuous(),
            "the present value moves with the moment of death, so its outcomes cannot be listed; \
             ask for a probability or a percentile"
        );
        let realisation = variable.realisation::<Quantity>()?;
        let pieces = || realisation.pieces.iter();
        let probability = |piece: &Piece<Quantity>| {
            realisation
                .recorded(realisation.probability(piece, piece.from, piece.to), &variable.now)
        };
        let mut schedule = Schedule::new("Outcomes by time of death");
        if variable.contract.streams.iter().any(Stream::is_by_cause) {
            schedule = schedule.rows_named("cause", pieces().map(|piece| piece.causes.describe()));
        }
        Ok(schedule
            .column("from", pieces().map(|piece| piece.from))
            .column("value", pieces().map(|piece| &piece.settled))
            .column("probability", pieces().map(probability)))
    }

    /// The probability that the present value exceeds an amount. For a loss and 0, that of a loss.
    ///
    /// # Errors
    ///
    /// As [`cdf`](Self::cdf).
    pub fn probability_above(&self, amount: impl Into<Quantity>) -> Result<Quantity> {
        let amount = amount.into();
        let shown = Symbol::number(amount.value());
        let symbol =
            Symbol::spelled(format!("Pr(Z > {shown})"), format!(r"\Pr(Z > {})", shown.latex));
        let label = self.0.label(symbol, "probability of a greater present value");
        Ok((1 - self.cdf(amount)?).labelled(label))
    }

    /// The mean of the outcomes beyond a percentile: at 0.95, of the highest 5% of them.
    ///
    /// # Errors
    ///
    /// As [`percentile`](Self::percentile), and if the mean of the tail is not finite or does not
    /// converge.
    pub fn tail_expectation(&self, probability: impl Into<Quantity>) -> Result<Quantity> {
        let (variable, probability) = (&self.0, probability.into());
        let level = probability.value();
        ensure!(
            level > 0.0 && level < 1.0,
            "the probability is {level}; it must lie between 0 and 1"
        );
        let realisation = variable.realisation::<f64>()?;
        let threshold = percentile(&realisation, level)?;
        // Counted from below 0, the excess would vanish on most pieces and leave the quadrature no
        // scale.
        let excess = realisation.expect(|z| z.max(threshold))? - threshold;
        let sources = [realisation.sources(&variable.now), vec![probability]].concat();
        let symbol = Symbol::words("CTE").sub(&Symbol::number(level));
        Quantity::figure(
            threshold + excess / (1.0 - level),
            "averaging the outcomes in the tail",
            sources,
        )
        .labelled(variable.label(symbol, "tail expectation of the present value"))
        .finite()
    }

    /// The expected value of a function of the present value, such as a utility.
    ///
    /// # Errors
    ///
    /// If the expected value is not finite or does not converge, or [`mean`](Self::mean) would
    /// fail.
    pub fn expected_utility(&self, utility: impl Fn(&Quantity) -> Quantity) -> Result<Quantity> {
        let variable = &self.0;
        let mean = if variable.is_continuous() {
            let realisation = variable.realisation::<f64>()?;
            let mean = realisation.expect(|z| utility(&z.into()).value())?;
            let sources =
                [realisation.sources(&variable.now), vec![utility(&self.mean()?)]].concat();
            Quantity::figure(mean, "numerical integration", sources)
        } else {
            let term = |[z, probability]: [Quantity; 2]| Ok(utility(&z) * probability);
            self.outcomes()?.computed("term", ["value", "probability"], term)?.total("term")?
        };
        let symbol = Symbol::spelled("E[u(Z)]", r"\mathrm{E}[u(Z)]");
        mean.labelled(variable.label(symbol, "expected utility")).finite()
    }

    /// The sure payment that is as bad as paying the present value, under exponential utility with
    /// risk aversion a: ln E\[e^(aZ)\] / a.
    ///
    /// # Errors
    ///
    /// If the risk aversion is not a finite number above 0, the result is not finite or does not
    /// converge, or [`mean`](Self::mean) would fail.
    pub fn certainty_equivalent(&self, aversion: impl Into<Quantity>) -> Result<Quantity> {
        let (variable, aversion) = (&self.0, aversion.into());
        let a = aversion.value();
        ensure!(a > 0.0 && a.is_finite(), "the risk aversion is {a}; it must be above 0");
        traced!(|R, variable| {
            let label =
                || variable.label(Symbol::words("CE"), "certainty equivalent of the present value");
            Ok(variable.certainty_equivalent(&R::of(&aversion))?.step(label))
        })
    }
}

impl Variable {
    fn is_continuous(&self) -> bool {
        self.contract.streams.iter().any(Stream::is_continuous)
    }

    fn realisation<R: Real>(&self) -> Result<Realisation<'_, R>> {
        Realisation::new(&self.life, &self.contract, self.now.value(), 1)
    }

    fn certainty_equivalent<R: Real>(&self, a: &R) -> Result<R> {
        let plain = self.realisation::<f64>()?;
        let possible = plain
            .pieces
            .iter()
            .filter(|piece| plain.probability::<f64>(piece, piece.from, piece.to) > 0.0);
        let outcomes = possible.flat_map(|piece| samples(piece).map(|time| plain.at(piece, time)));
        // Any shift gives the same result; the worst outcome keeps the exponentials from
        // overflowing.
        let worst = outcomes.fold(f64::MIN, f64::max);
        let mean = if self.is_continuous() {
            let mean = plain.expect(|z| (a.value() * (z - worst)).exp())?;
            R::figure(mean, "numerical integration", || {
                [plain.sources(&self.now), vec![a.quantity()]].concat()
            })
        } else {
            let realisation = self.realisation::<R>()?;
            let rows = realisation.pieces.iter().map(|piece| {
                let exponent = ((piece.settled.clone() - worst) * a).at_most(&R::from(700.0));
                [
                    R::literal(piece.from),
                    exponent.exp(),
                    realisation.probability(piece, piece.from, piece.to),
                ]
            });
            let layout = || {
                let probability = Heading::new("probability").format(Format::Decimals(6));
                let headings =
                    [Heading::new("death from").symbol("t"), Heading::new("weight"), probability];
                (
                    "Outcomes, weighted against the worst".to_owned(),
                    headings,
                    Heading::new("contribution"),
                )
            };
            realisation.recorded(R::tabulate(layout, rows), &R::of(&self.now))
        };
        Ok(mean.ln() / a + worst)
    }
}
