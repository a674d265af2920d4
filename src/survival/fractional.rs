//! Survival between whole ages.

use crate::error::{Error, Result};
use crate::quantity::Real;
use serde::{Deserialize, Serialize};

/// How the deaths of a year of age are spread over it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum FractionalAges {
    /// Evenly: Gerber's assumption a.
    #[default]
    Uniform,
    /// At a constant force: assumption b.
    ConstantForce,
    /// So that 1/l is linear: assumption c.
    Balducci,
}

impl FractionalAges {
    pub(crate) const ALL: [Self; 3] = [Self::Uniform, Self::ConstantForce, Self::Balducci];

    /// The word for this assumption on a `Basis` sheet.
    pub fn name(self) -> &'static str {
        match self {
            Self::Uniform => "uniform",
            Self::ConstantForce => "constant_force",
            Self::Balducci => "balducci",
        }
    }

    pub(crate) fn description(self) -> &'static str {
        match self {
            Self::Uniform => "deaths uniform within each year of age",
            Self::ConstantForce => "a constant force within each year of age",
            Self::Balducci => "Balducci's assumption within each year of age",
        }
    }

    /// The probability of living through the first `part` of a year whose death rate is `q`.
    pub(crate) fn survival<R: Real>(self, q: &R, part: &R) -> R {
        if part.is_always_zero() {
            return R::from(1.0);
        }
        // Adding [part = 0] changes nothing, but keeps 0⁰ and 0/0 out of a closing year.
        let p = || q.complement() + part.equals(&R::from(0.0));
        match self {
            Self::Uniform => (part.clone() * q).complement(),
            Self::ConstantForce => p().raised_to(part),
            Self::Balducci => p() / (p() + part.clone() * q),
        }
    }

    /// The probability, at the start of that year, of dying between two points of it.
    pub(crate) fn deaths<R: Real>(self, q: &R, from: &R, to: &R) -> R {
        match self {
            Self::Uniform => (to.clone() - from) * q,
            _ => self.survival(q, from) - self.survival(q, to),
        }
    }

    /// The force of mortality at a point of that year.
    pub(crate) fn force<R: Real>(self, q: &R, part: &R) -> R {
        match self {
            Self::Uniform => q.clone() / (part.clone() * q).complement(),
            Self::ConstantForce => -R::call(&crate::quantity::function::LN_1P, [&-q.clone()]),
            Self::Balducci => q.clone() / (part.complement() * q).complement(),
        }
    }
}

impl std::str::FromStr for FractionalAges {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        match name.trim().to_lowercase().replace([' ', '-'], "_").as_str() {
            "uniform" | "uniform_deaths" | "udd" => Ok(Self::Uniform),
            "constant_force" | "cfm" => Ok(Self::ConstantForce),
            "balducci" | "hyperbolic" => Ok(Self::Balducci),
            _ => Err(Error::unknown(
                "assumption between whole ages",
                name,
                Self::ALL.map(Self::name),
            )),
        }
    }
}
