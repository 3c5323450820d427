//! What can be seen of a run from outside. With no observer, none of this is compiled in.

use crate::runtime::{Generation, Roots, Runtime, Value};
use crate::syntax::{Error, Expr, Result, VariableId};

/// Why expressions end without a value.
#[derive(Clone, Copy)]
pub(crate) enum Exit<'e> {
    Error(&'e Error),
    Break,
    Continue,
}

/// A `depth` counts the expressions that wait for a value, so an expression in tail position has its parent's.
/// An error from the observer ends the run.
pub(crate) trait Observer<'r>: Roots {
    /// If so, the machine takes no short cuts: every expression begins and ends.
    const IS_WATCHING: bool = true;

    fn begin(&mut self, runtime: &mut Runtime<'r>, expr: &'r Expr<'r>, environment: Value, depth: usize) -> Result<()>;

    /// Every unfinished expression that began at `depth` has `value`.
    fn conclude(&mut self, runtime: &mut Runtime<'r>, value: Value, depth: usize) -> Result<()>;

    /// Every unfinished expression that began at `depth` or deeper is left.
    fn abandon(&mut self, runtime: &mut Runtime<'r>, exit: Exit, depth: usize);

    /// The new environment `child` is `parent` with `variables` bound to `values`.
    fn extend(
        &mut self,
        runtime: &mut Runtime<'r>,
        parent: Value,
        child: Value,
        variables: &[VariableId],
        values: &[Value],
    );
}

pub(super) struct Unobserved;

impl Roots for Unobserved {
    fn visit(&mut self, _: Generation, _: &mut impl FnMut(&mut Value)) {}
}

impl<'r> Observer<'r> for Unobserved {
    const IS_WATCHING: bool = false;

    #[inline]
    fn begin(&mut self, _: &mut Runtime, _: &Expr, _: Value, _: usize) -> Result<()> {
        Ok(())
    }

    #[inline]
    fn conclude(&mut self, _: &mut Runtime, _: Value, _: usize) -> Result<()> {
        Ok(())
    }

    #[inline]
    fn abandon(&mut self, _: &mut Runtime, _: Exit, _: usize) {}

    #[inline]
    fn extend(&mut self, _: &mut Runtime, _: Value, _: Value, _: &[VariableId], _: &[Value]) {}
}
