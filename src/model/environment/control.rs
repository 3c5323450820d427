//! What leaves waiting expressions behind: the exits of a loop, `nd-and`, and errors.

use super::observer::{Exit, Observer};
use super::scope::Scope;
use super::walker::Control::{self, Return};
use super::walker::{Walker, Wanted};
use crate::runtime::{NextOperand, Value};
use crate::syntax::{Error, Expr, Result};

impl<'r, S: Scope, O: Observer<'r>> Walker<'r, '_, S, O> {
    pub(super) fn test_loop(&mut self, expr: &'r Expr<'r>) -> Result<Control<'r>> {
        self.runtime.run.meter.turn()?;
        self.wait(expr, Wanted::LoopTest { height: self.values.len() as u32 }, expr.children[0])
    }

    pub(super) fn break_loop(&mut self) -> Result<Control<'r>> {
        let value = self.values.pop();
        self.unwind_to_loop(Exit::Break, "break")?;
        Ok(Return(value))
    }

    pub(super) fn continue_loop(&mut self) -> Result<Control<'r>> {
        let expr = self.unwind_to_loop(Exit::Continue, "continue")?;
        self.test_loop(expr).map_err(|error| error.at(expr.span))
    }

    fn unwind_to_loop(&mut self, exit: Exit, keyword: &str) -> Result<&'r Expr<'r>> {
        let (depth, height) = self
            .innermost(|wanted| match wanted {
                Wanted::LoopTest { height } | Wanted::LoopBody { height } => Some(height),
                _ => None,
            })
            .ok_or_else(|| self.runtime.outside_loop(keyword))?;
        for waiting in &self.waiting[depth..] {
            if let Wanted::Choice { .. } = waiting.wanted {
                self.runtime.leave_choice()?;
            }
        }
        Ok(self.unwind(exit, depth, height))
    }

    pub(super) fn begin_choice(&mut self, expr: &'r Expr<'r>) -> Result<Control<'r>> {
        self.runtime.begin_choice();
        self.try_operand(expr, 0)
    }

    pub(super) fn continue_choice(&mut self, expr: &'r Expr<'r>, result: Result<Value>) -> Result<Control<'r>> {
        match self.runtime.continue_choice(result)? {
            NextOperand::First => self.try_operand(expr, 0),
            NextOperand::Second => self.try_operand(expr, 1),
            NextOperand::Neither(value) => Ok(Return(value)),
        }
    }

    fn try_operand(&mut self, expr: &'r Expr<'r>, position: usize) -> Result<Control<'r>> {
        self.wait(expr, Wanted::Choice { height: self.values.len() as u32 }, expr.children[position])
    }

    /// Offers `error` to each running `nd-and`, from the innermost out. If none goes on, the run has failed.
    #[cold]
    pub(super) fn recover(&mut self, error: Error) -> Result<Control<'r>> {
        let mut error = self.blame_user(error);
        let choice_height = |wanted| if let Wanted::Choice { height } = wanted { Some(height) } else { None };
        while self.runtime.choice_catches(&error)
            && let Some((depth, height)) = self.innermost(choice_height)
        {
            let expr = self.unwind(Exit::Error(&error), depth, height);
            match self.continue_choice(expr, Err(error)) {
                Ok(control) => return Ok(control),
                Err(passed_on) => error = passed_on,
            }
        }
        self.observer.abandon(&mut self.runtime, Exit::Error(&error), 0);
        Err(error)
    }

    fn blame_user(&self, error: Error) -> Error {
        let waiting = self.waiting.iter().rev().map(|waiting| match waiting.wanted {
            Wanted::Statement { turn } => (waiting.expr, Some(turn as usize)),
            _ => (waiting.expr, None),
        });
        self.runtime.blame_user(error, waiting)
    }

    /// The depth and the height of the innermost waiting expression that `height_of` knows.
    fn innermost(&self, height_of: impl Fn(Wanted) -> Option<u32>) -> Option<(usize, usize)> {
        let mut from_inside = self.waiting.iter().enumerate().rev();
        from_inside.find_map(|(depth, waiting)| Some((depth, height_of(waiting.wanted)? as usize)))
    }

    /// Goes back to the expression that waits at `depth`, and to its environment.
    fn unwind(&mut self, exit: Exit, depth: usize, height: usize) -> &'r Expr<'r> {
        self.observer.abandon(&mut self.runtime, exit, depth + 1);
        let expr = self.waiting[depth].expr;
        self.environment = self.values.values()[height];
        self.waiting.truncate(depth);
        self.values.truncate(height);
        expr
    }
}
