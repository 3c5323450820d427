//! Arithmetic on two small integers or two floats. Anything else gives `None`.
//!
//! Whatever is not a float reads as NaN, so one test of the result stands for a test of each operand.

use super::Arithmetic;
use crate::runtime::Value;

/// `EXACT` says whether to look for small integers first.
#[derive(Clone, Copy)]
pub(crate) struct Numbers<const EXACT: bool>;

pub(crate) const FLOATS: Numbers<false> = Numbers;
const ZERO: u64 = Value::ZERO.bits();

/// `None` unless `condition` holds. The hint keeps the common case in one straight line.
#[inline(always)]
pub(crate) fn require(condition: bool) -> Option<()> {
    if condition {
        return Some(());
    }
    std::hint::cold_path();
    None
}

impl<const EXACT: bool> Numbers<EXACT> {
    #[inline(always)]
    pub(super) fn operate(self, operation: Arithmetic, left: Value, right: Value) -> Option<Value> {
        match operation {
            Arithmetic::Add => self.add(left, right),
            Arithmetic::Subtract => self.subtract(left, right),
            Arithmetic::Multiply => self.multiply(left, right),
            Arithmetic::Divide => self.divide(left, right),
            Arithmetic::Remainder | Arithmetic::Modulo => Some(self.natural(self.divide_naturals(left, right)?.1)),
            Arithmetic::Quotient => Some(self.natural(self.divide_naturals(left, right)?.0)),
        }
    }

    #[inline(always)]
    pub(crate) fn add(self, left: Value, right: Value) -> Option<Value> {
        let sum = Value::from_bits(left.bits().wrapping_add(right.bits()).wrapping_sub(ZERO));
        if self.are_integers([left, right, sum]) { Some(sum) } else { self.inexact(float(left) + float(right)) }
    }

    #[inline(always)]
    pub(crate) fn subtract(self, left: Value, right: Value) -> Option<Value> {
        let rest = Value::from_bits(left.bits().wrapping_sub(right.bits()).wrapping_add(ZERO));
        if self.are_integers([left, right, rest]) { Some(rest) } else { self.inexact(float(left) - float(right)) }
    }

    #[inline(always)]
    pub(crate) fn multiply(self, left: Value, right: Value) -> Option<Value> {
        if self.are_integers([left, right]) {
            let (product, overflows) = integer(left).overflowing_mul(integer(right));
            return require(!overflows).and(exact(product));
        }
        self.inexact(float(left) * float(right))
    }

    #[inline(always)]
    pub(crate) fn divide(self, left: Value, right: Value) -> Option<Value> {
        if self.are_integers([left, right]) {
            let (dividend, divisor) = (integer(left), integer(right));
            return require(divisor > 0 && dividend % divisor == 0).and_then(|()| exact(dividend / divisor));
        }
        require(float(right) != 0.0)?;
        self.inexact(float(left) / float(right))
    }

    #[inline(always)]
    pub(crate) fn absolute(self, number: Value) -> Option<Value> {
        if self.are_integers([number]) { exact(integer(number).abs()) } else { self.inexact(float(number).abs()) }
    }

    #[inline(always)]
    pub(crate) fn square_root(self, number: Value) -> Option<Value> {
        self.inexact(float(number).sqrt())
    }

    /// A signed word with the sign of `left - right`.
    #[inline(always)]
    pub(crate) fn difference(self, left: Value, right: Value) -> Option<u64> {
        if self.are_integers([left, right]) {
            return Some(left.bits().wrapping_sub(right.bits()));
        }
        // Adding zero turns a negative zero into the one whose bits are 0.
        self.inexact(float(left) - float(right) + 0.0).map(Value::bits)
    }

    /// The same for a constant, which is never the positive float zero.
    #[inline(always)]
    pub(crate) fn difference_from_constant(self, left: Value, right: Value) -> Option<u64> {
        if EXACT { self.difference(left, right) } else { self.inexact(float(left) - float(right)).map(Value::bits) }
    }

    /// `value` as a whole number from 0 up to 2^63, if it is one of the dialect's usual kind.
    #[inline(always)]
    pub(crate) fn as_natural(self, value: Value) -> Option<u64> {
        if EXACT {
            return require(value.bits() >= ZERO).map(|()| value.bits() - ZERO);
        }
        // Floats that are not negative compare as their bits do.
        require(value.bits() < (i64::MAX as f64).to_bits())?;
        let whole = float(value) as i64;
        require((whole as f64).to_bits() == value.bits()).map(|()| whole as u64)
    }

    /// The quotient and the remainder.
    #[inline(always)]
    pub(crate) fn divide_naturals(self, left: Value, right: Value) -> Option<(u64, u64)> {
        let (dividend, divisor) = (self.as_natural(left)?, self.as_natural(right)?);
        require(divisor > 0).map(|()| (dividend / divisor, dividend % divisor))
    }

    /// For a number that is no larger than one that [`Numbers::as_natural`] gave.
    #[inline(always)]
    pub(crate) fn natural(self, number: u64) -> Value {
        Value::from_bits(if EXACT { ZERO + number } else { (number as i64 as f64).to_bits() })
    }

    #[inline(always)]
    fn are_integers<const COUNT: usize>(self, values: [Value; COUNT]) -> bool {
        let common_bits = values.iter().fold(u64::MAX, |common, value| common & value.bits());
        EXACT && require(Value::from_bits(common_bits).is_small_integer()).is_some()
    }

    #[inline(always)]
    fn inexact(self, result: f64) -> Option<Value> {
        require(!result.is_nan()).map(|()| Value::from_bits(result.to_bits()))
    }
}

#[inline(always)]
fn float(value: Value) -> f64 {
    f64::from_bits(value.bits())
}

#[inline(always)]
fn exact(integer: i64) -> Option<Value> {
    let value = Value::from_bits(ZERO.wrapping_add(integer as u64));
    require(value.is_small_integer()).map(|()| value)
}

#[inline(always)]
fn integer(value: Value) -> i64 {
    value.bits().wrapping_sub(ZERO) as i64
}
