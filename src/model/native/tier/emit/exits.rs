//! Guards, and what happens when one fails: an exit to the interpreter, or another way to do the same action.
//!
//! A method that gives `None` has found that a guard always fails, and has ended the open block.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, InstBuilder};
use cranelift_codegen::isa::CallConv;

use super::Emitter;
use super::ir::Ssa;
use super::slots::Slot;
use crate::model::closure::action::Operand;
use crate::model::native::tier::context::{Exit, Helper, NO_RESULT, Reason, Word};
use crate::model::native::tier::plan::{Known, Place};
use crate::model::native::tier::run::{helper_entry, leave_entry, preserving_entry};
use crate::model::native::tier::units::UnitId;
use crate::runtime::Value;

#[derive(Clone, Copy)]
pub(super) enum OnMiss {
    Exit(Reason),
    /// Goes to the next way, whose block is made when a guard first needs it.
    TryNext(Option<Block>),
}

impl Emitter<'_> {
    /// Emits one way to do the action, and opens the block where its guards fail. It is `None` if they cannot.
    pub(super) fn attempt(&mut self, way: impl FnOnce(&mut Self) -> Option<()>) -> Option<()> {
        let (state, outer) = (self.state.clone(), std::mem::replace(&mut self.on_miss, OnMiss::TryNext(None)));
        way(self);
        let OnMiss::TryNext(Some(next)) = std::mem::replace(&mut self.on_miss, outer) else { return None };
        (self.ir.block, self.state) = (next, state);
        Some(())
    }

    /// Emits `way` as an attempt if the action `goes_on`, and otherwise as the last way, whose guards exit.
    pub(super) fn way(&mut self, goes_on: bool, way: impl FnOnce(&mut Self) -> Option<()>) -> Option<()> {
        if goes_on { self.attempt(way) } else { way(self).and(None) }
    }

    /// Emits `then`, which ends its block, for when `condition` holds, and goes on for when it does not.
    pub(super) fn when(&mut self, condition: Ssa, then: impl FnOnce(&mut Self) -> Option<()>) {
        let (state, otherwise) = (self.state.clone(), self.ir.new_block());
        self.ir.continue_if(condition, otherwise);
        then(self);
        (self.ir.block, self.state) = (otherwise, state);
    }

    pub(super) fn guard(&mut self, condition: Ssa) {
        let otherwise = self.block_for_miss();
        self.ir.continue_if(condition, otherwise);
    }

    pub(super) fn guard_against(&mut self, condition: Ssa) {
        let (otherwise, next) = (self.block_for_miss(), self.ir.new_block());
        self.ir.ins().brif(condition, otherwise, &[], next, &[]);
        self.ir.block = next;
    }

    pub(super) fn guard_that(&mut self, condition: IntCC, word: Ssa, constant: u64) {
        let holds = self.ir.compare(condition, word, constant);
        self.guard(holds);
    }

    /// Exits unless `condition` holds, whatever other ways there are.
    pub(super) fn require(&mut self, condition: Ssa, reason: Reason) {
        let otherwise = self.exit_block(reason);
        self.ir.continue_if(condition, otherwise);
    }

    pub(super) fn miss<T>(&mut self) -> Option<T> {
        let otherwise = self.block_for_miss();
        self.ir.ins().jump(otherwise, &[]);
        None
    }

    /// Whether the bits of a value show it to be of `class`.
    pub(super) fn has_class(&mut self, bits: Ssa, class: Known) -> Ssa {
        match class {
            Known::Tagged(tag) => self.ir.high_half_is(bits, tag),
            Known::Integer => self.ir.compare(IntCC::UnsignedGreaterThanOrEqual, bits, Value::INTEGER_BITS),
            _ => self.has_float_bits(bits),
        }
    }

    /// Guards that `operand` is an integer, a float, or of a tag.
    pub(super) fn expect(&mut self, operand: Operand, class: Known) -> Option<()> {
        match self.known(operand).class() {
            known if known == class => {}
            Known::Nothing => {
                let bits = self.bits(operand);
                let is_so = self.has_class(bits, class);
                self.guard(is_so);
                self.learn(operand, |slot| slot.known = class);
            }
            _ => self.miss()?,
        }
        Some(())
    }

    fn block_for_miss(&mut self) -> Block {
        let next = match self.on_miss {
            OnMiss::Exit(reason) => return self.exit_block(reason),
            OnMiss::TryNext(next) => next.unwrap_or_else(|| self.ir.new_block()),
        };
        self.on_miss = OnMiss::TryNext(Some(next));
        next
    }

    fn exit_block(&mut self, reason: Reason) -> Block {
        if let Some((_, block)) = self.state.exit.filter(|exit| exit.0 == reason) {
            return block;
        }
        let (open, block) = (self.ir.block, self.ir.cold_block());
        self.ir.block = block;
        self.exit_at(self.place, reason);
        (self.ir.block, self.state.exit) = (open, Some((reason, block)));
        block
    }

    /// Ends the open block: the interpreter finishes the unit's frame, from `place` on.
    pub(super) fn exit_at(&mut self, place: Place, reason: Reason) {
        for position in 0..self.state.slots.len() {
            let (index, slot) = self.state.slots[position];
            self.store_slot(index, slot);
        }
        let exit = self.ir.word(Exit { address: place.address, reason, depth: self.graph.offset(place) as i32 }.pack());
        let leave = self.leave.unwrap_or_else(|| self.ir.cold_block());
        self.leave = Some(leave);
        self.ir.ins().jump(leave, &[self.state.frame.into(), exit.into()]);
    }

    pub(super) fn finish_exits(&mut self, unit: UnitId) {
        let Some(block) = self.leave else { return };
        self.ir.block = block;
        let arguments = [self.ir.parameter(block, I64), self.ir.parameter(block, I64), self.ir.word(unit.0.into())];
        let (signature, leave) = (self.ir.signature(CallConv::Tail, 3), self.ir.word(leave_entry() as u64));
        self.ir.ins().return_call_indirect(signature, leave, &arguments);
    }

    /// One comparison serves for the depth of the stack, the time limit and an interruption.
    pub(super) fn poll(&mut self, is_entry: bool) {
        let context = self.ir.context();
        let ceiling = self.ir.load(context, Word::Ceiling as usize);
        let has_room = self.ir.ins().icmp(IntCC::UnsignedLessThanOrEqual, self.state.frame, ceiling);
        self.require(has_room, Reason::Poll);
        if is_entry {
            let (pointer, limit) =
                (self.ir.ins().get_stack_pointer(I64), self.ir.load(context, Word::StackLimit as usize));
            let has_room = self.ir.ins().icmp(IntCC::UnsignedGreaterThanOrEqual, pointer, limit);
            self.require(has_room, Reason::Poll);
        }
    }

    /// Spends a unit of fuel, in code that counts. It must come after the action's other guards.
    pub(super) fn pay(&mut self) {
        if self.scene.code.counts_calls {
            let fuel = self.ir.read(Word::Fuel);
            self.require(fuel, Reason::Routine);
            let left = self.ir.plus(fuel, u64::MAX);
            self.ir.write(Word::Fuel, left);
        }
    }

    /// The result of a helper on `operands`. A call that `is_rare` leaves every register as it is.
    pub(super) fn ask(&mut self, helper: Helper, arguments: [Ssa; 2], operands: &[Slot], is_rare: bool) -> Ssa {
        if is_rare {
            self.ir.make_cold();
        }
        let (context, entry) = (self.ir.context(), self.ir.word(helper_entry(helper) as u64));
        for (position, &operand) in operands.iter().enumerate() {
            let bits = self.bits_of(0, operand);
            self.ir.store(context, Word::Operands as usize + position, bits);
        }
        let result = if is_rare {
            self.call_preserving(helper, arguments);
            self.ir.read(Word::Result)
        } else {
            let (session, signature) = (self.ir.read(Word::Session), self.ir.signature(CallConv::SystemV, 4));
            let call = self.ir.ins().call_indirect(signature, entry, &[arguments[0], arguments[1], session, context]);
            self.ir.results(call)[0]
        };
        self.forget_objects();
        let has_result = self.ir.compare(IntCC::NotEqual, result, NO_RESULT.bits());
        self.require(has_result, Reason::Routine);
        result
    }

    pub(super) fn call_preserving(&mut self, helper: Helper, [first, second]: [Ssa; 2]) {
        let [entry, stub] = [helper_entry(helper), preserving_entry()].map(|address| self.ir.word(address as u64));
        let signature = self.ir.signature(CallConv::PreserveAll, 3);
        self.ir.ins().call_indirect(signature, stub, &[first, second, entry]);
    }
}
