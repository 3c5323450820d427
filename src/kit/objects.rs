//! What a model keeps in the host's heap: functions, frames and promises.

use super::{Expr, Host, Kind, Value};
use crate::runtime::{self, Generation, Roots, Tag};
use crate::syntax::Error;

impl<'r> Host<'r> {
    /// The value of a `Function` expression. What it `captured` is the model's own business: usually a frame.
    ///
    /// # Panics
    /// If `expr` is of another kind.
    #[inline]
    pub fn function(&mut self, expr: Expr<'r>, captured: Value<'r>) -> Value<'r> {
        assert!(matches!(expr.kind(), Kind::Function), "a Function expression");
        Value::new(self.runtime.heap.object(Tag::Closure, expr.node.id.0, &[captured.word]))
    }

    /// What a [function](Host::function) was made of.
    #[inline]
    pub fn as_function(&self, value: Value<'r>) -> Option<(Expr<'r>, Value<'r>)> {
        let (heap, word) = (&self.runtime.heap, value.word);
        word.is(Tag::Closure).then(|| (self.expr(heap.label(word) as usize), Value::new(heap.field(word, 0))))
    }

    /// A row of slots for the model's own use, such as an environment or a thunk. The program must not get hold of it.
    #[inline]
    pub fn frame(&mut self, slots: &[Value<'r>]) -> Value<'r> {
        self.with_slots(Tag::Frame, slots)
    }

    /// Whether `value` is a [frame](Host::frame), and so not one of the program's values.
    #[inline]
    pub fn is_frame(&self, value: Value<'r>) -> bool {
        value.word.is(Tag::Frame)
    }

    /// The value of a `Delay`: a row of slots like a frame, which the program sees as a promise.
    pub fn promise(&mut self, slots: &[Value<'r>]) -> Value<'r> {
        self.with_slots(Tag::Promise, slots)
    }

    /// Whether `value` is a [promise](Host::promise).
    #[inline]
    pub fn is_promise(&self, value: Value<'r>) -> bool {
        value.word.is(Tag::Promise)
    }

    /// Reads a slot of a frame or a promise.
    ///
    /// # Panics
    /// If `object` is neither, or has no such slot.
    #[inline]
    pub fn slot(&self, object: Value<'r>, position: usize) -> Value<'r> {
        self.expect_slot(object, position);
        Value::new(self.runtime.heap.field(object.word, position))
    }

    /// Changes a slot of a frame or a promise.
    ///
    /// # Panics
    /// If `object` is neither, or has no such slot.
    #[inline]
    pub fn set_slot(&mut self, object: Value<'r>, position: usize, value: Value<'r>) {
        self.expect_slot(object, position);
        self.runtime.heap.set_field(object.word, position, value.word);
    }

    /// An exact integer of Scheme.
    #[inline]
    pub fn integer(&mut self, number: i64) -> Value<'r> {
        Value::new(self.runtime.heap.integer(number))
    }

    /// The number in an exact integer that fits 64 bits.
    #[inline]
    pub fn as_integer(&self, value: Value<'r>) -> Option<i64> {
        self.runtime.heap.as_word_integer(value.word)
    }

    /// If enough has been allocated, reclaims all that `roots` and the globals cannot reach, and updates `roots`.
    ///
    /// Objects move, so `roots` must hold every value that the model will use again. Using another afterwards gives
    /// a wrong answer or a panic.
    ///
    /// # Errors
    /// A limit.
    #[inline]
    pub fn collect_if_due(&mut self, roots: &mut [Value<'r>]) -> Result<(), Error> {
        if self.runtime.heap.is_due() { self.runtime.collect(roots) } else { Ok(()) }
    }

    #[inline]
    fn with_slots(&mut self, tag: Tag, values: &[Value<'r>]) -> Value<'r> {
        let (object, slots) = self.runtime.heap.object_to_fill(tag, 0, values.len());
        slots.iter_mut().zip(values).for_each(|(slot, value)| *slot = value.word);
        Value::new(object)
    }

    #[inline]
    fn expect_slot(&self, object: Value<'r>, position: usize) {
        assert!(self.is_frame(object) || self.is_promise(object), "a frame or a promise");
        assert!(position < self.runtime.heap.field_count(object.word), "a slot that exists");
    }
}

impl Roots for [Value<'_>] {
    fn visit(&mut self, _: Generation, visit: &mut impl FnMut(&mut runtime::Value)) {
        self.iter_mut().for_each(|value| visit(&mut value.word));
    }

    fn bytes(&self) -> usize {
        size_of_val(self)
    }
}
