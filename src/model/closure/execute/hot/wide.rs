//! Arithmetic on exact integers that fit a machine word but not a value, as in hashes and random number generators.
//!
//! Such an integer is a raw object: its sign, then its magnitude.

use super::cursor::Cursor;
use crate::model::closure::instruction::{B, C, Op};
use crate::runtime::{Tag, Value};

const HEADER: Value = Value::tagged(Tag::RawHeader, 2);

impl<const EXACT: bool> Cursor<'_, EXACT> {
    /// The result of the current instruction, if it is arithmetic on such integers. Its slot `b` names a register.
    #[inline(always)]
    pub(super) fn on_wide_integers(&mut self, op: Op) -> Option<Value> {
        let (left, k) = (self.as_wide(self.get(B)).filter(|_| EXACT)?, self.instruction().constant);
        let right = match op {
            Op::Add | Op::Subtract | Op::Multiply | Op::Remainder | Op::Quotient => self.as_wide(self.get(C))?,
            Op::AddK | Op::MultiplyK => self.as_wide(k)?,
            Op::RemainderK | Op::QuotientK => k.bits() as i64,
            _ => return None,
        };
        self.integer(match op {
            Op::Add | Op::AddK => left.checked_add(right)?,
            Op::Subtract => left.checked_sub(right)?,
            Op::Multiply | Op::MultiplyK => left.checked_mul(right)?,
            _ if left < 0 || right <= 0 => return None,
            Op::Remainder | Op::RemainderK => left % right,
            _ => left / right,
        })
    }

    #[inline(always)]
    fn as_wide(&self, value: Value) -> Option<i64> {
        if !value.is(Tag::BigInteger) || self.word(value, 0) != HEADER {
            return value.as_small_integer();
        }
        let magnitude = i64::try_from(self.word(value, 2).bits()).ok()?;
        Some(if self.word(value, 1).bits() == 0 { magnitude } else { -magnitude })
    }

    #[inline(always)]
    fn integer(&mut self, number: i64) -> Option<Value> {
        if let Some(small) = Value::small_integer(number) {
            return Some(small);
        }
        let address = self.allocate(3)?;
        self.fill(address, HEADER);
        self.fill(address + 1, Value::from_bits((number < 0).into()));
        self.fill(address + 2, Value::from_bits(number.unsigned_abs()));
        Some(Value::tagged(Tag::BigInteger, address as u32))
    }
}
