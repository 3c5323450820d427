//! What leaves frames behind: the exits of a loop, `nd-and`, and errors.

use std::ops::Range;

use super::Machine;
use super::continuation::Segment;
use crate::model::closure::action::{Action, Address};
use crate::model::closure::instruction::Link;
use crate::runtime::{Generation, NextOperand, Roots, Value};
use crate::syntax::{Error, Result};

/// A running loop, `Try` or choice: the action that began it, and its frame.
#[derive(Clone, Copy)]
pub(super) struct Handler {
    pub(super) begin: Address,
    pub(super) frame: usize,
}

/// Those of the frames on the stack, outermost first.
#[derive(Default)]
pub(super) struct Handlers(Vec<Handler>);

impl Handlers {
    /// Those of the frames that start among these slots.
    #[inline]
    pub(super) fn of_frames(&self, slots: Range<usize>) -> &[Handler] {
        let [first, end] = [slots.start, slots.end].map(|slot| self.0.partition_point(|handler| handler.frame < slot));
        &self.0[first..end]
    }

    /// Takes those of a segment in place of these.
    #[inline]
    pub(super) fn replace(&mut self, packed: &[Value]) {
        let links = packed.iter().map(|&word| Link::unpack(word));
        self.0.clear();
        for link in links {
            self.0.push(Handler { begin: link.address, frame: link.depth as usize });
        }
    }
}

impl Roots for Handlers {
    fn visit(&mut self, _: Generation, _: &mut impl FnMut(&mut Value)) {}

    fn bytes(&self) -> usize {
        size_of_val(&*self.0)
    }
}

impl Machine<'_, '_> {
    pub(crate) fn begin_handling(&mut self, begin: Address) -> Address {
        if let Action::BeginChoice { .. } = self.code.actions[begin.index()] {
            self.runtime.begin_choice();
        }
        self.handlers.0.push(Handler { begin, frame: self.frames.frame() });
        begin.next()
    }

    pub(crate) fn end_handling(&mut self, next: Address) -> Address {
        self.handlers.0.pop();
        next
    }

    /// Ends the innermost handler, cuts the stack back to its frame, and gives the action that began it.
    fn unwind(&mut self) -> Result<Option<Address>> {
        while self.handlers.0.is_empty() {
            match Segment::of(&self.runtime.heap, self.below) {
                None => return Ok(None),
                Some(segment) if segment.handlers.is_empty() => self.below = segment.below,
                Some(_) => _ = self.return_below(Value::UNSPECIFIED)?,
            }
        }
        let Some(Handler { begin, frame }) = self.handlers.0.pop() else { return Ok(None) };
        self.move_to_frame(frame).map(|()| Some(begin))
    }

    /// `break` with a value, or `continue` without one.
    pub(super) fn leave_turn(&mut self, value: Option<Value>) -> Result<Address> {
        self.runtime.run.meter.work(8)?;
        let is_in_loop = self.is_inside(|begin| matches!(begin, Action::BeginLoop { .. }));
        while is_in_loop && let Some(begin) = self.unwind()? {
            match (&self.code.actions[begin.index()], value) {
                (Action::BeginLoop { .. }, None) => return Ok(self.begin_handling(begin)),
                (&Action::BeginLoop { to, exit }, Some(value)) => {
                    self.frames.set(to, value);
                    return Ok(exit);
                }
                (Action::BeginChoice { .. }, _) => self.runtime.leave_choice()?,
                _ => {}
            }
        }
        Err(self.runtime.outside_loop(if value.is_some() { "break" } else { "continue" }))
    }

    fn is_inside(&self, is_wanted: impl Fn(&Action) -> bool) -> bool {
        let in_heap = self.segments().flat_map(|segment| segment.handlers).map(|&word| Link::unpack(word).address);
        let mut begins = self.handlers.0.iter().rev().map(|handler| handler.begin).chain(in_heap);
        begins.any(|begin| is_wanted(&self.code.actions[begin.index()]))
    }

    /// Goes on with the innermost choice, whose operand has ended with its value in place.
    pub(super) fn end_operand(&mut self) -> Result<Address> {
        let begin = self.unwind()?.expect("a running nd-and");
        self.continue_choice(begin, None)
    }

    fn continue_choice(&mut self, begin: Address, error: Option<Error>) -> Result<Address> {
        let Action::BeginChoice { to, second, exit } = self.code.actions[begin.index()] else {
            unreachable!("an operand ends every handler that it begins")
        };
        let operand = match self.runtime.continue_choice(error.map_or(Ok(self.frames.get(to)), Err))? {
            NextOperand::First => begin.next(),
            NextOperand::Second => second,
            NextOperand::Neither(value) => {
                self.frames.set(to, value);
                return Ok(exit);
            }
        };
        self.handlers.0.push(Handler { begin, frame: self.frames.frame() });
        Ok(operand)
    }

    /// Offers the error of the action at `address` to each running `Try` and `nd-and`, from the innermost out.
    #[cold]
    pub(crate) fn recover(&mut self, error: Error, mut address: Address) -> Result<Address> {
        let mut error = self.blame_user(error, address);
        while error.kind().is_program_error() && self.is_inside(|begin| !matches!(begin, Action::BeginLoop { .. })) {
            let begin = self.unwind_to_listener()?;
            match self.code.actions[begin.index()] {
                Action::BeginTry { recovery } => {
                    self.runtime.catch(error);
                    return Ok(recovery);
                }
                _ => match self.continue_choice(begin, Some(error)) {
                    Ok(address) => return Ok(address),
                    Err(passed_on) => (error, address) = (passed_on, begin),
                },
            }
        }
        Err(if self.runtime.has_request() { error } else { self.with_calls(error, address) })
    }

    /// Leaves running loops behind, and ends the innermost `Try` or choice.
    fn unwind_to_listener(&mut self) -> Result<Address> {
        loop {
            let begin = self.unwind()?.expect("a running `Try` or `nd-and`");
            if !matches!(self.code.actions[begin.index()], Action::BeginLoop { .. }) {
                return Ok(begin);
            }
        }
    }
}
