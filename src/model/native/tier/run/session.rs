//! Going back and forth between the interpreter and machine code.
//!
//! An exit calls the interpreter, which finishes the frame and returns its result as the code would have. Meanwhile it
//! may enter machine code again, so the two nest on the processor's stack.

use super::{Arrival, Detour, Detoured, Session, stack_pointer};
use crate::model::closure::action::{Action, Address, Register};
use crate::model::native::tier::context::{ARGUMENT_REGISTERS, Exit, Reason, SPARE_SLOTS, Word};
use crate::model::native::tier::units::{HOT, UnitId};
use crate::runtime::Value;
use crate::syntax::Result;

/// A minor collection scans all the frames that machine code may return to. Past this many slots, they are dropped.
const MOST_SCANNED_SLOTS: usize = 1 << 15;
/// What a return to a place with no code adds to its heat.
const HEAT_OF_RETURN: u32 = 24;
const CROSSING_WORK: usize = 8;

/// One entry into machine code.
#[derive(Clone, Copy, Default)]
pub(super) struct Activation {
    /// The frame that it was entered in.
    pub(super) frame: usize,
    /// The frame whose return the interpreter that entered it is waiting for.
    pub(super) awaited: usize,
}

impl Session<'_, '_, '_> {
    /// Runs from `address` until the running frame is below `awaited`, and gives the address that is next.
    pub(super) fn follow(&mut self, mut address: Address, mut arrival: Arrival, awaited: usize) -> Detoured<Address> {
        loop {
            let at = address;
            let fail = move |error| Detour::Fail(error, at);
            if address == Address::HALT {
                return Err(Detour::Unwind(address, arrival));
            }
            if arrival != Arrival::InLine
                && let Some(code) = self.code_to_enter(address, arrival)?
            {
                self.collect_if_due(address).map_err(fail)?;
                match self.enter(code, address, awaited) {
                    Ok(value) => {
                        (address, arrival) = (self.machine.give_back(value, None, at).map_err(fail)?, Arrival::Return)
                    }
                    Err(Detour::Continue(next, how)) => {
                        (address, arrival) = (next, how);
                        continue;
                    }
                    Err(detour) => return Err(detour),
                }
            } else {
                let action = &self.machine.code.actions[address.index()];
                if action.leaves_frames() {
                    // The hot loop would be no faster at this, so it does not count as a step.
                    if awaited > 0 {
                        return Err(Detour::Unwind(address, Arrival::InLine));
                    }
                } else if self.pace.step() && self.review() {
                    return Err(Detour::Unwind(address, arrival));
                }
                (address, arrival) = self.step(address).map_err(fail)?;
            }
            if self.machine.frames.frame() < awaited {
                return Ok(address);
            }
        }
    }

    #[inline]
    fn code_to_enter(&mut self, address: Address, arrival: Arrival) -> Detoured<Option<usize>> {
        // Machine code keeps no trail of its changes.
        if self.machine.runtime.heap.nursery().is_trailing || address == Address::UNDERFLOW {
            return Ok(None);
        }
        if self.tier.code_at(address).is_none() {
            // A function that is being compiled will seldom be returned to by the interpreter.
            let heat = match arrival {
                Arrival::Call if self.tier.is_eager => HOT,
                Arrival::Call => self.pace.take_heat(),
                _ if self.tier.is_eager => HOT / 2,
                _ => HEAT_OF_RETURN * u32::from(self.tier.backend.unfinished == 0),
            };
            self.tier.warm(self.machine, address, heat);
        }
        if self.tier.is_refused { Err(Detour::Unwind(address, arrival)) } else { Ok(self.tier.code_at(address)) }
    }

    /// Says whether to leave for the hot loop.
    #[inline(never)]
    fn review(&mut self) -> bool {
        let has_new_code = self.tier.install_finished();
        if self.tier.is_eager {
            return self.tier.is_refused;
        }
        self.tier.earn(self.pace.take_earned());
        self.pace.review(has_new_code) || self.tier.is_refused
    }

    #[inline(never)]
    fn step(&mut self, address: Address) -> Result<(Address, Arrival)> {
        let frame = self.machine.frames.frame();
        self.tier.profile.observe(self.machine, address);
        self.collect_if_due(address)?;
        let action = &self.machine.code.actions[address.index()];
        let arrival = match *action {
            Action::Speculate { ref attempt, otherwise } => {
                return Ok((self.speculate(attempt, address, otherwise), Arrival::InLine));
            }
            Action::Loop { .. } | Action::Call { base: None, .. } | Action::Apply { base: None, .. } => Arrival::Call,
            Action::Jump { target } if target <= address => Arrival::Call,
            Action::Force { base: None, .. } | Action::Continue => Arrival::Call,
            Action::Capture { .. } => {
                self.scrub(address, 0);
                Arrival::Return
            }
            _ if action.leaves_frames() => Arrival::Return,
            _ => Arrival::InLine,
        };
        let next = self.machine.interpret(address)?;
        Ok(match self.machine.frames.frame().cmp(&frame) {
            std::cmp::Ordering::Greater if arrival == Arrival::InLine => (next, Arrival::Call),
            std::cmp::Ordering::Less if !matches!(self.machine.code.actions[address.index()], Action::Continue) => {
                (next, Arrival::Return)
            }
            _ => (next, arrival),
        })
    }

    /// Runs the machine code of the running frame, until that or one below it returns.
    fn enter(&mut self, code: usize, address: Address, awaited: usize) -> Detoured<Value> {
        self.activation = Activation { frame: self.machine.frames.frame(), awaited };
        self.publish(address)?;
        self.pace.note_entry();
        let returned = self.call_machine_code(code);
        self.pace.note_exit();
        let Some((value, frame)) = returned else {
            return Err(self.detour.take().expect("code is left early for a reason"));
        };
        self.absorb();
        *self.machine.frames.window().2 = self.frame_at(frame);
        Ok(value)
    }

    /// Does what an exit asks. `awaited` points to the frame that must return, and so does the answer.
    #[inline(never)]
    pub(super) fn serve(&mut self, awaited: usize, exit: Exit, unit: UnitId) -> Detoured<(Value, usize)> {
        self.pace.note_exit();
        self.absorb();
        let (awaited, address) = (self.frame_at(awaited), exit.address);
        let activation =
            Activation { frame: self.frame_at(self.tier.context.words().get(Word::EntryFrame)), ..self.activation };
        let running = awaited.wrapping_add_signed(exit.depth as isize);
        *self.machine.frames.window().2 = running;
        let arrival = self.prepare_for(exit, unit).map_err(|error| Detour::Fail(error, address))?;
        let is_deep = running - activation.frame > MOST_SCANNED_SLOTS && self.is_nursery_full();
        if is_deep || stack_pointer() < self.stack_limit || self.tier.is_refused {
            return Err(Detour::Unwind(address, arrival));
        }
        if awaited == activation.frame {
            return Err(Detour::Continue(address, arrival));
        }
        let next = self.follow(address, arrival, awaited)?;
        self.activation = activation;
        self.publish(next)?;
        self.tier.context.words().set(Word::Result, next.index());
        self.pace.note_entry();
        Ok((self.machine.frames.slots()[awaited], self.pointer_to(awaited)))
    }

    fn prepare_for(&mut self, Exit { address, reason, .. }: Exit, unit: UnitId) -> Result<Arrival> {
        let frames = &mut self.machine.frames;
        if reason == Reason::NoCode {
            let count = self.tier.flow.inputs(address).unwrap_or(0).min(ARGUMENT_REGISTERS);
            frames
                .registers(Register::FIRST_ARGUMENT, count)
                .copy_from_slice(&self.tier.context.words().operands()[..count]);
        }
        if !frames.move_to(frames.frame()) {
            return Err(self.machine.runtime.run.refused_memory());
        }
        self.failure.take().map_or(Ok(()), Err)?;
        self.scrub_if_due(address);
        match reason {
            Reason::NoCode => return Ok(Arrival::Call),
            Reason::Poll => return self.machine.runtime.run.meter.check_clock().map(|()| Arrival::Call),
            Reason::Routine => return Ok(Arrival::InLine),
            Reason::Miss => self.tier.profile.note_miss(self.machine, address, unit),
            Reason::LoopMiss => self.tier.profile.note_loop_miss(self.machine, address),
        }
        self.tier.note_miss(self.machine, unit);
        Ok(Arrival::InLine)
    }

    fn is_nursery_full(&mut self) -> bool {
        let nursery = self.machine.runtime.heap.nursery();
        *nursery.top + SPARE_SLOTS > nursery.end
    }

    /// Tells the machine code where the stack and the heap are.
    #[inline(always)]
    pub(super) fn publish(&mut self, address: Address) -> Detoured<()> {
        // This raises a ceiling that the alarm may have lowered, so code that keeps leaving must look at the clock too.
        self.machine.runtime.run.meter.work(CROSSING_WORK).map_err(|error| Detour::Fail(error, address))?;
        let (frames, above) = (&mut self.machine.frames, self.machine.code.encoded.frame_size + SPARE_SLOTS);
        let running = frames.frame();
        // Visiting the lowest frame that the code can return to puts the floor below it.
        if !(frames.move_to(self.activation.frame) && frames.move_to(running) && frames.reach(running + above)) {
            return Err(Detour::Fail(self.machine.runtime.run.refused_memory(), address));
        }
        let (slots, floor, _) = frames.window();
        let (stack, ceiling) = (slots.as_mut_ptr().expose_provenance(), slots.len() - above);
        let words = self.tier.context.words();
        words.set(Word::Ceiling, stack + 8 * ceiling);
        words.set(Word::Floor, stack + 8 * floor.max(self.activation.awaited));
        words.set(Word::EntryFrame, stack + 8 * self.activation.frame);
        words.set(Word::StackLimit, self.stack_limit);
        words.set(Word::Fuel, self.machine.runtime.run.meter.slice as usize);
        words.set(Word::YoungStart, self.machine.runtime.heap.nursery().young_start);
        words.publish_heap(&mut self.machine.runtime.heap);
        Ok(())
    }

    /// Takes back what the machine code has allocated and spent.
    #[inline]
    pub(super) fn absorb(&mut self) {
        let (words, runtime) = (self.tier.context.words(), &mut *self.machine.runtime);
        runtime.run.meter.slice = words.get(Word::Fuel) as u64;
        words.absorb_heap(&mut runtime.heap);
    }

    #[inline]
    pub(super) fn frame_at(&self, pointer: usize) -> usize {
        (pointer - self.pointer_to(0)) / size_of::<Value>()
    }

    fn pointer_to(&self, frame: usize) -> usize {
        self.machine.frames.slots().as_ptr().addr() + size_of::<Value>() * frame
    }
}
