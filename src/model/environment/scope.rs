//! What the machine asks of a scope discipline.

use crate::runtime::{Heap, Roots, Runtime, Value};
use crate::syntax::{Expr, Result, VariableId};

/// An environment is a heap object, and binding makes a new one that leaves the old one as it was.
/// A variable is bound to a value, or to a thunk if its argument was passed by name or by need.
pub(super) trait Scope: Roots {
    /// The environment with no variables.
    fn empty(&mut self, heap: &mut Heap) -> Value;

    /// The value of `function`, evaluated in `environment`.
    fn close(&self, heap: &mut Heap, function: &Expr, environment: Value) -> Value;

    /// The environment that a call of `closure` from the environment `caller` extends.
    fn environment_of_call(&self, heap: &mut Heap, closure: Value, caller: Value) -> Value;

    /// `environment` with each of `variables` bound to its value.
    fn bind(
        &mut self,
        runtime: &mut Runtime,
        environment: Value,
        variables: &[VariableId],
        values: &[Value],
    ) -> Result<Value>;

    /// Gives its function to the `position`-th variable of a recursive group, just after `bind` made `environment`.
    fn tie(&mut self, heap: &mut Heap, environment: Value, position: usize, variable: VariableId, function: Value);

    /// What the name that `mention` reads is bound to.
    fn read(&mut self, runtime: &mut Runtime, environment: Value, mention: &Expr) -> Result<Value>;

    fn assign(&mut self, runtime: &mut Runtime, environment: Value, assignment: &Expr, value: Value) -> Result<()>;

    /// Whether every reading of `variable` in one environment finds the same thing.
    fn is_fixed(&mut self, runtime: &mut Runtime, environment: Value, variable: VariableId) -> Result<bool>;

    /// What a thunk or a promise keeps, in order to evaluate `body` in `environment` later.
    #[inline]
    fn keep(&mut self, _runtime: &mut Runtime, environment: Value, _body: &Expr) -> Result<Value> {
        Ok(environment)
    }

    /// The environment to evaluate that body in.
    #[inline]
    fn reopen(&mut self, _heap: &mut Heap, kept: Value) -> Value {
        kept
    }
}
