//! The arithmetic that `f64` and [`Quantity`] share, so that each formula is written once.

use super::function::{self, Function, Operator};
use super::node::Expr;
use super::{Column, Heading, Label, Quantity, Requirement, Schedule};
use std::ops::{Add, Div, Mul, Neg, Sub};

pub(crate) trait Arithmetic<Other>:
    Sized
    + Add<Other, Output = Self>
    + Sub<Other, Output = Self>
    + Mul<Other, Output = Self>
    + Div<Other, Output = Self>
{
}

impl<T, Other> Arithmetic<Other> for T where
    T: Add<Other, Output = T>
        + Sub<Other, Output = T>
        + Mul<Other, Output = T>
        + Div<Other, Output = T>
{
}

/// A number in a formula: `f64` for speed, [`Quantity`] for the working. Whatever only describes a
/// result is passed as a closure, which `f64` never calls.
pub(crate) trait Real:
    Clone
    + From<f64>
    + Neg<Output = Self>
    + Arithmetic<Self>
    + Arithmetic<f64>
    + for<'a> Arithmetic<&'a Self>
{
    /// A stored parameter.
    fn of(quantity: &Quantity) -> Self;
    fn quantity(&self) -> Quantity;
    fn value(&self) -> f64;
    /// A plain number that other cells of its schedule can refer to.
    fn literal(value: f64) -> Self;
    fn binary(operator: Operator, a: &Self, b: &Self) -> Self;
    fn call<const N: usize>(function: &'static Function, arguments: [&Self; N]) -> Self;
    /// A choice that stays live in a workbook.
    fn either(
        condition: &Self,
        if_so: impl FnOnce() -> Self,
        if_not: impl FnOnce() -> Self,
    ) -> Self;
    fn lookup(column: &Column, key: &Self) -> Self;
    /// The sum of `term` over the rows of the columns, as one `SUMPRODUCT`. That has no place for
    /// a choice, a minimum or a maximum that varies by row: multiply by a comparison instead.
    fn sum_over<const N: usize>(columns: [&Column; N], term: impl Fn([Self; N]) -> Self) -> Self;
    /// The total of a schedule. In each row the first entry is the key, and the rest are
    /// multiplied. `layout` gives the title, the headings of the entries, and that of their
    /// product.
    fn tabulate<const N: usize>(
        layout: impl FnOnce() -> (String, [Heading; N], Heading),
        rows: impl Iterator<Item = [Self; N]>,
    ) -> Self;
    /// A figure with no spreadsheet form. `how` completes "found by …".
    fn figure(value: f64, how: &'static str, sources: impl FnOnce() -> Vec<Quantity>) -> Self;
    /// A value that is found already. Only a [`Quantity`] asks for its `working`.
    fn worked(value: f64, working: impl FnOnce() -> Quantity) -> Self;
    /// Makes this a step of the working.
    fn step(self, label: impl FnOnce() -> Label) -> Self;
    /// Records that this is right only while `other` meets the requirement.
    fn given_that(self, other: &Self, requirement: Requirement) -> Self;
    /// Whether a formula for whole numbers will do. If one is used, record [`Requirement::Whole`].
    fn is_whole(&self) -> bool;
    /// Whether this is 0 and will stay so in a workbook.
    fn is_always_zero(&self) -> bool;

    /// Records that the value of `setting` decided the shape of this formula.
    fn fixing(self, setting: &Self) -> Self {
        self.given_that(setting, Requirement::Fixed)
    }

    /// This number, recording that it must stay whole.
    fn whole(&self) -> Self {
        self.clone().given_that(self, Requirement::Whole)
    }

    fn complement(&self) -> Self {
        Self::from(1.0) - self
    }

    fn raised_to(&self, exponent: &Self) -> Self {
        Self::binary(Operator::Power, self, exponent)
    }

    fn exp(&self) -> Self {
        Self::call(&function::EXP, [self])
    }

    fn ln(&self) -> Self {
        Self::call(&function::LN, [self])
    }

    /// (eˣ − 1)/x, which is 1 at 0.
    fn exp_relative(&self) -> Self {
        Self::call(&function::EXP_RELATIVE, [self])
    }

    /// (eˣ − 1 − x)/x², which is 1/2 at 0.
    fn exp_second(&self) -> Self {
        Self::call(&function::EXP_SECOND, [self])
    }

    fn floor(&self) -> Self {
        Self::call(&function::FLOOR, [self])
    }

    fn at_most(&self, limit: &Self) -> Self {
        Self::call(&function::MIN, [self, limit])
    }

    fn at_least(&self, limit: &Self) -> Self {
        Self::call(&function::MAX, [self, limit])
    }

    /// 1 if this is less than the other, and otherwise 0.
    fn below(&self, other: &Self) -> Self {
        Self::binary(Operator::Less, self, other)
    }

    /// 1 if this equals the other, and otherwise 0.
    fn equals(&self, other: &Self) -> Self {
        Self::binary(Operator::Equal, self, other)
    }
}

/// Evaluates a fallible formula, generic in the named type, on `f64` at once, and gives a quantity
/// that evaluates it again on [`Quantity`] when its working is wanted. The listed variables are
/// cloned for that second run.
macro_rules! traced {
    (|$real:ident $(, $captured:ident)*| $formula:expr) => {{
        let value: $crate::error::Result<f64> = {
            type $real = f64;
            $formula
        };
        value.and_then(|value| {
            $(let $captured = $captured.clone();)*
            $crate::quantity::Quantity::traced(value, move || {
                type $real = $crate::quantity::Quantity;
                $formula
            })
        })
    }};
}
pub(crate) use traced;

impl Quantity {
    pub(crate) fn traced(
        value: f64,
        build: impl FnOnce() -> crate::error::Result<Quantity> + Send + 'static,
    ) -> crate::error::Result<Quantity> {
        // The formula has just succeeded on the same numbers, so the fallback is never taken.
        let fallback =
            move |_| Quantity::figure(value, "a calculation that has no working", Vec::new());
        Quantity::deferred(value, move || build().unwrap_or_else(fallback)).finite()
    }
}

impl Real for f64 {
    #[inline]
    fn of(quantity: &Quantity) -> f64 {
        quantity.value
    }
    fn quantity(&self) -> Quantity {
        self.into()
    }
    #[inline]
    fn value(&self) -> f64 {
        *self
    }
    #[inline]
    fn literal(value: f64) -> f64 {
        value
    }
    #[inline]
    fn binary(operator: Operator, a: &f64, b: &f64) -> f64 {
        operator.apply(*a, *b)
    }
    #[inline]
    fn call<const N: usize>(function: &'static Function, arguments: [&f64; N]) -> f64 {
        (function.apply)(&arguments.map(|argument| *argument))
    }
    #[inline]
    fn either(condition: &f64, if_so: impl FnOnce() -> f64, if_not: impl FnOnce() -> f64) -> f64 {
        if *condition != 0.0 { if_so() } else { if_not() }
    }
    #[inline]
    fn lookup(column: &Column, key: &f64) -> f64 {
        column.value_at(*key)
    }
    fn sum_over<const N: usize>(columns: [&Column; N], term: impl Fn([f64; N]) -> f64) -> f64 {
        (0..columns[0].len())
            .fold(0.0, |sum, row| sum + term(columns.map(|column| column.values()[row])))
    }
    fn tabulate<const N: usize>(
        _: impl FnOnce() -> (String, [Heading; N], Heading),
        rows: impl Iterator<Item = [f64; N]>,
    ) -> f64 {
        rows.fold(0.0, |sum, row| sum + row[1..].iter().product::<f64>())
    }
    fn figure(value: f64, _: &'static str, _: impl FnOnce() -> Vec<Quantity>) -> f64 {
        value
    }
    fn worked(value: f64, _: impl FnOnce() -> Quantity) -> f64 {
        value
    }
    #[inline]
    fn step(self, _: impl FnOnce() -> Label) -> f64 {
        self
    }
    #[inline]
    fn given_that(self, _: &f64, _: Requirement) -> f64 {
        self
    }
    #[inline]
    fn is_whole(&self) -> bool {
        *self == (*self as i64) as f64
    }
    #[inline]
    fn is_always_zero(&self) -> bool {
        *self == 0.0
    }
}

impl Real for Quantity {
    fn of(quantity: &Quantity) -> Self {
        quantity.clone()
    }
    fn quantity(&self) -> Quantity {
        self.clone()
    }
    fn value(&self) -> f64 {
        self.value
    }
    fn literal(value: f64) -> Self {
        Quantity::literal(value)
    }
    fn binary(operator: Operator, a: &Self, b: &Self) -> Self {
        Quantity::binary(operator, a.clone(), b.clone())
    }
    fn call<const N: usize>(function: &'static Function, arguments: [&Self; N]) -> Self {
        Quantity::call(function, arguments.map(Clone::clone))
    }
    fn either(
        condition: &Self,
        if_so: impl FnOnce() -> Self,
        if_not: impl FnOnce() -> Self,
    ) -> Self {
        match (condition.is_constant(), condition.value != 0.0) {
            (true, true) => if_so(),
            (true, false) => if_not(),
            (false, _) => condition.choose(if_so(), if_not()),
        }
    }
    fn lookup(column: &Column, key: &Self) -> Self {
        column.lookup(key)
    }
    fn sum_over<const N: usize>(columns: [&Column; N], term: impl Fn([Self; N]) -> Self) -> Self {
        let rows = columns[0].len();
        let term = term(
            columns
                .map(|column| Quantity::from_expr(column.values()[0], Expr::Each(column.clone()))),
        );
        if !term.varies_by_row() {
            return term * rows;
        }
        let sum = (0..rows).fold(0.0, |sum, row| sum + term.value_in_row(row));
        Quantity::from_expr(sum, Expr::SumOver(term))
    }
    fn tabulate<const N: usize>(
        layout: impl FnOnce() -> (String, [Heading; N], Heading),
        rows: impl Iterator<Item = [Self; N]>,
    ) -> Self {
        let (title, headings, product_heading) = layout();
        let rows: Vec<[Self; N]> = rows.collect();
        let mut schedule = Schedule::new(&title);
        for (position, heading) in headings.into_iter().enumerate() {
            schedule =
                schedule.with(heading, rows.iter().map(|row| row[position].clone()).collect());
        }
        let product = |row| schedule.columns()[1..].iter().map(|column| column.cell(row)).product();
        let products = (0..rows.len()).map(product).collect();
        schedule.with(product_heading, products).total_of(N)
    }
    fn figure(value: f64, how: &'static str, sources: impl FnOnce() -> Vec<Quantity>) -> Self {
        Quantity::figure(value, how, sources())
    }
    fn worked(_: f64, working: impl FnOnce() -> Quantity) -> Self {
        working()
    }
    fn step(self, label: impl FnOnce() -> Label) -> Self {
        self.labelled(label())
    }
    fn given_that(self, other: &Self, requirement: Requirement) -> Self {
        self.requiring(other, requirement)
    }
    fn is_whole(&self) -> bool {
        self.value.is_whole() && !self.may_be_fractional() && !self.varies_by_row()
    }
    fn is_always_zero(&self) -> bool {
        self.is_constant() && self.value == 0.0
    }
}
