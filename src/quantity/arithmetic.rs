//! Arithmetic on quantities.

use super::Quantity;
use super::function::{self, Function, Operator};
use super::node::Expr;
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

impl Quantity {
    /// Applies an operator, leaving out of the working what a reader would: `+ 0`, `× 1` and
    /// arithmetic on plain numbers.
    pub(crate) fn binary(operator: Operator, a: Quantity, b: Quantity) -> Quantity {
        use Operator::{Add, Divide, Multiply, Power, Subtract};
        let value = operator.apply(a.value, b.value);
        let plain = |quantity: &Quantity| quantity.is_constant().then_some(quantity.value);
        match (operator, plain(&a), plain(&b)) {
            (_, Some(_), Some(_)) if value.is_finite() => value.into(),
            (Add | Subtract, _, Some(0.0)) | (Multiply | Divide | Power, _, Some(1.0)) => a,
            (Add, Some(0.0), _) | (Multiply, Some(1.0), _) => b,
            (Subtract, Some(0.0), _) => -b,
            (Multiply, Some(0.0), _) | (Multiply | Power, _, Some(0.0)) if value.is_finite() => {
                value.into()
            }
            _ => Self::from_expr(value, Expr::Binary(operator, [a, b])),
        }
    }

    pub(crate) fn call<const N: usize>(
        function: &'static Function,
        arguments: [Quantity; N],
    ) -> Quantity {
        let value = (function.apply)(&arguments.each_ref().map(Quantity::value));
        if value.is_finite() && arguments.iter().all(Quantity::is_constant) {
            return value.into();
        }
        Self::from_expr(value, Expr::Call(function, arguments.into()))
    }

    /// This quantity to a power.
    pub fn pow(&self, exponent: impl Into<Quantity>) -> Quantity {
        Self::binary(Operator::Power, self.clone(), exponent.into())
    }

    /// The square root.
    pub fn sqrt(&self) -> Quantity {
        Self::call(&function::SQRT, [self.clone()])
    }

    /// e to the power of this quantity.
    pub fn exp(&self) -> Quantity {
        Self::call(&function::EXP, [self.clone()])
    }

    /// The natural logarithm.
    pub fn ln(&self) -> Quantity {
        Self::call(&function::LN, [self.clone()])
    }

    /// The absolute value.
    pub fn abs(&self) -> Quantity {
        Self::call(&function::ABS, [self.clone()])
    }

    /// The greatest whole number that is not above this quantity.
    pub fn floor(&self) -> Quantity {
        Self::call(&function::FLOOR, [self.clone()])
    }

    /// The least whole number that is not below this quantity.
    pub fn ceil(&self) -> Quantity {
        Self::call(&function::CEILING, [self.clone()])
    }

    /// Rounded to a number of decimals, with halves away from zero as in a spreadsheet.
    pub fn round(&self, decimals: i32) -> Quantity {
        Self::call(&function::ROUND, [self.clone(), decimals.into()])
    }

    /// The lesser of the two.
    pub fn min(&self, other: impl Into<Quantity>) -> Quantity {
        Self::call(&function::MIN, [self.clone(), other.into()])
    }

    /// The greater of the two.
    pub fn max(&self, other: impl Into<Quantity>) -> Quantity {
        Self::call(&function::MAX, [self.clone(), other.into()])
    }

    /// The probability that a standard normal variable is at most this quantity.
    pub fn normal_cdf(&self) -> Quantity {
        Self::call(&function::NORMAL_CDF, [self.clone()])
    }

    /// The point below which a standard normal variable falls with this probability.
    pub fn normal_quantile(&self) -> Quantity {
        Self::call(&function::NORMAL_QUANTILE, [self.clone()])
    }

    /// The logarithm of the gamma function; ln n! is that of n + 1.
    pub fn ln_gamma(&self) -> Quantity {
        Self::call(&function::LN_GAMMA, [self.clone()])
    }

    /// 1 if this quantity is less than the other, and otherwise 0.
    pub fn is_below(&self, other: impl Into<Quantity>) -> Quantity {
        Self::binary(Operator::Less, self.clone(), other.into())
    }

    /// 1 if this quantity is at most the other, and otherwise 0.
    pub fn is_at_most(&self, other: impl Into<Quantity>) -> Quantity {
        Self::binary(Operator::AtMost, self.clone(), other.into())
    }

    /// 1 if the two are equal, and otherwise 0.
    pub fn is_equal_to(&self, other: impl Into<Quantity>) -> Quantity {
        Self::binary(Operator::Equal, self.clone(), other.into())
    }

    /// The first choice if this quantity is not 0, and otherwise the second: a spreadsheet's `IF`.
    pub fn choose(&self, if_so: impl Into<Quantity>, if_not: impl Into<Quantity>) -> Quantity {
        let parts = [self.clone(), if_so.into(), if_not.into()];
        let chosen =
            if self.value.is_nan() { self } else { &parts[if self.value != 0.0 { 1 } else { 2 }] };
        if self.is_constant() {
            return chosen.clone();
        }
        Self::from_expr(chosen.value, Expr::Choose(Box::new(parts)))
    }
}

macro_rules! operators {
    ($($op:ident $method:ident $assign:ident $assign_method:ident $operator:ident),*) => {$(
        impl<T: Into<Quantity>> $op<T> for Quantity {
            type Output = Quantity;
            fn $method(self, other: T) -> Quantity {
                Quantity::binary(Operator::$operator, self, other.into())
            }
        }
        impl<T: Into<Quantity>> $op<T> for &Quantity {
            type Output = Quantity;
            fn $method(self, other: T) -> Quantity {
                self.clone().$method(other)
            }
        }
        impl<T: Into<Quantity>> $assign<T> for Quantity {
            fn $assign_method(&mut self, other: T) {
                *self = self.clone().$method(other);
            }
        }
        operators!(@plain $op $method f64 Quantity, f64 &Quantity, i32 Quantity, i32 &Quantity);
    )*};
    (@plain $op:ident $method:ident $($plain:ident $quantity:ty),*) => {$(
        impl $op<$quantity> for $plain {
            type Output = Quantity;
            fn $method(self, other: $quantity) -> Quantity {
                Quantity::from(self).$method(other)
            }
        }
    )*};
}
operators!(
    Add add AddAssign add_assign Add,
    Sub sub SubAssign sub_assign Subtract,
    Mul mul MulAssign mul_assign Multiply,
    Div div DivAssign div_assign Divide
);

impl Neg for Quantity {
    type Output = Quantity;
    fn neg(self) -> Quantity {
        if self.is_constant() {
            return (-self.value).into();
        }
        Quantity::from_expr(-self.value, Expr::Negate(self))
    }
}

impl Neg for &Quantity {
    type Output = Quantity;
    fn neg(self) -> Quantity {
        -self.clone()
    }
}

impl<T: Into<Quantity>> std::iter::Sum<T> for Quantity {
    fn sum<I: Iterator<Item = T>>(terms: I) -> Quantity {
        terms.fold(0.into(), |sum, term| sum + term)
    }
}

impl<T: Into<Quantity>> std::iter::Product<T> for Quantity {
    fn product<I: Iterator<Item = T>>(factors: I) -> Quantity {
        factors.fold(1.into(), |product, factor| product * factor)
    }
}
