//! Immutable text, as 32-bit units. Concatenation makes a rope, so building a string piece by piece is linear.
//!
//! Flat text is a raw object: its length, then two units to a word.

use super::Heap;
use crate::runtime::{Tag, Value};
use crate::syntax::Result;

/// Text shorter than this is copied at once: that is cheaper than flattening a rope later.
const SHORTEST_ROPE: usize = 12;

impl Heap {
    pub(crate) fn text(&mut self, units: &[u32]) -> Value {
        self.tagged_text(Tag::Text, units)
    }

    pub(in crate::runtime) fn tagged_text(&mut self, tag: Tag, units: &[u32]) -> Value {
        let packed = units.chunks(2).map(|two| two.iter().rev().fold(0, |word, &unit| word << 32 | u64::from(unit)));
        self.raw_object(tag, std::iter::once(units.len() as u64).chain(packed))
    }

    #[inline]
    pub(crate) fn text_length(&self, text: Value) -> usize {
        if text.is(Tag::Rope) { self.label(text) as usize } else { self.word(text, 1).bits() as usize }
    }

    /// One unit of flat text.
    #[inline]
    pub(crate) fn text_unit(&self, flat: Value, index: usize) -> u32 {
        debug_assert!(!flat.is(Tag::Rope) && index < self.text_length(flat));
        (self.word(flat, 2 + index / 2).bits() >> (index % 2 * 32)) as u32
    }

    /// The units of flat text.
    pub(crate) fn text_units(&self, flat: Value) -> impl ExactSizeIterator<Item = u32> + DoubleEndedIterator {
        (0..self.text_length(flat)).map(move |index| self.text_unit(flat, index))
    }

    /// `left` then `right`. The caller has checked that the total length fits 32 bits.
    #[inline]
    pub(in crate::runtime) fn join_texts(&mut self, left: Value, right: Value) -> Value {
        let (left_length, right_length) = (self.text_length(left), self.text_length(right));
        let length = left_length + right_length;
        if left_length == 0 || right_length == 0 {
            return if left_length == 0 { right } else { left };
        }
        if length >= SHORTEST_ROPE || left.is(Tag::Rope) || right.is(Tag::Rope) {
            return self.object(Tag::Rope, length as u32, &[left, right]);
        }
        let mut units = [0; SHORTEST_ROPE];
        for (slot, unit) in units.iter_mut().zip(self.text_units(left).chain(self.text_units(right))) {
            *slot = unit;
        }
        self.text(&units[..length])
    }

    /// The flat form of `text`, if it has one already. A flattened rope keeps it as its left part.
    #[inline]
    pub(in crate::runtime) fn already_flat(&self, text: Value) -> Option<Value> {
        if !text.is(Tag::Rope) {
            return Some(text);
        }
        (self.field(text, 1) == Value::UNASSIGNED).then(|| self.field(text, 0))
    }

    /// The first `count` units of `text` as flat text, without carrying out the rest of a rope.
    pub(in crate::runtime) fn start_of_text(&mut self, text: Value, count: usize) -> Value {
        let (mut units, mut pending) = (Vec::new(), vec![text]);
        while let Some(part) = pending.pop().filter(|_| units.len() < count) {
            match self.already_flat(part) {
                Some(flat) => units.extend(self.text_units(flat).take(count - units.len())),
                None => pending.extend([self.field(part, 1), self.field(part, 0)]),
            }
        }
        self.text(&units)
    }

    /// Carries out the concatenations of `rope`, last unit first, so that the usual left-leaning rope needs no stack.
    pub(in crate::runtime) fn flatten_rope(
        &mut self,
        rope: Value,
        mut check_clock: impl FnMut() -> Result<()>,
    ) -> Result<Value> {
        let mut end = self.text_length(rope);
        let word_count = 1 + end.div_ceil(2);
        let address = self.bump(1 + word_count);
        self.words[address] = Value::tagged(Tag::RawHeader, word_count as u32);
        self.words[address + 1] = Value::from_bits(end as u64);
        self.words[address + 2..=address + word_count].fill(Value::from_bits(0));
        let mut pending = vec![rope];
        while let Some(part) = pending.pop() {
            let Some(flat) = self.already_flat(part) else {
                pending.extend([self.field(part, 0), self.field(part, 1)]);
                continue;
            };
            for index in (0..self.text_length(flat)).rev() {
                end -= 1;
                let unit = u64::from(self.text_unit(flat, index)) << (end % 2 * 32);
                let word = &mut self.words[address + 2 + end / 2];
                *word = Value::from_bits(word.bits() | unit);
                if end.is_multiple_of(1 << 16) {
                    check_clock()?;
                }
            }
        }
        let flat = Value::tagged(Tag::Text, address as u32);
        self.set_field_for_good(rope, 0, flat);
        self.set_field_for_good(rope, 1, Value::UNASSIGNED);
        Ok(flat)
    }
}
