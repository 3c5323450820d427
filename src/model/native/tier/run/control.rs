//! Continuations, handlers and the exits of loops, without a return to the interpreter's loop. The closure machine still does the work.

use super::{Arrival, Detour, Detoured, Session};
use crate::model::closure::action::{Action, Address, Register};
use crate::model::native::tier::context::{Exit, NO_RESULT, Reason, Words};
use crate::runtime::Value;

impl Session<'_, '_, '_> {
    /// The helper for the actions that leave the stack where it is.
    #[inline]
    pub(super) fn control(&mut self, address: u64, frame: u64, words: Words) -> Value {
        let address = Address(address as u32);
        *self.machine.frames.window().2 = self.frame_at(frame as usize);
        match self.machine.code.actions[address.index()] {
            Action::Capture { base } => return self.capture(base, address, words).unwrap_or(NO_RESULT),
            Action::EndHandling => self.machine.end_handling(address.next()),
            _ => self.machine.begin_handling(address),
        };
        Value::UNSPECIFIED
    }

    #[inline(always)]
    fn capture(&mut self, base: Register, address: Address, words: Words) -> Option<Value> {
        words.absorb_heap(&mut self.machine.runtime.heap);
        if self.machine.runtime.heap.is_due() || !self.machine.is_stack_short(base) {
            return None;
        }
        self.scrub(address, 0);
        let continuation = self.machine.capture_in_place(base, address.next());
        words.publish_heap(&mut self.machine.runtime.heap);
        Some(continuation)
    }

    /// Whether `exit` may replace the stack, and no interpreter is waiting for a frame of it.
    #[inline]
    pub(super) fn can_transfer(&self, exit: Exit) -> bool {
        exit.reason == Reason::Routine
            && self.activation.awaited == 0
            && self.machine.code.actions[exit.address.index()].is_transfer()
    }

    /// Runs the action of such an exit, and gives the code to go on with once the processor's stack is dropped.
    #[inline]
    pub(super) fn transfer(&mut self, frame: usize, Exit { address, depth, .. }: Exit) -> Detoured<usize> {
        self.absorb();
        *self.machine.frames.window().2 = self.frame_at(frame) + depth as usize;
        if let Action::Capture { .. } = self.machine.code.actions[address.index()] {
            self.scrub(address, 0);
        }
        let next = self.collect_if_due(address).and_then(|()| self.machine.transfer(address));
        let next = next.map_err(|error| Detour::Fail(error, address))?;
        let code = self.tier.code_at(next).ok_or(Detour::Continue(next, Arrival::Return))?;
        self.activation.frame = self.machine.frames.frame();
        self.publish(next).map(|()| code)
    }
}
