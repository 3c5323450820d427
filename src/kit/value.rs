//! The values that a model passes to and from its host.

use std::marker::PhantomData;

use crate::runtime::{self, Tag};

/// One word: a number, a boolean or the like, or a reference into the host's heap. `==` compares the words.
///
/// The lifetime ties it to one run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Value<'r> {
    pub(super) word: runtime::Value,
    run: PhantomData<&'r ()>,
}

impl<'r> Value<'r> {
    /// JavaScripty's `undefined`, and Scheme's unspecified value.
    pub const UNSPECIFIED: Value<'r> = Value::new(runtime::Value::UNSPECIFIED);

    /// What a `letrec` variable holds before it has a value. Reading that is an `unbound` error.
    pub const UNASSIGNED: Value<'r> = Value::new(runtime::Value::UNASSIGNED);

    #[inline]
    pub(super) const fn new(word: runtime::Value) -> Value<'r> {
        Value { word, run: PhantomData }
    }

    /// A number of the model's own, such as an id, to keep in a frame. The program must not get hold of it.
    ///
    /// # Panics
    /// If `number` needs more than 32 bits, which no id does.
    #[inline]
    pub fn mark(number: usize) -> Value<'r> {
        Value::new(runtime::Value::tagged(Tag::Mark, u32::try_from(number).expect("a mark of 32 bits")))
    }

    /// The number in a [mark](Value::mark).
    #[inline]
    pub fn as_mark(self) -> Option<usize> {
        self.word.is(Tag::Mark).then(|| self.word.payload() as usize)
    }

    /// Any number of JavaScripty, or an inexact number of Scheme.
    #[inline]
    pub fn as_float(self) -> Option<f64> {
        self.word.as_float()
    }

    /// The truth of a boolean. [`Host::is_true`](super::Host::is_true) tests any value.
    #[inline]
    pub fn as_bool(self) -> Option<bool> {
        self.word.is_boolean().then(|| self.word == runtime::Value::TRUE)
    }
}

impl From<f64> for Value<'_> {
    #[inline]
    fn from(number: f64) -> Self {
        // The bits of some NaNs would read as references.
        Value::new(if number.is_nan() { runtime::Value::NAN } else { runtime::Value::float(number) })
    }
}

impl From<bool> for Value<'_> {
    #[inline]
    fn from(truth: bool) -> Self {
        Value::new(runtime::Value::boolean(truth))
    }
}
