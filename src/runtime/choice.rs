//! FLAVAR!'s `(nd-and a b)`, once for all models: which operand runs next, and what is undone.
//!
//! A machine calls [`Runtime::begin_choice`] and runs `a`. Each time an operand ends, with a value or with a program
//! error, it calls [`Runtime::continue_choice`] and does as told.

use super::{Runtime, Value};
use crate::syntax::{Error, Result};

/// One running `nd-and`.
pub(super) struct Choice {
    stage: Stage,
    store: usize,
    output: usize,
    streams: (usize, usize),
    /// Tells this run of the present operand from every other.
    mark: usize,
}

enum Stage {
    TryingFirst,
    /// With the error of the first operand, if it had one.
    TryingSecond(Option<Error>),
    RepeatingFirst,
    RepeatingSecond,
}

pub(crate) enum NextOperand {
    First,
    Second,
    /// The `nd-and` is over, with this value.
    Neither(Value),
}

impl Runtime<'_> {
    pub(crate) fn begin_choice(&mut self) {
        let (store, output) = (self.heap.start_trail(), self.run.hold_output());
        self.operands_begun += 1;
        let streams = self.streams.point();
        self.choices.push(Choice { stage: Stage::TryingFirst, store, output, streams, mark: self.operands_begun });
    }

    /// Stands for the running operand of the innermost `nd-and`. It is the first field of a continuation.
    #[inline]
    pub(crate) fn choice_mark(&self) -> Value {
        Value::count(self.choices.last().map_or(0, |choice| choice.mark))
    }

    /// An error means that the `nd-and` is over, and has failed.
    pub(crate) fn continue_choice(&mut self, result: Result<Value>) -> Result<NextOperand> {
        self.run.meter.work(16)?;
        let choice = self.choices.last_mut().expect("a running nd-and");
        let Choice { store, output, streams, .. } = *choice;
        let undo = |runtime: &mut Runtime| {
            runtime.heap.undo_to(store);
            runtime.run.undo_output_to(output);
            runtime.streams.undo_to(streams);
        };
        let (stage, next) = match (std::mem::replace(&mut choice.stage, Stage::RepeatingSecond), result) {
            (Stage::TryingFirst | Stage::TryingSecond(_), Ok(Value::FALSE)) => {
                return self.end_choice(Ok(Value::FALSE));
            }
            (Stage::TryingFirst, first) => {
                undo(self);
                if first.is_err() {
                    self.exception.exchange(self.choices.len() - 1);
                }
                (Stage::TryingSecond(first.err()), NextOperand::Second)
            }
            (Stage::TryingSecond(Some(first_error)), _) => {
                undo(self);
                self.exception.exchange(self.choices.len() - 1);
                return self.end_choice(Err(first_error));
            }
            (Stage::TryingSecond(None), Ok(_)) => {
                undo(self);
                (Stage::RepeatingFirst, NextOperand::First)
            }
            (Stage::RepeatingFirst, Ok(_)) => (Stage::RepeatingSecond, NextOperand::Second),
            (Stage::RepeatingSecond, result) | (_, result @ Err(_)) => return self.end_choice(result),
        };
        self.operands_begun += 1;
        *self.choices.last_mut().expect("a running nd-and") =
            Choice { stage, store, output, streams, mark: self.operands_begun };
        Ok(next)
    }

    fn end_choice(&mut self, result: Result<Value>) -> Result<NextOperand> {
        self.leave_choice()?;
        result.map(NextOperand::Neither)
    }

    /// Ends the innermost `nd-and` and keeps its effects, as when `break` or `continue` jumps out of it.
    pub(crate) fn leave_choice(&mut self) -> Result<()> {
        self.choices.pop();
        if self.choices.is_empty() {
            self.heap.end_trail();
            self.run.release_output()?;
            self.release_streams()?;
        }
        Ok(())
    }
}
