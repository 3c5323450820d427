//! Arithmetic on two small integers or two floats. Anything else gives `None`.
//!
//! Whatever is not a float reads as NaN, so one test of the result stands for a test of each operand.

use std::hint::cold_path;

use crate::runtime::Value;

/// `EXACT` says whether to look for small integers first.
#[derive(Clone, Copy)]
pub(super) struct Numbers<const EXACT: bool>;

const ZERO: u64 = Value::ZERO.bits();

impl<const EXACT: bool> Numbers<EXACT> {
    #[inline(always)]
    pub(super) fn add(self, left: Value, right: Value) -> Option<Value> {
        let sum = Value::from_bits(left.bits().wrapping_add(right.bits()).wrapping_sub(ZERO));
        if self.are_integers([left, right, sum]) { Some(sum) } else { self.inexact(float(left) + float(right)) }
    }

    #[inline(always)]
    pub(super) fn subtract(self, left: Value, right: Value) -> Option<Value> {
        let rest = Value::from_bits(left.bits().wrapping_sub(right.bits()).wrapping_add(ZERO));
        if self.are_integers([left, right, rest]) { Some(rest) } else { self.inexact(float(left) - float(right)) }
    }

    #[inline(always)]
    pub(super) fn multiply(self, left: Value, right: Value) -> Option<Value> {
        if self.are_integers([left, right]) {
            return Value::small_integer(integer(left).checked_mul(integer(right))?);
        }
        self.inexact(float(left) * float(right))
    }

    #[inline(always)]
    pub(super) fn divide(self, left: Value, right: Value) -> Option<Value> {
        if self.are_integers([left, right]) {
            let (dividend, divisor) = (integer(left), integer(right));
            return (divisor > 0 && dividend % divisor == 0).then(|| Value::small_integer(dividend / divisor))?;
        }
        if float(right) == 0.0 { None } else { self.inexact(float(left) / float(right)) }
    }

    /// A signed word with the sign of `left - right`.
    #[inline(always)]
    pub(super) fn difference(self, left: Value, right: Value) -> Option<u64> {
        if self.are_integers([left, right]) {
            return Some(left.bits().wrapping_sub(right.bits()));
        }
        // Adding zero turns a negative zero into the one whose bits are 0.
        self.inexact(float(left) - float(right) + 0.0).map(Value::bits)
    }

    /// The same for a constant, which is never the positive float zero.
    #[inline(always)]
    pub(super) fn difference_from_constant(self, left: Value, right: Value) -> Option<u64> {
        if EXACT { self.difference(left, right) } else { self.inexact(float(left) - float(right)).map(Value::bits) }
    }

    /// `value` as a whole number from 0 up to 2^63, if it is one of the dialect's usual kind.
    #[inline(always)]
    pub(super) fn as_natural(self, value: Value) -> Option<u64> {
        if EXACT {
            return value.bits().checked_sub(ZERO);
        }
        // Floats that are not negative compare as their bits do.
        let whole = (value.bits() < (i64::MAX as f64).to_bits()).then(|| float(value) as i64)?;
        (whole as f64 == float(value)).then_some(whole as u64)
    }

    /// For a number that is no larger than one that [`Numbers::as_natural`] gave.
    #[inline(always)]
    pub(super) fn natural(self, number: u64) -> Value {
        Value::from_bits(if EXACT { ZERO + number } else { (number as i64 as f64).to_bits() })
    }

    #[inline(always)]
    fn are_integers<const COUNT: usize>(self, values: [Value; COUNT]) -> bool {
        EXACT
            && Value::from_bits(values.iter().fold(u64::MAX, |common, value| common & value.bits())).is_small_integer()
    }

    #[inline(always)]
    fn inexact(self, result: f64) -> Option<Value> {
        if EXACT {
            cold_path();
        }
        (!result.is_nan()).then(|| Value::from_bits(result.to_bits()))
    }
}

#[inline(always)]
fn float(value: Value) -> f64 {
    f64::from_bits(value.bits())
}

#[inline(always)]
fn integer(value: Value) -> i64 {
    value.bits().wrapping_sub(ZERO) as i64
}
