//! Which of several lives must be alive.

use crate::quantity::Quantity;
use std::ops::{BitAnd, BitOr};

/// A condition on named lives that holds at first, and fails for good at some death or date.
///
/// A name is a status, `&` joins two until the first fails, and `|` until the second does.
///
/// ```
/// use lifesheet::prelude::*;
///
/// let one_of_each_couple = (Status::of("w") | "x") & (Status::of("y") | "z");
/// let ten_years_certain = Status::of("x") | Status::term(10);
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Status(pub(super) Shape);

#[derive(Clone, Debug)]
pub(super) enum Shape {
    Life(String),
    Term(Quantity),
    /// Without a list, it is about all the lives.
    Among(Needs, Option<Vec<Status>>),
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Needs {
    AtLeast(usize),
    /// It fails at the death with this number.
    UntilDeath(usize),
    /// As `AtLeast`, but more than there are is a status that never holds, and no error.
    MoreThan(usize),
}

impl Status {
    /// Holds while the life of this name is alive.
    pub fn of(life: &str) -> Self {
        Self(Shape::Life(life.to_owned()))
    }

    /// Holds for this many years, whoever dies. Payments in arrears are made at its end, and those
    /// in advance are not.
    pub fn term(years: impl Into<Quantity>) -> Self {
        Self(Shape::Term(years.into()))
    }

    /// Holds until the first death.
    pub fn joint() -> Self {
        Self::until_death(1)
    }

    /// Holds until the last death.
    pub fn last_survivor() -> Self {
        Self::at_least(1)
    }

    /// Holds while at least k are alive.
    pub fn at_least(k: usize) -> Self {
        Self(Shape::Among(Needs::AtLeast(k), None))
    }

    /// Holds until the death with this number: 2 is the second.
    pub fn until_death(number: usize) -> Self {
        Self(Shape::Among(Needs::UntilDeath(number), None))
    }

    pub(crate) fn more_than(k: usize) -> Self {
        Self(Shape::Among(Needs::MoreThan(k), None))
    }

    /// Counts only these lives or statuses, and not all the lives:
    /// `Status::at_least(2).among(["x", "y", "z"])`. A single life or a term has nothing to count,
    /// and is joined with them.
    pub fn among(self, members: impl IntoIterator<Item = impl Into<Status>>) -> Self {
        let members = members.into_iter().map(Into::into);
        match self.0 {
            Shape::Among(needs, _) => Self(Shape::Among(needs, Some(members.collect()))),
            _ => Self::joint().among([self].into_iter().chain(members).collect::<Vec<Status>>()),
        }
    }
}

impl From<&str> for Status {
    fn from(life: &str) -> Self {
        Self::of(life)
    }
}

impl From<&String> for Status {
    fn from(life: &String) -> Self {
        Self::of(life)
    }
}

impl From<&Status> for Status {
    fn from(status: &Status) -> Self {
        status.clone()
    }
}

impl<T: Into<Status>> BitAnd<T> for Status {
    type Output = Status;
    fn bitand(self, other: T) -> Status {
        Status::joint().among([self, other.into()])
    }
}

impl<T: Into<Status>> BitOr<T> for Status {
    type Output = Status;
    fn bitor(self, other: T) -> Status {
        Status::last_survivor().among([self, other.into()])
    }
}
