//! Analytical laws of mortality.

use super::Adjustment;
use super::user_law::UserLaw;
use crate::error::{Result, ensure};
use crate::quantity::{Quantity, Real, function};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// A force of mortality at every age, whole or not.
///
/// ```
/// use lifesheet::prelude::*;
///
/// let life = Law::de_moivre(100)?.lifetime(40)?;
/// assert_eq!(life.p(15)?.value(), 0.75);
/// # Ok::<(), lifesheet::Error>(())
/// ```
#[derive(Clone, Serialize, Deserialize)]
#[serde(try_from = "Form")]
pub struct Law(pub(super) Arc<Form>);

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Form {
    ConstantForce {
        mu: Quantity,
    },
    DeMoivre {
        omega: Quantity,
        alpha: Quantity,
    },
    Makeham {
        a: Quantity,
        b: Quantity,
        c: Quantity,
    },
    Weibull {
        k: Quantity,
        n: Quantity,
    },
    Perks {
        a: Quantity,
        b: Quantity,
        c: Quantity,
        d: Quantity,
    },
    /// Falling, constant and rising forces.
    Siler {
        infant: Law,
        rest: Law,
    },
    HeligmanPollard([Quantity; 8]),
    Adjusted {
        base: Law,
        adjustment: Adjustment,
    },
    #[serde(skip)]
    User(UserLaw),
}

/// A stored law passes the same checks as a new one.
impl TryFrom<Form> for Law {
    type Error = crate::Error;

    fn try_from(form: Form) -> Result<Self> {
        match form {
            Form::ConstantForce { mu } => Self::constant_force(mu),
            Form::DeMoivre { omega, alpha } => Self::generalised_de_moivre(omega, alpha),
            Form::Makeham { a, b, c } => Self::makeham(a, b, c),
            Form::Weibull { k, n } => Self::weibull(k, n),
            Form::Perks { a, b, c, d } => Self::perks(a, b, c, d),
            Form::HeligmanPollard(parameters) => Self::heligman_pollard(parameters),
            Form::Adjusted { base, adjustment } => base.adjusted(adjustment),
            Form::Siler { .. } | Form::User(_) => Ok(Self(Arc::new(form))),
        }
    }
}

/// A parameter that must be finite and above `limit`.
fn above(name: &str, parameter: impl Into<Quantity>, limit: f64) -> Result<Quantity> {
    let parameter = parameter.into();
    let value = parameter.value();
    ensure!(
        value > limit && value.is_finite(),
        "{name} is {value}; it must be a finite number above {limit}"
    );
    Ok(parameter)
}

/// A parameter that must be finite and not negative.
fn not_negative(name: &str, parameter: impl Into<Quantity>) -> Result<Quantity> {
    let parameter = parameter.into();
    let value = parameter.value();
    ensure!(
        value >= 0.0 && value.is_finite(),
        "{name} is {value}; it must be a finite number, 0 or more"
    );
    Ok(parameter)
}

impl Law {
    /// The same force μ at every age: an exponential lifetime.
    ///
    /// # Errors
    ///
    /// If μ is negative or not finite.
    pub fn constant_force(mu: impl Into<Quantity>) -> Result<Self> {
        Ok(Self(Arc::new(Form::ConstantForce { mu: not_negative("the force of mortality", mu)? })))
    }

    pub(super) fn without_deaths() -> Self {
        Self(Arc::new(Form::ConstantForce { mu: 0.into() }))
    }

    /// De Moivre's law: the age at death is uniform up to ω.
    ///
    /// # Errors
    ///
    /// If ω is not a finite number above 0.
    pub fn de_moivre(omega: impl Into<Quantity>) -> Result<Self> {
        Self::generalised_de_moivre(omega, 1)
    }

    /// μ = α/(ω − x), so that survival from birth is (1 − x/ω)^α.
    ///
    /// # Errors
    ///
    /// If ω or α is not a finite number above 0.
    pub fn generalised_de_moivre(
        omega: impl Into<Quantity>,
        alpha: impl Into<Quantity>,
    ) -> Result<Self> {
        Ok(Self(Arc::new(Form::DeMoivre {
            omega: above("ω", omega, 0.0)?,
            alpha: above("α", alpha, 0.0)?,
        })))
    }

    /// Gompertz's law: μ = B cˣ.
    ///
    /// # Errors
    ///
    /// If B is negative, c is not above 0, or either is not finite.
    pub fn gompertz(b: impl Into<Quantity>, c: impl Into<Quantity>) -> Result<Self> {
        Self::makeham(0, b, c)
    }

    /// Makeham's law: μ = A + B cˣ.
    ///
    /// # Errors
    ///
    /// If A or B is negative, c is not above 0, or one of them is not finite.
    pub fn makeham(
        a: impl Into<Quantity>,
        b: impl Into<Quantity>,
        c: impl Into<Quantity>,
    ) -> Result<Self> {
        let (a, b, c) = (not_negative("A", a)?, not_negative("B", b)?, above("c", c, 0.0)?);
        Ok(Self(Arc::new(Form::Makeham { a, b, c })))
    }

    /// Weibull's law: μ = k xⁿ.
    ///
    /// # Errors
    ///
    /// If k is not above 0, n is not above −1, or either is not finite.
    pub fn weibull(k: impl Into<Quantity>, n: impl Into<Quantity>) -> Result<Self> {
        Ok(Self(Arc::new(Form::Weibull { k: above("k", k, 0.0)?, n: above("n", n, -1.0)? })))
    }

    /// Perks's law: μ = (A + B cˣ)/(1 + D cˣ), which levels off at B/D.
    ///
    /// # Errors
    ///
    /// If A is negative, B or D is not above 0, c is not above 1, or one of them is not finite.
    pub fn perks(
        a: impl Into<Quantity>,
        b: impl Into<Quantity>,
        c: impl Into<Quantity>,
        d: impl Into<Quantity>,
    ) -> Result<Self> {
        let (a, b, c, d) =
            (not_negative("A", a)?, above("B", b, 0.0)?, above("c", c, 1.0)?, above("D", d, 0.0)?);
        Ok(Self(Arc::new(Form::Perks { a, b, c, d })))
    }

    /// Kannisto's law: μ = a eᵇˣ/(1 + a eᵇˣ).
    ///
    /// # Errors
    ///
    /// If a or b is not a finite number above 0.
    pub fn kannisto(a: impl Into<Quantity>, b: impl Into<Quantity>) -> Result<Self> {
        let a = above("a", a, 0.0)?;
        Self::perks(0, &a, above("b", b, 0.0)?.exp(), &a)
    }

    /// Siler's law: μ = a₁ e^(−b₁x) + a₂ + a₃ e^(b₃x), with the parameters in that order.
    ///
    /// # Errors
    ///
    /// If a parameter is negative or not finite.
    pub fn siler(parameters: [impl Into<Quantity>; 5]) -> Result<Self> {
        let [a1, b1, a2, a3, b3] = parameters;
        let infant = Self::gompertz(not_negative("a₁", a1)?, (-not_negative("b₁", b1)?).exp())?;
        let rest = Self::makeham(
            not_negative("a₂", a2)?,
            not_negative("a₃", a3)?,
            not_negative("b₃", b3)?.exp(),
        )?;
        Ok(Self(Arc::new(Form::Siler { infant, rest })))
    }

    /// Heligman and Pollard's law, with the parameters A to H: at whole ages, q/p = A^((x + B)^C) +
    /// D exp(−E (ln x − ln F)²) + G Hˣ. The force is constant within each year of age.
    ///
    /// # Errors
    ///
    /// If a parameter is not a finite number above 0, or H is not above 1.
    pub fn heligman_pollard(parameters: [impl Into<Quantity>; 8]) -> Result<Self> {
        let parameters = parameters.map(Into::into);
        for (name, parameter) in ["A", "B", "C", "D", "E", "F", "G", "H"].iter().zip(&parameters) {
            above(name, parameter, if *name == "H" { 1.0 } else { 0.0 })?;
        }
        Ok(Self(Arc::new(Form::HeligmanPollard(parameters))))
    }

    /// The law's name.
    pub fn name(&self) -> &str {
        match &*self.0 {
            Form::ConstantForce { .. } => "constant force",
            Form::DeMoivre { .. } => "De Moivre's law",
            Form::Makeham { a, .. } if a.is_always_zero() => "Gompertz's law",
            Form::Makeham { .. } => "Makeham's law",
            Form::Weibull { .. } => "Weibull's law",
            Form::Perks { a, b, d, .. } if a.is_always_zero() && b.value() == d.value() => {
                "Kannisto's law"
            }
            Form::Perks { .. } => "Perks's law",
            Form::Siler { .. } => "Siler's law",
            Form::HeligmanPollard(_) => "Heligman and Pollard's law",
            Form::Adjusted { .. } => "the adjusted law",
            Form::User(_) => "the given law",
        }
    }

    pub(super) fn check_start(&self, age: f64) -> Result<()> {
        ensure!(
            age >= 0.0 && age.is_finite(),
            "the age is {age}; it must be a finite number, 0 or more"
        );
        if let Some(limit) = self.limiting_age() {
            ensure!(
                age < limit.value(),
                "age {age} is not below {}, where {} ends",
                limit.value(),
                self.name()
            );
        }
        match &*self.0 {
            Form::User(law) => law.check_from(age),
            Form::Adjusted { base, adjustment } => adjustment.check_start(base, age),
            _ => Ok(()),
        }
    }

    /// The age that nobody reaches, if there is one.
    pub(crate) fn limiting_age(&self) -> Option<Quantity> {
        match &*self.0 {
            Form::DeMoivre { omega, .. } => Some(omega.clone()),
            Form::User(law) => law.limiting_age.clone(),
            Form::Adjusted { base, adjustment } => Some(base.limiting_age()? - adjustment.shift()),
            _ => None,
        }
    }

    /// μ, if it is the same at every age.
    pub(crate) fn constant(&self) -> Option<&Quantity> {
        match &*self.0 {
            Form::ConstantForce { mu } => Some(mu),
            _ => None,
        }
    }

    /// ω, if the age at death is uniform up to it.
    pub(crate) fn uniform_up_to(&self) -> Option<&Quantity> {
        match &*self.0 {
            Form::DeMoivre { omega, alpha } if alpha.is_constant() && alpha.value() == 1.0 => {
                Some(omega)
            }
            _ => None,
        }
    }

    pub(crate) fn survival<R: Real>(&self, age: &R, time: &R) -> R {
        match &*self.0 {
            Form::ConstantForce { mu } => (-(R::of(mu) * time)).exp(),
            Form::DeMoivre { omega, alpha } => {
                let left = (time.clone() / (R::of(omega) - age)).complement();
                left.at_least(&R::from(0.0)).raised_to(&R::of(alpha))
            }
            Form::Makeham { a, b, c } => {
                // ∫ cˢ ds from 0 to t is t (cᵗ − 1)/(t ln c), which holds at c = 1 too.
                let mean_growth = (R::of(c).ln() * time).exp_relative();
                (-((R::of(a) + R::of(b) * R::of(c).raised_to(age) * mean_growth) * time)).exp()
            }
            Form::Weibull { k, n } => {
                let power = R::of(n) + 1.0;
                (-(R::of(k) / &power
                    * ((age.clone() + time).raised_to(&power) - age.raised_to(&power))))
                .exp()
            }
            Form::Perks { a, b, c, d } => {
                let (now, rate) = (R::of(d) * R::of(c).raised_to(age), R::of(c).ln());
                let growth =
                    now.clone() / (now + 1.0) * &rate * time * (rate.clone() * time).exp_relative();
                let levelling =
                    (R::of(b) / R::of(d) - R::of(a)) / rate * R::call(&function::LN_1P, [&growth]);
                (-(R::of(a) * time + levelling)).exp()
            }
            Form::Siler { infant, rest } => infant.survival(age, time) * rest.survival(age, time),
            Form::HeligmanPollard(_) => {
                let (from, to) = (age.value(), age.value() + time.value());
                let mut hazard = R::from(0.0);
                for year in (from as u32..).map(f64::from).take_while(|year| *year < to) {
                    hazard = hazard
                        + self.force(&R::from(year))
                            * (f64::min(to, year + 1.0) - f64::max(from, year));
                    if hazard.value() > 750.0 {
                        break;
                    }
                }
                (-hazard).exp().fixing(age).fixing(time)
            }
            Form::Adjusted { base, adjustment } => adjustment.survival(base, age, time),
            Form::User(law) => law.survival(age, time),
        }
    }

    pub(crate) fn force<R: Real>(&self, age: &R) -> R {
        match &*self.0 {
            Form::ConstantForce { mu } => R::of(mu),
            Form::DeMoivre { omega, alpha } => R::of(alpha) / (R::of(omega) - age),
            Form::Makeham { a, b, c } => R::of(a) + R::of(b) * R::of(c).raised_to(age),
            Form::Weibull { k, n } => R::of(k) * age.raised_to(&R::of(n)),
            Form::Perks { a, b, c, d } => {
                let growth = R::of(c).raised_to(age);
                (R::of(a) + R::of(b) * &growth) / (R::from(1.0) + R::of(d) * growth)
            }
            Form::Siler { infant, rest } => infant.force(age) + rest.force(age),
            Form::HeligmanPollard(parameters) => {
                let ([a, b, c, d, e, f, g, h], x) = (parameters.each_ref().map(R::of), age.floor());
                let hump = || d * (-(e * (x.clone() / f).ln().raised_to(&R::from(2.0)))).exp();
                let accidents = R::either(&R::from(0.0).below(&x), hump, || R::from(0.0));
                let odds =
                    a.raised_to(&(x.clone() + b).raised_to(&c)) + accidents + g * h.raised_to(&x);
                R::call(&function::LN_1P, [&odds])
            }
            Form::Adjusted { base, adjustment } => adjustment.force(base, age),
            Form::User(law) => law.force(age),
        }
    }

    /// The ages at which the force may jump. One that the user writes in pieces is taken to do so
    /// at whole ages.
    pub(crate) fn corners(&self) -> Vec<f64> {
        match &*self.0 {
            Form::User(_) | Form::HeligmanPollard(_) => (1..=250).map(f64::from).collect(),
            Form::Adjusted { base, adjustment } => {
                let shift = adjustment.shift().value();
                base.corners()
                    .into_iter()
                    .map(|age| age - shift)
                    .chain(adjustment.corners())
                    .collect()
            }
            _ => Vec::new(),
        }
    }
}
