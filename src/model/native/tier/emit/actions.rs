//! One rule for each kind of action.

use cranelift_codegen::ir::InstBuilder;
use cranelift_codegen::ir::condcodes::IntCC;

use super::Emitter;
use super::heap::{Cell, MOST_FIELDS};
use super::ir::Ssa;
use super::slots::Slot;
use crate::model::closure::action::Operand::{self, Constant, Register as In};
use crate::model::closure::action::{Action, Address, Condition, Operands, RESULT_FIELD, Register};
use crate::model::native::tier::context::{Helper, Reason, Word};
use crate::model::native::tier::plan::{Known, Types};
use crate::runtime::{GLOBALS, Tag, Value};

impl Emitter<'_> {
    /// Emits the action at the current place. Every path through it ends its block.
    pub(super) fn action(&mut self) -> Option<()> {
        let action = self.scene.action(self.place.address);
        match *action {
            Action::Move { from, .. } => {
                let value = self.loaded(from);
                self.give(value)
            }
            Action::ReadCaptured { closure, field, .. } => {
                let closure = self.trusted_object(In(closure));
                self.give_word(closure.word(1 + field as usize))
            }
            Action::ReadLocation { location, .. } => self.read_variable(location, 0),
            Action::ReadGlobal { global, .. } => self.read_variable(Constant(GLOBALS), global.index()),
            Action::WriteCaptured { closure, field, from } => self.write_field(In(closure), field as usize, from),
            Action::WriteLocation { location, from } => self.write_field(location, 0, from),
            Action::WriteGlobal { global, from, must_exist } => {
                if must_exist {
                    let globals = self.trusted_object(Constant(GLOBALS));
                    self.assigned(globals.word(1 + global.index()));
                }
                self.write_field(Constant(GLOBALS), global.index(), from)
            }

            Action::Primitive { operator, ref operands, .. }
            | Action::Branch { condition: Condition::Primitive { operator, ref operands }, .. } => {
                self.primitive(operator, operands)
            }
            Action::Field { record, name, .. } => self.field(In(record), name),
            Action::Speculate { ref attempt, otherwise } => self.speculate(attempt, otherwise),
            Action::Allocate { tag, label, ref fields, .. } => self.give_object(tag, label, fields.clone()),
            Action::Close { tag, entry, ref captured, .. } => {
                let mut fields = captured.clone();
                if tag != Tag::Closure {
                    fields.insert(RESULT_FIELD, Constant(Value::UNASSIGNED));
                }
                self.give_object(tag, entry.0, fields)
            }

            Action::Jump { target } => self.go_to(self.place.at(target)),
            Action::Branch { condition: Condition::IsTrue(value), .. } => self.truth(In(value)),
            Action::Branch { condition: Condition::TakesAll { callee, argument_count, pass }, .. } => {
                self.attempt(|emitter| emitter.takes_all(callee, argument_count, pass))?;
                self.interpret_one()
            }
            Action::RequireFunction { callee } if !self.scene.is_unruly(self.place.address) => {
                self.expect(In(callee), Known::tag(Tag::Closure))?;
                self.next()
            }
            Action::RequireFunction { callee } => {
                for tag in [Tag::Closure, Tag::Primitive] {
                    self.way(tag == Tag::Closure, |emitter| {
                        emitter.expect(In(callee), Known::tag(tag)).and_then(|()| emitter.next())
                    })?;
                }
                None
            }
            Action::RefuseFunction { operand, .. } => {
                // The one dialect that refuses functions has no primitives among its values.
                self.refuse(In(operand), Tag::Closure, Tag::Closure)?;
                self.next()
            }
            Action::CountCall => {
                self.pay();
                self.next()
            }

            Action::Loop { target } if self.flow.inputs(target).is_none() => {
                self.pay();
                self.go_to(self.place.at(target))
            }
            Action::Loop { target } => self.call_known(target, None),
            Action::CallKnown { base, target } => self.call_known(target, Some(base)),
            Action::Call { callee, base, argument_count } => {
                self.call_unknown(In(callee), base, argument_count as usize)
            }
            Action::Apply { callee, list, base } => self.apply(In(callee), In(list), base),
            Action::Return { from } => {
                let value = self.loaded(from);
                self.give_back(None, value)
            }
            Action::ForceShared { from, tag, base, .. } => self.force(In(from), tag, Some(base)),
            Action::Force { from, base } => self.force(In(from), Tag::Thunk, base),
            Action::Remember { thunk, result } => self.remember(In(thunk), In(result)),

            Action::BeginLoop { .. } | Action::BeginTry { .. } | Action::EndHandling => {
                self.control();
                self.next()
            }
            Action::Capture { base } => {
                self.store_all();
                let continuation = Slot::new(Known::tag(Tag::Continuation), self.control());
                self.give_back(Some(base), continuation)
            }
            _ if action.leaves_frames() => {
                self.exit_at(self.place, Reason::Routine);
                None
            }
            _ => self.interpret_one(),
        }
    }

    pub(super) fn next(&mut self) -> Option<()> {
        self.go_to(self.place.next())
    }

    /// Ends an action that has computed `value`.
    pub(super) fn give(&mut self, value: Slot) -> Option<()> {
        let action = self.scene.action(self.place.address);
        let Some(to) = action.result() else {
            let bits = self.bits_of(0, value);
            let holds = self.ir.compare(IntCC::NotEqual, bits, Value::FALSE.bits());
            return self.branch(holds);
        };
        self.set(to, value);
        self.next()
    }

    pub(super) fn give_bits(&mut self, bits: Ssa) -> Option<()> {
        self.give(Slot::new(Known::Nothing, bits))
    }

    pub(super) fn give_word(&mut self, cell: Cell) -> Option<()> {
        let content = self.load(cell);
        self.give_bits(content)
    }

    fn give_object(&mut self, tag: Tag, label: u32, fields: Operands) -> Option<()> {
        if fields.len() > MOST_FIELDS {
            return self.interpret_one();
        }
        let object = self.make(tag, label, &fields);
        let has_label = matches!(tag, Tag::Closure | Tag::Record);
        self.give(Slot { known: if has_label { Known::Labelled(tag as u32, label) } else { object.known }, ..object })
    }

    /// Ends a test whose outcome is known.
    pub(super) fn decide(&mut self, holds: bool) -> Option<()> {
        match *self.scene.action(self.place.address) {
            Action::Branch { jumps_if, target, .. } if holds == jumps_if => self.go_to(self.place.at(target)),
            Action::Branch { .. } => self.next(),
            _ => self.give(Slot::constant(Value::boolean(holds))),
        }
    }

    pub(super) fn branch(&mut self, condition: Ssa) -> Option<()> {
        self.when(condition, |emitter| emitter.decide(true));
        self.decide(false)
    }

    /// Guards that `operand` has no tag from `first` to `last`.
    pub(super) fn refuse(&mut self, operand: Operand, first: Tag, last: Tag) -> Option<()> {
        match self.known(operand).class() {
            Known::Nothing => {
                let bits = self.bits(operand);
                let tag = self.ir.ins().ushr_imm_u(bits, 32);
                let distance = self.ir.plus(tag, (first as u64).wrapping_neg());
                self.guard_that(IntCC::UnsignedGreaterThan, distance, last as u64 - first as u64);
            }
            Known::Tagged(tag) if (first as u32..=last as u32).contains(&tag) => self.miss()?,
            _ => {}
        }
        Some(())
    }

    /// The content of a word that must have one.
    pub(super) fn assigned(&mut self, cell: Cell) -> Ssa {
        let content = self.load(cell);
        self.guard_that(IntCC::NotEqual, content, Value::UNASSIGNED.bits());
        content
    }

    fn read_variable(&mut self, object: Operand, field: usize) -> Option<()> {
        let object = self.trusted_object(object);
        let content = self.assigned(object.word(1 + field));
        self.give_bits(content)
    }

    fn write_field(&mut self, object: Operand, field: usize, from: Register) -> Option<()> {
        let object = self.trusted_object(object);
        self.change(object.word(1 + field), In(from));
        self.next()
    }

    fn truth(&mut self, value: Operand) -> Option<()> {
        if !self.scene.core.dialect.converts_tests() {
            return self.is_constant(value, Value::FALSE, false);
        }
        let seen = self.scene.profile.types(self.place.address, 0);
        let class = self.known(value).class();
        if class == Known::Float || (class == Known::Nothing && seen.has(Types::FLOAT)) {
            self.attempt(|emitter| {
                let (number, zero) = (emitter.float(value)?, emitter.ir.ins().f64const(0.0));
                let is_true =
                    emitter.ir.ins().fcmp(cranelift_codegen::ir::condcodes::FloatCC::OrderedNotEqual, number, zero);
                emitter.branch(is_true)
            })?;
        }
        let bits = self.bits(value);
        for constant in [Value::TRUE, Value::FALSE] {
            let is_it = self.ir.compare(IntCC::Equal, bits, constant.bits());
            self.when(is_it, |emitter| emitter.decide(constant == Value::TRUE));
        }
        if !self.scene.is_unruly(self.place.address)
            && ![Types::REFERENCE, Types::IMMEDIATE, Types::TEXT].into_iter().any(|types| seen.has(types))
        {
            return self.miss();
        }
        // The other special values are `undefined` and `null`.
        for (tag, holds) in [(Tag::Special, false), (Tag::Record, true), (Tag::Closure, true), (Tag::Array, true)] {
            let has_tag = self.ir.high_half_is(bits, tag as u32);
            self.when(has_tag, |emitter| emitter.decide(holds));
        }
        self.evaluate(&[value]).and_then(|truth| self.give_bits(truth))
    }

    /// The value of the current action, from the runtime.
    pub(super) fn evaluate(&mut self, operands: &[Operand]) -> Option<Ssa> {
        let address = self.ir.word(self.place.address.0.into());
        let operands = self.all_loaded(operands);
        Some(self.ask(Helper::Evaluate, [address, address], &operands, true))
    }

    fn control(&mut self) -> Ssa {
        let frame = self.ir.plus(self.state.frame, 8 * self.graph.offset(self.place) as u64);
        let address = self.ir.word(self.place.address.0.into());
        self.ask(Helper::Control, [address, frame], &[], false)
    }

    fn speculate(&mut self, attempt: &Action, otherwise: Address) -> Option<()> {
        let operands: Operands = match *attempt {
            Action::Primitive { operator, ref operands, .. } => {
                self.quick_ways(operator, operands)?;
                operands.clone()
            }
            Action::Field { record, name, .. } => {
                self.attempt(|emitter| emitter.quick_field(In(record), name))?;
                [In(record)].into_iter().collect()
            }
            _ => return self.go_to(self.place.at(otherwise)),
        };
        self.attempt(|emitter| {
            operands.iter().try_for_each(|&operand| emitter.refuse(operand, Tag::Thunk, Tag::Thunk))?;
            let value = emitter.evaluate(&operands)?;
            emitter.guard_that(IntCC::NotEqual, value, Value::UNASSIGNED.bits());
            emitter.give_bits(value)
        })?;
        self.go_to(self.place.at(otherwise))
    }

    /// Has the interpreter run just this action, and any call that it makes.
    pub(super) fn interpret_one(&mut self) -> Option<()> {
        let action = self.scene.action(self.place.address);
        match *action {
            Action::Call { base, .. } | Action::Apply { base, .. } => {
                if base.is_none() && self.graph.returns_to(self.place).is_none() {
                    self.exit_at(self.place, Reason::Routine);
                    return None;
                }
                let result = self.call_interpreter(base.unwrap_or(Register::LINK));
                self.give_back(base, result)
            }
            _ => {
                self.call_interpreter(Register::new(self.first_free(self.place)));
                self.state.slots.retain(|&(index, _)| {
                    action.result().is_none_or(|to| index != self.graph.offset(self.place) + to.index())
                });
                if let Action::Branch { target, .. } = *action {
                    let next = self.ir.read(Word::Result);
                    let has_jumped = self.ir.compare(IntCC::Equal, next, target.0.into());
                    self.when(has_jumped, |emitter| emitter.go_to(emitter.place.at(target)));
                }
                self.next()
            }
        }
    }
}
