//! Immutable text, as 32-bit units. Concatenation makes a rope, so building a string piece by piece is linear.
//!
//! Flat text is a raw object: its length, then two units to a word.

use std::ops::Range;

use smallvec::SmallVec;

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
        let (text, slots) = self.text_to_fill(units.len());
        slots.copy_from_slice(units);
        Value::tagged(tag, text.payload())
    }

    /// New flat text and its units, every one of which the caller must set.
    #[inline]
    pub(crate) fn text_to_fill(&mut self, length: usize) -> (Value, &mut [u32]) {
        let (text, words) = self.raw_object_to_fill(Tag::Text, 1 + length.div_ceil(2));
        words[words.len() - 1] = 0;
        words[0] = length as u64;
        (text, &mut bytemuck::cast_slice_mut(&mut words[1..])[..length])
    }

    /// A copy of part of flat text.
    pub(crate) fn part_of_text(&mut self, flat: Value, part: Range<usize>) -> Value {
        let (copy, _) = self.text_to_fill(part.len());
        self.copy_units(flat, part, copy, 0);
        copy
    }

    #[inline]
    fn copy_units(&mut self, source: Value, part: Range<usize>, target: Value, at: usize) {
        debug_assert!(part.end <= self.text_length(source) && at + part.len() <= self.text_length(target));
        let [from, to] = [source, target].map(|flat| 2 * (flat.payload() as usize + 2));
        let units: &mut [u32] = bytemuck::cast_slice_mut(&mut self.words);
        match part.len() {
            // A call of `memmove` costs more than this.
            0..4 => part.zip(at..).for_each(|(source, target)| units[to + target] = units[from + source]),
            _ => units.copy_within(from + part.start..from + part.end, to + at),
        }
    }

    #[inline]
    pub(crate) fn text_length(&self, text: Value) -> usize {
        if text.is(Tag::Rope) { self.label(text) as usize } else { self.word(text, 1).bits() as usize }
    }

    /// One unit of flat text.
    #[inline]
    pub(crate) fn text_unit(&self, flat: Value, index: usize) -> u32 {
        self.units(flat)[index]
    }

    /// The units of flat text.
    #[inline]
    pub(crate) fn units(&self, flat: Value) -> &[u32] {
        debug_assert!(!flat.is(Tag::Rope));
        &bytemuck::cast_slice(&self.words[flat.payload() as usize + 2..])[..self.word(flat, 1).bits() as usize]
    }

    pub(crate) fn text_units(&self, flat: Value) -> impl ExactSizeIterator<Item = u32> + DoubleEndedIterator {
        self.units(flat).iter().copied()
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
        let (joined, _) = self.text_to_fill(length);
        self.copy_units(left, 0..left_length, joined, 0);
        self.copy_units(right, 0..right_length, joined, left_length);
        joined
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

    /// Carries out the concatenations of `rope`, last piece first, so that the usual left-leaning rope needs no stack.
    pub(in crate::runtime) fn flatten_rope(
        &mut self,
        rope: Value,
        mut check_clock: impl FnMut() -> Result<()>,
    ) -> Result<Value> {
        let mut end = self.text_length(rope);
        let (flat, _) = self.text_to_fill(end);
        let (mut next, mut pending) = (Some(rope), SmallVec::<[Value; 16]>::new());
        while let Some(mut part) = next.take().or_else(|| pending.pop()) {
            let piece = loop {
                if let Some(piece) = self.already_flat(part) {
                    break piece;
                }
                let [left, right] = self.first_fields(part);
                if let Some(earlier) = next.replace(left) {
                    pending.push(earlier);
                }
                part = right;
            };
            let start = end - self.text_length(piece);
            self.copy_units(piece, 0..end - start, flat, start);
            if start >> 16 != end >> 16 {
                check_clock()?;
            }
            end = start;
        }
        self.set_field_for_good(rope, 0, flat);
        self.set_field_for_good(rope, 1, Value::UNASSIGNED);
        Ok(flat)
    }
}
