//! Short cuts for several lives: equivalent ages, and the formula of Schuette and Nesbitt.

use crate::error::{Error, Result, ensure};
use crate::quantity::{Label, Quantity, Schedule};
use crate::survival::Law;
use crate::survival::law::Form;

impl Law {
    /// Under Gompertz's law, the age w of one life that can stand for the joint status of lives of
    /// these ages: cʷ = Σ cˣ. Under Makeham's, that one life must bear the constant A once for each
    /// life.
    ///
    /// ```
    /// use lifesheet::prelude::*;
    ///
    /// let law = Law::gompertz(0.0001, 2)?;
    /// assert!((law.equivalent_age([40, 40])?.value() - 41.0).abs() < 1e-12);
    /// # Ok::<(), lifesheet::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the law is not Gompertz's or Makeham's, c is 1, there are no ages, or an age is negative
    /// or not finite.
    pub fn equivalent_age(
        &self,
        ages: impl IntoIterator<Item = impl Into<Quantity>>,
    ) -> Result<Quantity> {
        let (c, sum, _) = self.powers(ages)?;
        (sum.ln() / c.ln()).labelled(Label::new("w", "equivalent single age")).finite()
    }

    /// Under Makeham's or Gompertz's law, the age w at which as many lives, all of that age, have
    /// the same joint status: m cʷ = Σ cˣ.
    ///
    /// # Errors
    ///
    /// As [`equivalent_age`](Self::equivalent_age).
    pub fn equal_age(
        &self,
        ages: impl IntoIterator<Item = impl Into<Quantity>>,
    ) -> Result<Quantity> {
        let (c, sum, count) = self.powers(ages)?;
        ((sum / count).ln() / c.ln()).labelled(Label::new("w", "equivalent equal age")).finite()
    }

    fn powers(
        &self,
        ages: impl IntoIterator<Item = impl Into<Quantity>>,
    ) -> Result<(&Quantity, Quantity, usize)> {
        let Form::Makeham { c, .. } = &*self.0 else {
            return Err(Error::invalid(format!(
                "an equivalent age needs Gompertz's or Makeham's law, not {}",
                self.name()
            )));
        };
        let ages: Vec<Quantity> = ages.into_iter().map(Into::into).collect();
        ensure!(!ages.is_empty(), "an equivalent age needs at least one age");
        ensure!(c.value() != 1.0, "c is 1, so age does not matter and none is equivalent");
        ages.iter().try_for_each(|age| self.check_start(age.value()))?;
        Ok((c, ages.iter().map(|age| c.pow(age)).sum(), ages.len()))
    }
}

/// The sequence, its differences, their differences, and so on.
fn orders(
    sequence: impl IntoIterator<Item = impl Into<Quantity>>,
) -> impl Iterator<Item = Vec<Quantity>> {
    let first: Vec<Quantity> = sequence.into_iter().map(Into::into).collect();
    let next = |row: &Vec<Quantity>| Some(row.windows(2).map(|pair| &pair[1] - &pair[0]).collect());
    std::iter::successors(Some(first), next).take_while(|row| !row.is_empty())
}

/// The table of differences of a sequence whose index `k` starts at `first`. The sequence is the
/// column `order=0`, and its j-th differences are `order=j`.
pub fn differences(
    first: usize,
    sequence: impl IntoIterator<Item = impl Into<Quantity>>,
) -> Schedule {
    let sequence: Vec<Quantity> = sequence.into_iter().map(Into::into).collect();
    let mut table = Schedule::new("Differences").column("k", (first..).take(sequence.len()));
    let mut cells = sequence;
    for order in 0..cells.len() {
        table = table.column(&format!("order={order}"), &cells);
        let column = &table.columns()[order + 1];
        cells = (1..column.len()).map(|row| column.cell(row) - column.cell(row - 1)).collect();
    }
    table
}

/// The mean of an amount that is c₀, c₁, … when 0, 1, … of some events occur, as Σ Δʲc₀ Sⱼ. The
/// symmetric sum Sⱼ adds up, over every j of the events, the probability that they all occur; S₀ is
/// 1.
///
/// The terms alternate in sign, so it loses digits past some twenty events. Statuses do not use it.
///
/// ```
/// use lifesheet::prelude::*;
///
/// // Exactly one head in two tosses of a coin.
/// assert_eq!(schuette_nesbitt([0, 1, 0], [1.0, 1.0, 0.25])?.value(), 0.5);
/// # Ok::<(), lifesheet::Error>(())
/// ```
///
/// # Errors
///
/// If there are not as many amounts as symmetric sums, or the result is not finite.
pub fn schuette_nesbitt(
    amounts: impl IntoIterator<Item = impl Into<Quantity>>,
    symmetric_sums: impl IntoIterator<Item = impl Into<Quantity>>,
) -> Result<Quantity> {
    let weights: Vec<Quantity> = orders(amounts).map(|row| row[0].clone()).collect();
    let sums: Vec<Quantity> = symmetric_sums.into_iter().map(Into::into).collect();
    ensure!(
        weights.len() == sums.len(),
        "there are {} amounts and {} symmetric sums; each amount needs one",
        weights.len(),
        sums.len()
    );
    weights
        .iter()
        .zip(&sums)
        .map(|(weight, sum)| super::circuit::times(weight, sum))
        .sum::<Quantity>()
        .finite()
}
