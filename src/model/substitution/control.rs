//! Loops, and what leaves waiting nodes behind: their exits, `nd-and`, and errors.

use super::observer::{Observer, Reduction};
use super::reducer::{Reducer, Waiting, Wanted};
use super::store::Store;
use crate::runtime::{NextOperand, Value};
use crate::syntax::{Error, Result};

impl<S: Store, O: Observer> Reducer<'_, S, O> {
    pub(super) fn test_loop(&mut self, repetition: Waiting) -> Result<Value> {
        self.runtime.run.meter.turn()?;
        self.wait(Waiting { wanted: Wanted::LoopTest, ..repetition }, self.child(self.node(repetition), 0))
    }

    pub(super) fn after_loop_test(&mut self, repetition: Waiting, test: Value) -> Result<Value> {
        let node = self.node(repetition);
        if !self.runtime.is_true(test) {
            return self.close(repetition, Reduction::Test(false), self.child(node, 2));
        }
        self.observer.reduce(Reduction::Test(true), self.waiting.len());
        self.wait(Waiting { wanted: Wanted::LoopBody, ..repetition }, self.child(node, 1))
    }

    pub(super) fn repeat_loop(&mut self, repetition: Waiting) -> Result<Value> {
        self.observer.reduce(Reduction::Repeat, self.waiting.len());
        self.test_loop(repetition)
    }

    pub(super) fn break_loop(&mut self, value: Value) -> Result<Value> {
        let repetition = self.unwind_to_loop("break")?;
        self.close(repetition, Reduction::Break, value)
    }

    pub(super) fn continue_loop(&mut self) -> Result<Value> {
        let repetition = self.unwind_to_loop("continue")?;
        self.repeat_loop(repetition).map_err(|error| self.blame(error, repetition.site))
    }

    fn unwind_to_loop(&mut self, keyword: &str) -> Result<Waiting> {
        let is_loop = |waiting: &Waiting| matches!(waiting.wanted, Wanted::LoopTest | Wanted::LoopBody);
        let depth = self.waiting.iter().rposition(is_loop).ok_or_else(|| self.runtime.outside_loop(keyword))?;
        for _ in self.waiting[depth..].iter().filter(|waiting| waiting.wanted == Wanted::Choice) {
            self.runtime.leave_choice()?;
        }
        Ok(self.unwind(depth))
    }

    pub(super) fn continue_choice(&mut self, choice: Waiting, result: Result<Value>) -> Result<Value> {
        let next = self.runtime.continue_choice(result).inspect_err(|_| self.values.truncate(choice.base as usize))?;
        let turn = match next {
            NextOperand::First => 0,
            NextOperand::Second => 1,
            NextOperand::Neither(value) => return self.close(choice, Reduction::Plain, value),
        };
        self.observer.reduce(Reduction::Retry, self.waiting.len());
        self.wait(Waiting { turn, ..choice }, self.child(self.node(choice), turn as usize))
    }

    /// Offers `error` to each running `nd-and`, from the innermost out. If none goes on, the run has failed.
    #[cold]
    pub(super) fn recover(&mut self, error: Error) -> Result<Value> {
        let mut error = self.blame_user(error);
        while self.runtime.choice_catches(&error)
            && let Some(depth) = self.waiting.iter().rposition(|waiting| waiting.wanted == Wanted::Choice)
        {
            let choice = self.unwind(depth);
            match self.continue_choice(choice, Err(error)) {
                Ok(focus) => return Ok(focus),
                Err(passed_on) => error = passed_on,
            }
        }
        Err(error)
    }

    fn blame_user(&self, error: Error) -> Error {
        let waiting = self.waiting.iter().rev().map(|waiting| {
            let expr = self.runtime.core.expr(self.code.origins[waiting.site.index()]);
            (expr, (waiting.wanted == Wanted::Statement).then_some(waiting.turn as usize))
        });
        self.runtime.blame_user(error, waiting)
    }

    /// Goes back to the node that waits at `depth`.
    fn unwind(&mut self, depth: usize) -> Waiting {
        let waiting = self.waiting[depth];
        self.waiting.truncate(depth);
        self.values.truncate(waiting.base as usize + 1);
        waiting
    }
}
