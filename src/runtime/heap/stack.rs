//! An explicit stack of values, whose unchanged part a minor collection does not scan again.

use super::{Generation, Roots};
use crate::runtime::Value;

/// How far a stack may grow between two checks of the memory limit.
const UNCHECKED_GROWTH: usize = 1 << 15;

#[derive(Clone, Debug, Default)]
pub(crate) struct Stack {
    values: Vec<Value>,
    /// No value below this has changed since the last collection, so none of them is young.
    settled: usize,
}

impl Stack {
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.values.len()
    }

    #[inline]
    pub(crate) fn push(&mut self, value: Value) {
        self.values.push(value);
    }

    #[inline]
    pub(crate) fn extend(&mut self, values: &[Value]) {
        self.values.extend_from_slice(values);
    }

    #[inline]
    pub(crate) fn pop(&mut self) -> Value {
        let value = self.values.pop().expect("a machine pops only what it pushed");
        self.settled = self.settled.min(self.values.len());
        value
    }

    #[inline]
    pub(crate) fn truncate(&mut self, len: usize) {
        self.values.truncate(len);
        self.settled = self.settled.min(len);
    }

    #[inline]
    pub(crate) fn values(&self) -> &[Value] {
        &self.values
    }

    /// The values from `start` up, for changing.
    #[inline]
    pub(crate) fn values_from(&mut self, start: usize) -> &mut [Value] {
        self.settled = self.settled.min(start);
        &mut self.values[start..]
    }

    /// Whether the stack has grown so much that the machine should collect, which checks the memory limit.
    #[inline]
    pub(crate) fn is_due(&self) -> bool {
        self.values.len() > self.settled + UNCHECKED_GROWTH
    }

    /// Makes room for this stack and the one `beside` it to grow until the next collection, or says that the system
    /// has none. A push that found none would abort.
    pub(crate) fn make_headroom<T>(&mut self, beside: &mut Vec<T>) -> bool {
        self.values.len() < UNCHECKED_GROWTH || (reserve_headroom(&mut self.values) && reserve_headroom(beside))
    }
}

fn reserve_headroom<T>(stack: &mut Vec<T>) -> bool {
    let headroom = 4 * UNCHECKED_GROWTH;
    stack.try_reserve(headroom).is_ok() || stack.try_reserve_exact(headroom + stack.len() / 4).is_ok()
}

impl Roots for Stack {
    fn visit(&mut self, generation: Generation, visit: &mut impl FnMut(&mut Value)) {
        let start = if generation == Generation::Young { self.settled } else { 0 };
        self.values[start..].iter_mut().for_each(visit);
        self.settled = self.values.len();
    }

    fn bytes(&self) -> usize {
        8 * self.values.len()
    }
}
