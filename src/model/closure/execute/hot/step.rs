//! What each op does. [`Op`] says what the slots mean.

use super::Flow;
use super::cursor::Cursor;
use super::numbers::Numbers;
use crate::model::closure::instruction::{A, B, C, D, E, Op, Reciprocal};
use crate::runtime::{Tag, Value};

impl<const EXACT: bool> Cursor<'_, EXACT> {
    /// A handler calls this with a constant, so only one arm is left of it there.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn step(&mut self, op: Op) -> Option<Flow> {
        let (numbers, instruction) = (Numbers::<EXACT>, self.instruction());
        let k = instruction.constant;
        match op {
            Op::Interpret => None,
            Op::Move => self.give(self.get(B)),
            Op::Load => self.give(k),

            Op::Add => self.give(numbers.add(self.get(B), self.get(C))?),
            Op::Subtract => self.give(numbers.subtract(self.get(B), self.get(C))?),
            Op::Multiply => self.give(numbers.multiply(self.get(B), self.get(C))?),
            Op::Divide => self.give(numbers.divide(self.get(B), self.get(C))?),
            Op::AddK => self.give(numbers.add(self.get(B), k)?),
            Op::MultiplyK => self.give(numbers.multiply(self.get(B), k)?),
            Op::DivideK => self.give(numbers.divide(self.get(B), k)?),
            Op::KSubtract => self.give(numbers.subtract(k, self.get(B))?),
            Op::KDivide => self.give(numbers.divide(k, self.get(B))?),
            Op::Remainder => self
                .give(numbers.natural(numbers.as_natural(self.get(B))?.checked_rem(numbers.as_natural(self.get(C))?)?)),
            Op::Quotient => self
                .give(numbers.natural(numbers.as_natural(self.get(B))?.checked_div(numbers.as_natural(self.get(C))?)?)),
            Op::RemainderK => {
                let dividend = numbers.as_natural(self.get(B))?;
                self.give(numbers.natural(dividend - k.bits() * Reciprocal(instruction.range).divide(dividend)))
            }
            Op::QuotientK => {
                self.give(numbers.natural(Reciprocal(instruction.range).divide(numbers.as_natural(self.get(B))?)))
            }

            Op::Compare => self.test(numbers.difference(self.get(A), self.get(B))?),
            Op::CompareK => self.test(numbers.difference_from_constant(self.get(A), k)?),
            Op::Test => self.test(self.get(A).bits()),
            Op::TestStrictly if self.get(A).has_hidden_equality() => None,
            Op::TestStrictly => self.test(self.get(A).bits()),
            Op::Equivalent
                if self.get(A) != self.get(B) && self.get(A).is_reference() && self.get(B).is_reference() =>
            {
                None
            }
            Op::Identical | Op::Equivalent => self.test(self.get(A).bits() ^ self.get(B).bits()),
            Op::Truth => self.test(Some(self.get(A)).filter(|value| value.is_boolean())?.bits() & 1),
            Op::Parity => self.test(self.get(A).as_small_integer()? as u64 & 1),
            Op::Takes => {
                let entry = self.entry_of(tagged(self.get(A), Tag::Closure)?);
                self.test(u64::from(entry.slots[A..=B] != instruction.slots[B..=C]))
            }
            Op::Expect if instruction.range.contains(self.get(A).bits()) => self.next(),
            Op::Expect => None,

            Op::Read => self.give(self.word(self.get(B), self.slot(C))),
            Op::Part => self.give(self.part(self.get(B), C)?),
            Op::Part2 => self.give(self.part(self.part(self.get(B), C)?, D)?),
            Op::Part3 => self.give(self.part(self.part(self.part(self.get(B), C)?, D)?, E)?),
            Op::Field => self.give(self.field(self.get(B))?),
            Op::ReadLocation => self.give(assigned(self.word(self.get(B), 1))?),
            Op::ReadFixed => self.give(assigned(self.load(k.bits() as usize))?),
            Op::ReadItem => self.give(self.load(self.item_address(self.get(B), self.get(C))?)),
            Op::ReadItemK => self.give(self.load(self.item_address(self.get(B), k)?)),
            Op::CountItems => self.give(Numbers::<true>.natural(self.item_count(self.get(B))?)),
            Op::Write => self.write(self.get(B).payload() as usize + self.slot(C)),
            Op::WritePart => self.write(tagged(self.get(B), Tag::Pair)?.payload() as usize + self.slot(C)),
            Op::WriteItem => self.write(self.item_address(self.get(B), self.get(C))?),
            Op::WriteFixed => {
                assigned(self.load(k.bits() as usize))?;
                self.write(k.bits() as usize)
            }

            Op::Cons => self.cons(self.get(B), self.get(C)),
            Op::ConsK => self.cons(self.get(B), k),
            Op::Make1 => self.make([self.get(B)]),
            Op::Make2 => self.make([self.get(B), self.get(C)]),
            Op::Make3 => self.make([self.get(B), self.get(C), self.get(D)]),
            Op::Make4 => self.make([self.get(B), self.get(C), self.get(D), self.get(E)]),
            Op::MakeMany => self.make_many(false),
            Op::Suspend1 => self.make([Value::UNASSIGNED, self.get(B)]),
            Op::Suspend2 => self.make([Value::UNASSIGNED, self.get(B), self.get(C)]),
            Op::Suspend3 => self.make([Value::UNASSIGNED, self.get(B), self.get(C), self.get(D)]),
            Op::SuspendMany => self.make_many(true),

            Op::Jump => self.follow_jump(),
            Op::Loop => {
                self.spend_fuel()?;
                self.follow_jump()
            }
            Op::CountCall => {
                self.spend_fuel()?;
                self.next()
            }
            Op::CallKnown => {
                self.push_frame(self.slot(A), k, true)?;
                self.follow_jump()
            }
            Op::Call => self.call(false),
            Op::TailCall => self.call(true),
            Op::Return => self.pop_frame(self.get(A)),
            Op::ReturnK => self.pop_frame(k),
            Op::ForceShared => self.force_shared(),
            Op::Force => self.force(false),
            Op::TailForce => self.force(true),
            Op::Remember => self.remember(),
        }
    }

    /// Ends an op whose result goes to `a`.
    #[inline(always)]
    pub(super) fn give(&mut self, value: Value) -> Option<Flow> {
        self.set_register(self.slot(A), value);
        self.next()
    }

    #[inline(always)]
    pub(super) fn test(&mut self, word: u64) -> Option<Flow> {
        if self.instruction().range.contains(word) {
            return self.next();
        }
        self.jump();
        Some(Flow::Elsewhere)
    }

    #[inline(always)]
    fn follow_jump(&mut self) -> Option<Flow> {
        self.jump();
        Some(Flow::Expected)
    }
}

#[inline(always)]
pub(super) fn tagged(value: Value, tag: Tag) -> Option<Value> {
    value.is(tag).then_some(value)
}

#[inline(always)]
pub(super) fn assigned(value: Value) -> Option<Value> {
    (value != Value::UNASSIGNED).then_some(value)
}
