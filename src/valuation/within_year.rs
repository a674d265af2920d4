//! The value of one year's payments, from that year's death rate.

use super::Kind;
use crate::contract::Frequency;
use crate::interest::Flat;
use crate::numeric::{SAME_TIME, gauss_legendre};
use crate::quantity::{Column, Group, Heading, Label, Quantity, Real, Symbol};
use crate::survival::FractionalAges;

const QUADRATURE_POINTS: usize = 64;

/// How one kind of payment falls within a year.
pub(super) struct WithinYear {
    assumption: FractionalAges,
    rate: Flat,
    rule: Rule,
}

enum Rule {
    DeathYearly,
    /// The start and end of each part of the year, and the discount to its end.
    DeathInParts([Column; 3]),
    /// i/δ.
    AtDeathUniform(Quantity),
    /// Points and weights for integrating over a year.
    AtDeath([Column; 2]),
    AnnuityYearly,
    /// The time of each payment, and the discount to it.
    AnnuityInParts([Column; 2]),
    AnnuityContinuous([Column; 2]),
}

impl WithinYear {
    pub(super) fn new(kind: Kind, assumption: FractionalAges, rate: &Flat) -> Self {
        let rule = match kind {
            Kind::Death(Frequency::YEARLY) => Rule::DeathYearly,
            Kind::Annuity(Frequency::YEARLY) => Rule::AnnuityYearly,
            Kind::Death(Frequency::PerYear(m)) => {
                let group = Group::new(format!("A year of cover in {m} parts"));
                let from = times(&group, Heading::new(format!("from_{m}")).symbol("s"), m, 0);
                let to = times(&group, Heading::new(format!("to_{m}")).symbol("t"), m, 1);
                let discount = discounts(&group, format!("v_to_{m}"), &to, rate);
                Rule::DeathInParts([from, to, discount])
            }
            Kind::Annuity(Frequency::PerYear(m)) => {
                let group = Group::new(format!("{m} payments within a year"));
                let time = times(&group, Heading::new(format!("t_{m}")).symbol("t"), m, 0);
                let discount = discounts(&group, format!("v_{m}"), &time, rate);
                Rule::AnnuityInParts([time, discount])
            }
            Kind::Death(Frequency::Continuous) if assumption == FractionalAges::Uniform => {
                let symbol = Symbol::spelled("(i/δ)", r"\tfrac{i}{\delta}");
                let label = Label::new(symbol, "factor for payment at death");
                Rule::AtDeathUniform(rate.delta.exp_relative().labelled(label))
            }
            Kind::Death(Frequency::Continuous) => Rule::AtDeath(quadrature()),
            Kind::Annuity(Frequency::Continuous) => Rule::AnnuityContinuous(quadrature()),
        };
        Self { assumption, rate: rate.clone(), rule }
    }

    pub(super) fn columns(&self) -> &[Column] {
        match &self.rule {
            Rule::DeathInParts(columns) => columns,
            Rule::AtDeath(columns)
            | Rule::AnnuityInParts(columns)
            | Rule::AnnuityContinuous(columns) => columns,
            Rule::DeathYearly | Rule::AtDeathUniform(_) | Rule::AnnuityYearly => &[],
        }
    }

    /// The value at the start of the year, for a life alive then, of what falls at `part` of it or
    /// later.
    pub(super) fn value<R: Real>(&self, q: &R, part: &R) -> R {
        let (assumption, v, delta) =
            (self.assumption, R::of(&self.rate.v), R::of(&self.rate.delta));
        let is_whole_year = part.is_always_zero();
        match &self.rule {
            Rule::DeathYearly if is_whole_year => v * q,
            Rule::DeathYearly => v * assumption.deaths(q, part, &R::from(1.0)),
            Rule::DeathInParts([from, to, discount]) => {
                R::sum_over([from, to, discount], |[from, to, discount]| {
                    if is_whole_year {
                        return discount * assumption.deaths(q, &from, &to);
                    }
                    let later = from.clone() + (part.clone() - &from) * from.below(part);
                    discount * assumption.deaths(q, &later, &to) * part.below(&to)
                })
            }
            Rule::AtDeathUniform(i_over_delta) if is_whole_year => R::of(i_over_delta) * v * q,
            // q ∫ vᵗ dt from s to 1 = q v (1 − s) (e^(δ(1−s)) − 1)/(δ(1 − s))
            Rule::AtDeathUniform(_) => {
                v * q * part.complement() * (delta * part.complement()).exp_relative()
            }
            // By parts, which also counts a closing year in which all die at once.
            Rule::AtDeath(rule) => {
                let at_start = v.raised_to(part) * assumption.survival(q, part);
                at_start - v * q.complement() - delta * self.continuous_annuity(rule, q, part)
            }
            Rule::AnnuityYearly => part.below(&R::from(SAME_TIME)),
            Rule::AnnuityInParts([times, discount]) => {
                let sum = R::sum_over([times, discount], |[time, discount]| {
                    let payment = discount * assumption.survival(q, &time);
                    if is_whole_year { payment } else { payment * part.below(&(time + SAME_TIME)) }
                });
                sum / times.len() as f64
            }
            Rule::AnnuityContinuous(rule) => self.continuous_annuity(rule, q, part),
        }
    }

    fn continuous_annuity<R: Real>(&self, [points, weights]: &[Column; 2], q: &R, part: &R) -> R {
        let mean = R::sum_over([points, weights], |[point, weight]| {
            let time = part.clone() + part.complement() * point;
            weight * R::of(&self.rate.v).raised_to(&time) * self.assumption.survival(q, &time)
        });
        part.complement() * mean
    }
}

fn times(group: &std::sync::Arc<Group>, heading: Heading, m: u32, first: u32) -> Column {
    let cells = (first..first + m).map(|part| Quantity::from(f64::from(part) / f64::from(m)));
    Column::new(group, heading.meaning("part of the year"), None, cells.collect())
}

fn discounts(group: &std::sync::Arc<Group>, name: String, times: &Column, rate: &Flat) -> Column {
    let heading =
        Heading::new(name).symbol(Symbol::spelled("v^t", "v^{t}")).meaning("discount factor");
    Column::new(
        group,
        heading,
        None,
        (0..times.len()).map(|row| rate.v.pow(times.cell(row))).collect(),
    )
}

/// A Gauss rule in t^(1/4). Its points crowd towards 0, where survival falls steeply under
/// Balducci's assumption when q is near 1. It has no singularity at δ = 0 or μ = −δ, as the closed
/// forms do.
fn quadrature() -> [Column; 2] {
    let (group, rule) =
        (Group::new("Points for integrating over a year"), gauss_legendre(QUADRATURE_POINTS));
    let column = |name: &str, symbol: &str, cell: fn(f64, f64) -> f64| {
        let cells = rule.iter().map(|(node, weight)| cell(*node, *weight).into()).collect();
        Column::new(&group, Heading::new(name).symbol(symbol), None, cells)
    };
    [
        column("point", "u", |node, _| node.powi(4)),
        column("weight", "w", |node, weight| 4.0 * node.powi(3) * weight),
    ]
}
