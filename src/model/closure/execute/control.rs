//! What leaves frames behind: the exits of a loop, `nd-and`, and errors.

use super::Machine;
use crate::model::closure::action::{Action, Address};
use crate::model::closure::instruction::Link;
use crate::runtime::{Generation, NextOperand, Roots, Value};
use crate::syntax::{Error, Result};

/// The running loops and choices, outermost first: the action that began each, and its frame.
#[derive(Default)]
pub(super) struct Handlers(Vec<(Address, usize)>);

impl Roots for Handlers {
    fn visit(&mut self, _: Generation, _: &mut impl FnMut(&mut Value)) {}

    fn bytes(&self) -> usize {
        size_of_val(&*self.0)
    }
}

impl Machine<'_, '_> {
    pub(super) fn begin_handling(&mut self, address: Address) -> Address {
        if let Action::BeginChoice { .. } = self.code.actions[address.index()] {
            self.runtime.begin_choice();
        }
        self.handlers.0.push((address, self.frames.frame()));
        address.next()
    }

    pub(super) fn end_loop(&mut self, next: Address) -> Address {
        self.handlers.0.pop();
        next
    }

    /// `break` with a value, or `continue` without one.
    pub(super) fn leave_turn(&mut self, value: Option<Value>) -> Result<Address> {
        self.runtime.run.meter.work(8)?;
        let actions = &self.code.actions;
        let innermost = self.handlers.0.iter().enumerate().rev().find_map(|(depth, &(begin, frame))| {
            if let Action::BeginLoop { to, exit } = actions[begin.index()] {
                Some((depth, begin, frame, to, exit))
            } else {
                None
            }
        });
        let Some((depth, begin, frame, to, exit)) = innermost else {
            return Err(self.runtime.outside_loop(if value.is_some() { "break" } else { "continue" }));
        };
        self.handlers.0.drain(depth + 1..).try_for_each(|_| self.runtime.leave_choice())?;
        self.move_to_frame(frame)?;
        let Some(value) = value else { return Ok(begin.next()) };
        self.frames.set(to, value);
        Ok(self.end_loop(exit))
    }

    /// Goes on with the innermost choice, whose operand has ended with its value in place, or with `error`.
    pub(super) fn end_operand(&mut self, error: Option<Error>) -> Result<Address> {
        let (begin, frame, to, second, exit) = loop {
            let (begin, frame) = self.handlers.0.pop().expect("a running nd-and");
            if let Action::BeginChoice { to, second, exit } = self.code.actions[begin.index()] {
                break (begin, frame, to, second, exit);
            }
        };
        self.move_to_frame(frame)?;
        let operand = match self.runtime.continue_choice(error.map_or(Ok(self.frames.get(to)), Err))? {
            NextOperand::First => begin.next(),
            NextOperand::Second => second,
            NextOperand::Neither(value) => {
                self.frames.set(to, value);
                return Ok(exit);
            }
        };
        self.handlers.0.push((begin, frame));
        Ok(operand)
    }

    /// Offers the error of the action at `address` to each running `nd-and`, from the innermost out.
    #[cold]
    pub(super) fn recover(&mut self, error: Error, address: Address) -> Result<Address> {
        let mut error = self.blame_user(error, address);
        while self.runtime.choice_catches(&error) {
            match self.end_operand(Some(error)) {
                Ok(address) => return Ok(address),
                Err(passed_on) => error = passed_on,
            }
        }
        Err(error)
    }

    /// An error in the library goes to the innermost waiting call that the user wrote. If none waits, the program's
    /// last statement led there by tail calls.
    fn blame_user(&self, error: Error, address: Address) -> Error {
        let callers = std::iter::successors(Some((address, self.frames.frame())), |&(_, frame)| {
            let link = Link::unpack(self.frames.link_of(frame));
            (frame > 0).then(|| (self.call_before(link), frame - link.depth as usize))
        });
        let spans = callers.map(|(address, _)| self.code.sites[address.index()].span);
        let last_statement = self.runtime.core.root.statements().last().map(|statement| statement.span);
        match spans.chain(last_statement).find(|span| !span.is_library()) {
            Some(span) => error.at(span),
            None => error,
        }
    }

    /// The action that left `link`. A call returns to the next action, but a force returns to itself.
    fn call_before(&self, link: Link) -> Address {
        let before = Address(link.address.0 - 1);
        match self.code.actions[before.index()] {
            Action::CallKnown { base, .. }
            | Action::Call { base: Some(base), .. }
            | Action::Apply { base: Some(base), .. }
            | Action::Force { base: Some(base), .. }
                if base.0 == link.depth =>
            {
                before
            }
            _ => link.address,
        }
    }
}
