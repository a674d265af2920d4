//! Mereu's commutation columns, which all the models share.

use crate::prelude::*;

/// The life and the term of a fund, and what is assumed between whole ages.
#[derive(Clone)]
pub struct Fund {
    pub basis: Basis,
    pub age: Quantity,
    pub years: usize,
    pub has_uniform_deaths: bool,
}

impl Fund {
    /// Declares the age, the term and the interest.
    pub fn declare(page: &mut Page, years: i32) -> Result<Fund> {
        let age = page.given("x", 40, "age at issue");
        let n = page.given("n", years, "term in years");
        let i = page.rate("i", 0.05, "effective rate of interest");
        page.limit(&age, 0..=60)?;
        page.limit(&n, 16..=35)?;
        let basis = Basis::new(LifeTable::gerber(), Interest::effective(i)?)
            .fractional_ages(FractionalAges::ConstantForce);
        Ok(Fund { basis, age, years: page.count(&n)?, has_uniform_deaths: false })
    }

    pub fn with_uniform_deaths(&self) -> Fund {
        Fund {
            basis: self.basis.clone().fractional_ages(FractionalAges::Uniform),
            has_uniform_deaths: true,
            ..self.clone()
        }
    }

    pub fn life(&self) -> Result<Life> {
        self.basis.life(&self.age)
    }

    /// A fixed sum at the moment of death, and another at the end of the term.
    pub fn benefits(&self, on_death: &Quantity, at_maturity: &Quantity) -> Contract {
        insurance().term(self.years).at_death() * on_death
            + pure_endowment(self.years) * at_maturity
    }

    /// The columns for a death benefit that includes g times the reserve, summed over the term.
    pub fn columns(&self, g: impl Into<Quantity>) -> Result<Columns> {
        let (g, life) = (g.into(), self.life()?);
        let empty = Columns { fund: self.clone(), life: life.clone(), g, table: Schedule::new("") };
        let table = Schedule::new("Columns")
            .column("t", 0..self.years)
            .computed("mu", ["t"], |[t]| life.force(t))?
            .computed("D", ["t"], |[t]| empty.discounted(&t))?
            .computed("C_bar", ["mu", "D"], |[mu, d]| empty.claims(1.0, &mu, &d))?
            .backward("N", 0, ["D"], |[d], below| Ok(d + below))?
            .backward("M_bar", 0, ["C_bar"], |[c], below| Ok(c + below))?;
        Ok(Columns { table, ..empty })
    }
}

pub struct Columns {
    fund: Fund,
    life: Life,
    g: Quantity,
    pub table: Schedule,
}

impl Columns {
    /// D at a time from issue: the discount, times survival to the power 1 − g.
    pub fn discounted(&self, time: &Quantity) -> Result<Quantity> {
        Ok(self.life.interest().discount(time)? * self.life.p(time)?.pow(1 - &self.g))
    }

    /// The integral of D over part of a year, from where it is `d` and under a constant force `mu`.
    pub fn exposure(&self, part: f64, mu: &Quantity, d: &Quantity) -> Result<Quantity> {
        let decay = self.life.interest().delta()? + (1 - &self.g) * mu;
        Ok(d * decay.abs().is_below(1e-9).choose(part, (1 - (-part * &decay).exp()) / &decay))
    }

    /// The integral of D μ over the same. Uniform deaths give no closed form, so
    /// they take Simpson's rule, which over one year is right to eight digits.
    fn claims(&self, part: f64, mu: &Quantity, d: &Quantity) -> Result<Quantity> {
        if !self.fund.has_uniform_deaths {
            return Ok(mu * self.exposure(part, mu, d)?);
        }
        let v = self.life.interest().v()?;
        let at = |u: f64| v.pow(u) * (1 - u * mu).pow(-&self.g);
        Ok(mu * d * part * (1 + 4 * at(part / 2.0) + at(part)) / 6)
    }

    /// An entry of a summed column, which is 0 from the end of the term.
    pub fn sum_from(&self, name: &str, year: usize) -> Result<Quantity> {
        if year < self.fund.years { self.table.get(name, year) } else { Ok(0.into()) }
    }

    /// The value of the fixed benefits from a time on, times D then.
    pub fn benefits_from(
        &self,
        time: f64,
        on_death: &Quantity,
        at_maturity: &Quantity,
    ) -> Result<Quantity> {
        let (now, next) = (Quantity::from(time), time.ceil());
        let mut claims = self.sum_from("M_bar", next as usize)?;
        if next > time {
            claims += self.claims(next - time, &self.life.force(time)?, &self.discounted(&now)?)?;
        }
        Ok(on_death * claims + at_maturity * self.discounted(&self.fund.years.into())?)
    }

    /// Records the premium, payable for `paying` years, and the reserves at some times, with `case`
    /// in their names. Then checks the premium against the differential equation.
    pub fn work(
        &self,
        page: &mut Page,
        case: &str,
        sums: [&Quantity; 2],
        paying: usize,
        times: &[f64],
    ) -> Result<()> {
        let [on_death, at_maturity] = sums;
        let annuity = |from: usize| {
            Ok::<_, Error>(self.sum_from("N", from.min(paying))? - self.sum_from("N", paying)?)
        };
        let (name, prefix) = match case {
            "" => ("premium".to_owned(), String::new()),
            _ => (format!("premium[{case}]"), format!("{case},")),
        };
        let premium =
            page.answer(&name, self.benefits_from(0.0, on_death, at_maturity)? / annuity(0)?);
        let reserve = |time: &f64| {
            let outgo = self.benefits_from(*time, on_death, at_maturity)?
                - &premium * annuity(time.ceil() as usize)?;
            Ok(outgo / self.discounted(&time.into())?)
        };
        let reserves = times.iter().map(reserve).collect::<Result<Vec<_>>>()?;
        let reserves = Schedule::new("Reserves").column("t", times).column_as(
            "reserve",
            Format::Decimals(4),
            reserves,
        );
        page.answers(&reserves, &format!("reserve[{prefix}t={{t}}]"));

        let policy = Policy::new(self.fund.benefits(on_death, at_maturity)).premium_term(paying);
        let solved =
            self.life.price_linked(policy, DeathBenefit::plus_reserve(&self.g).at_death())?;
        page.check(
            "Solving the differential equation gives the same premium.",
            premium,
            solved.premium(),
        );
        Ok(())
    }
}
