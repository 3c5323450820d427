//! The rules of `Try`, `Capture` and `Resume` that are the same in every model.

use super::{Generation, Roots, Runtime, Tag, Value};
use crate::syntax::{Error, ErrorKind, Result};

/// What travels from a failure to the recovery of a `Try`.
#[derive(Default)]
pub(super) struct Exception {
    /// The value that was thrown last. It is a root of collections.
    thrown: Option<Value>,
    /// For each running `nd-and`, what its first operand threw, while its second is tried.
    set_aside: Vec<Option<Value>>,
    caught: Option<Error>,
}

impl Roots for Exception {
    fn visit(&mut self, _: Generation, visit: &mut impl FnMut(&mut Value)) {
        self.thrown.iter_mut().chain(self.set_aside.iter_mut().flatten()).for_each(visit);
    }
}

impl Exception {
    /// Exchanges the thrown value with the one that is set aside for the `nd-and` at `depth`.
    pub(super) fn exchange(&mut self, depth: usize) {
        self.set_aside.resize(depth + 1, None);
        std::mem::swap(&mut self.thrown, &mut self.set_aside[depth]);
    }
}

/// What ended the body of a `Try`.
pub(crate) struct Caught {
    pub(crate) error: Error,
    /// The value that the program threw, unless the error is one of the language's own.
    pub(crate) thrown: Option<Value>,
}

impl Runtime<'_> {
    /// The error for a primitive to fail with, so as to throw `value`. The user sees `error` if nothing catches it.
    pub(crate) fn throw(&mut self, value: Value, error: Error) -> Error {
        self.exception.thrown = Some(value);
        error.into_thrown()
    }

    /// Keeps the error that ended the body of a `Try`, for its recovery to take.
    pub(crate) fn catch(&mut self, error: Error) {
        self.exception.caught = Some(error);
    }

    /// What the latest `Try` caught, unless it has been taken.
    pub(crate) fn take_caught(&mut self) -> Option<Caught> {
        let error = self.exception.caught.take()?;
        let thrown = self.exception.thrown.take().filter(|_| error.is_thrown());
        Some(Caught { error, thrown })
    }

    /// Fails unless `continuation` is one, and was captured under the same running `nd-and`s as now.
    #[inline]
    pub(crate) fn check_resumable(&mut self, continuation: Value) -> Result<()> {
        let is_resumable = continuation.is(Tag::Continuation) && self.heap.field(continuation, 0) == self.choice_mark();
        if is_resumable { Ok(()) } else { Err(self.not_resumable(continuation)) }
    }

    #[cold]
    fn not_resumable(&mut self, continuation: Value) -> Error {
        if !continuation.is(Tag::Continuation) {
            return self.not_a_function(continuation);
        }
        Error::new(ErrorKind::Control, "a continuation cannot leave or enter a running `nd-and`")
    }
}
