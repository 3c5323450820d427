//! What each action means, in full.

use smallvec::SmallVec;

use super::Machine;
use crate::model::closure::action::{Action, Address, Condition, Operand, RESULT_FIELD, Register};
use crate::runtime::{Tag, Value};
use crate::syntax::{Operator, Result};

impl Machine<'_, '_> {
    /// Runs the action at `address`, and returns the address of the next.
    #[inline(always)]
    pub(crate) fn interpret(&mut self, address: Address) -> Result<Address> {
        let next = address.next();
        let (to, value) = match self.code.actions[address.index()] {
            Action::Move { to, from } => (to, self.value_of(from)),
            Action::ReadCaptured { to, closure, field } => {
                (to, self.runtime.heap.field(self.frames.get(closure), field as usize))
            }
            Action::ReadLocation { to, location, name } => match self.runtime.heap.field(self.value_of(location), 0) {
                Value::UNASSIGNED => return Err(self.runtime.used_too_early(name)),
                content => (to, content),
            },
            Action::ReadGlobal { to, global } => (to, self.runtime.global(global)?),
            Action::Primitive { to, operator, ref operands } => (to, self.run_primitive(operator, operands)?),
            Action::Field { to, record, name } => (to, self.runtime.field(self.frames.get(record), name)?),
            Action::Choose { to, ref operands, stops_at } => {
                (to, self.runtime.first_deciding(&self.values_of(operands), stops_at))
            }
            Action::Allocate { to, tag, label, ref fields } => {
                (to, self.runtime.heap.object(tag, label, &self.values_of(fields)))
            }
            Action::Close { to, tag, entry, ref captured } => {
                let mut fields = self.values_of(captured);
                if tag != Tag::Closure {
                    fields.insert(RESULT_FIELD, Value::UNASSIGNED);
                }
                (to, self.runtime.heap.object(tag, entry.0, &fields))
            }

            Action::WriteCaptured { closure, field, from } => {
                self.runtime.heap.set_field_for_good(self.frames.get(closure), field as usize, self.frames.get(from));
                return Ok(next);
            }
            Action::WriteLocation { location, from } => {
                self.runtime.heap.set_field(self.value_of(location), 0, self.frames.get(from));
                return Ok(next);
            }
            Action::WriteGlobal { global, from, must_exist: true } => {
                return self.runtime.assign_global(global, self.frames.get(from)).map(|()| next);
            }
            Action::WriteGlobal { global, from, must_exist: false } => {
                self.runtime.define_global(global, self.frames.get(from));
                return Ok(next);
            }

            Action::Jump { target } | Action::Speculate { otherwise: target, .. } => return Ok(target),
            Action::Branch { ref condition, jumps_if, target } => {
                return Ok(if self.holds(condition)? == jumps_if { target } else { next });
            }
            Action::Loop { target } => return self.runtime.run.meter.call().map(|()| target),
            Action::CountCall => return self.runtime.run.meter.call().map(|()| next),
            Action::CountTurn => return self.runtime.run.meter.turn().map(|()| next),
            Action::RequireFunction { callee } => {
                let callee = self.frames.get(callee);
                return if callee.is_function() { Ok(next) } else { Err(self.runtime.not_a_function(callee)) };
            }
            Action::RefuseFunction { operand, operator } => {
                let operand = self.frames.get(operand);
                if operand.is_function() {
                    self.runtime.run_primitive(operator, &[operand, operand])?;
                }
                return Ok(next);
            }

            Action::CallKnown { base, target } => {
                self.runtime.run.meter.call()?;
                return self.push_frame(Some(base), next).map(|()| target);
            }
            Action::Call { callee, base, argument_count } => {
                return self.call(self.frames.get(callee), base, argument_count as usize, next);
            }
            Action::Apply { callee, list, base } => {
                return self.apply(self.frames.get(callee), self.frames.get(list), base, next);
            }
            Action::Return { from } => return self.give_back(self.value_of(from), None, next),
            Action::ForceShared { to, from, tag, base } => match self.ready_value(from, tag) {
                Some(value) => (to, value),
                None => return self.enter_thunk(self.frames.get(from), Some(base), address),
            },
            Action::Force { from, base } => {
                return match self.ready_value(from, Tag::Thunk) {
                    Some(value) => self.give_back(value, base, next),
                    None => self.enter_thunk(self.frames.get(from), base, next),
                };
            }
            Action::Remember { thunk, result } => {
                let result = self.remember(self.frames.get(thunk), self.frames.get(result));
                return self.give_back(result, None, next);
            }

            Action::BeginLoop { .. } | Action::BeginTry { .. } | Action::BeginChoice { .. } => {
                return Ok(self.begin_handling(address));
            }
            Action::EndHandling => return Ok(self.end_handling(next)),
            Action::EndOperand => return self.end_operand(),
            Action::Break { .. }
            | Action::Continue
            | Action::Capture { .. }
            | Action::Resume { .. }
            | Action::Underflow => return self.transfer(address),
            Action::Entry { .. } | Action::Halt => unreachable!("this action is never run"),
        };
        self.frames.set(to, value);
        Ok(next)
    }

    #[inline(always)]
    fn holds(&mut self, condition: &Condition) -> Result<bool> {
        Ok(match *condition {
            Condition::IsTrue(value) => self.runtime.is_true(self.frames.get(value)),
            Condition::Primitive { operator, ref operands } => self.run_primitive(operator, operands)? != Value::FALSE,
            Condition::TakesAll { callee, argument_count, pass } => {
                (0..argument_count).all(|position| self.pass_of_argument(callee, position) == pass)
            }
            Condition::TakesArgument { callee, position, pass } => self.pass_of_argument(callee, position) == pass,
        })
    }

    #[inline(always)]
    fn run_primitive(&mut self, operator: Operator, operands: &[Operand]) -> Result<Value> {
        match *operands {
            [only] => self.runtime.run_primitive(operator, &[self.value_of(only)]),
            [left, right] => self.runtime.run_primitive(operator, &[self.value_of(left), self.value_of(right)]),
            [first, second, third] => {
                self.runtime.run_primitive(operator, &[first, second, third].map(|operand| self.value_of(operand)))
            }
            _ => self.runtime.run_primitive(operator, &self.values_of(operands)),
        }
    }

    fn values_of(&self, operands: &[Operand]) -> SmallVec<[Value; 8]> {
        operands.iter().map(|&operand| self.value_of(operand)).collect()
    }

    /// What is in `register`; or if that is a `tag` object, its result if it has one.
    fn ready_value(&self, register: Register, tag: Tag) -> Option<Value> {
        let value = self.frames.get(register);
        let value = if value.is(tag) { self.runtime.heap.field(value, RESULT_FIELD) } else { return Some(value) };
        (value != Value::UNASSIGNED).then_some(value)
    }
}
