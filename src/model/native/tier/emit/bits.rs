//! Operations on bits: of Scheme's small integers, and of the low halves of JavaScript's numbers.

use cranelift_codegen::ir::InstBuilder;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};

use super::Emitter;
use super::ir::Ssa;
use crate::model::closure::action::Operand;
use crate::runtime::primitive::Arithmetic::Multiply;
use crate::runtime::primitive::Bitwise;

impl Emitter<'_> {
    fn on_bits(&mut self, operation: Bitwise, left: Ssa, right: Ssa) -> Ssa {
        match operation {
            Bitwise::And => self.ir.ins().band(left, right),
            Bitwise::Or => self.ir.ins().bor(left, right),
            Bitwise::Xor => self.ir.ins().bxor(left, right),
            Bitwise::ShiftLeft => self.ir.ins().ishl(left, right),
            Bitwise::ShiftRight => self.ir.ins().sshr(left, right),
            Bitwise::ShiftRightUnsigned => self.ir.ins().ushr(left, right),
        }
    }

    pub(super) fn integer_bits(&mut self, operation: Bitwise, [left, right]: [Operand; 2]) -> Option<()> {
        let (left, right) = (self.plain_integer(left)?, self.plain_integer(right)?);
        let result = self.on_bits(operation, left, right);
        self.give_integer(result)
    }

    /// Covers up to 62 places either way.
    pub(super) fn integer_shift(&mut self, integer: Operand, places: Operand) -> Option<()> {
        let (integer, places) = (self.plain_integer(integer)?, self.plain_integer(places)?);
        let distance = self.ir.ins().iabs(places);
        self.guard_that(IntCC::UnsignedLessThan, distance, 63);
        let is_right = self.ir.compare(IntCC::SignedLessThan, places, 0);
        self.when(is_right, |emitter| {
            let result = emitter.ir.ins().sshr(integer, distance);
            emitter.give_integer(result)
        });
        let one = self.ir.word(1);
        let power = self.ir.ins().ishl(one, distance);
        let result = self.checked(Multiply, integer, power);
        self.give_checked(result)
    }

    pub(super) fn bitwise(&mut self, operation: Bitwise, [left, right]: [Operand; 2]) -> Option<()> {
        let [left, right] =
            [self.truncated(left)?, self.truncated(right)?].map(|whole| self.ir.ins().ireduce(I32, whole));
        let result = self.on_bits(operation, left, right);
        let whole = match operation {
            Bitwise::ShiftRightUnsigned => self.ir.ins().uextend(I64, result),
            _ => self.ir.ins().sextend(I64, result),
        };
        self.give_whole_float(whole)
    }
}
