//! The serde form of interest.

use super::Interest;
use super::curve::Curve;
use super::rate::Model;
use crate::quantity::Quantity;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Stored {
    Effective(Quantity),
    Simple(Quantity),
    /// The discount factors at 1, 2, …, and the yearly one after the last.
    Curve {
        discounts: Vec<Quantity>,
        beyond: Quantity,
    },
}

/// Interest that is given by a function cannot be stored.
impl Serialize for Interest {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let stored = match &*self.0 {
            Model::Flat(flat) => Stored::Effective(flat.i.clone()),
            Model::Curve(Curve::Simple(rate)) => Stored::Simple(rate.clone()),
            Model::Curve(Curve::Discounts(discounts, beyond)) => {
                Stored::Curve { discounts: discounts[1..].to_vec(), beyond: beyond.clone() }
            }
            Model::Curve(_) => {
                return Err(ser::Error::custom("interest from a function cannot be stored"));
            }
        };
        stored.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Interest {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match Stored::deserialize(deserializer)? {
            Stored::Effective(rate) => Self::effective(rate).map_err(de::Error::custom),
            Stored::Simple(rate) => Self::simple(rate).map_err(de::Error::custom),
            Stored::Curve { discounts, beyond } => {
                let is_bad = |factor: &f64| !(*factor > 0.0 && factor.is_finite());
                if let Some(factor) =
                    discounts.iter().chain([&beyond]).map(Quantity::value).find(is_bad)
                {
                    return Err(de::Error::custom(format!(
                        "a discount factor is {factor}; it must be above 0"
                    )));
                }
                Ok(Self::curved(Curve::Discounts([vec![1.into()], discounts].concat(), beyond)))
            }
        }
    }
}
