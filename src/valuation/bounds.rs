//! Bounds on an insurance at one rate of interest, from its values at two others (Gerber, section
//! 4.7).

use crate::error::{Result, ensure};
use crate::interest::Interest;
use crate::quantity::{Label, Quantity, Symbol};

/// What is known of the net single premium of a level insurance of 1, without its mortality.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct InsuranceBounds {
    /// A lower bound, since A^(1/δ) rises with δ.
    pub lower: Quantity,
    /// The upper bound for the same reason.
    pub upper: Quantity,
    /// Another upper bound: A is convex in δ, so it lies below its secant.
    pub secant: Quantity,
}

impl InsuranceBounds {
    /// The bounds at an interest, given the premium at a lower and at a higher one.
    ///
    /// # Errors
    ///
    /// If an interest varies with time, the three are not positive and in rising order, or the two
    /// premiums do not fall from at most 1 to above 0.
    pub fn at(interest: &Interest, known: [(&Interest, &Quantity); 2]) -> Result<Self> {
        let [(low, at_low), (high, at_high)] = known;
        let (low, delta, high) = (low.delta()?, interest.delta()?, high.delta()?);
        let forces = [&low, &delta, &high].map(Quantity::value);
        ensure!(
            0.0 < forces[0] && forces.is_sorted() && forces[0] < forces[2],
            "the forces of interest {forces:?} must be positive and rise"
        );
        let (first, second) = (at_low.value(), at_high.value());
        ensure!(
            0.0 < second && second < first && first <= 1.0,
            "the premiums {first} and {second} must fall, from at most 1 to above 0"
        );
        let bound = |value: Quantity, name: &str| {
            value.labelled(Label::new(
                Symbol::new("A").sub(&Symbol::words(name)),
                format!("{name} bound"),
            ))
        };
        Ok(Self {
            lower: bound(at_low.pow(&delta / &low), "lower"),
            upper: bound(at_high.pow(&delta / &high), "upper"),
            secant: bound(
                ((&high - &delta) * at_low + (&delta - &low) * at_high) / (&high - &low),
                "secant",
            ),
        })
    }
}
