//! What the machine asks of a store of terms.

use super::code::{Code, ScopeId};
use crate::runtime::{Runtime, Value};
use crate::syntax::Result;

pub(super) trait Store {
    /// `body`, with one of `arguments` in place of each variable of `scope`.
    ///
    /// The arguments are closed, and the body has no other free variable, so the result is closed.
    fn instantiate(
        &mut self,
        runtime: &mut Runtime,
        code: &Code,
        scope: ScopeId,
        body: Value,
        arguments: &[Value],
    ) -> Result<Value>;

    /// A collection has moved the terms. A store keeps none alive, and forgets those that it knew.
    fn forget(&mut self) {}

    /// The memory that the store holds outside the heap.
    fn bytes(&self) -> usize;
}
