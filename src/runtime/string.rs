//! Scheme's strings: holders of immutable text, so that appending shares it.
//!
//! The first change to a string swaps its text for a vector of characters, which later changes update in place.

use std::cmp::Ordering;
use std::ops::Range;

use super::{Heap, Runtime, Tag, Value};
use crate::syntax::Result;

/// The content of a string, in a form that can be indexed until the next collection.
#[derive(Clone, Copy)]
pub(crate) struct Characters {
    content: Value,
    length: usize,
}

impl Characters {
    pub(crate) fn len(self) -> usize {
        self.length
    }

    #[inline]
    pub(crate) fn get(self, heap: &Heap, index: usize) -> char {
        let is_vector = self.content.is(Tag::Vector);
        let unit =
            if is_vector { heap.field(self.content, index).payload() } else { heap.text_unit(self.content, index) };
        char::from_u32(unit).unwrap_or(char::REPLACEMENT_CHARACTER)
    }

    pub(crate) fn range(self, heap: &Heap, range: Range<usize>) -> impl DoubleEndedIterator<Item = char> {
        range.map(move |index| self.get(heap, index))
    }

    pub(crate) fn all(self, heap: &Heap) -> impl DoubleEndedIterator<Item = char> {
        self.range(heap, 0..self.length)
    }

    /// All the codes at once, unless the string has been changed.
    #[inline]
    fn units(self, heap: &Heap) -> Option<&[u32]> {
        (!self.content.is(Tag::Vector)).then(|| heap.units(self.content))
    }

    pub(crate) fn compare(self, other: Characters, heap: &Heap) -> Ordering {
        match (self.units(heap), other.units(heap)) {
            (Some(left), Some(right)) if left == right => Ordering::Equal,
            (Some(left), Some(right)) => left.cmp(right),
            _ => self.all(heap).cmp(other.all(heap)),
        }
    }

    pub(crate) fn to_utf8(self, heap: &Heap, range: Range<usize>) -> String {
        let is_ascii = |units: &&[u32]| units.iter().fold(0, |bits, unit| bits | unit) < 128;
        let ascii = self.units(heap).map(|units| &units[range.clone()]).filter(is_ascii);
        let narrowed = ascii.and_then(|units| String::from_utf8(units.iter().map(|&unit| unit as u8).collect()).ok());
        narrowed.unwrap_or_else(|| self.range(heap, range).collect())
    }

    /// A copy of some of them, as flat text.
    fn to_text(self, heap: &mut Heap, range: Range<usize>) -> Value {
        if !self.content.is(Tag::Vector) {
            return heap.part_of_text(self.content, range);
        }
        let units: Vec<u32> = heap.fields(self.content)[range].iter().map(|character| character.payload()).collect();
        heap.text(&units)
    }
}

impl Heap {
    #[inline]
    pub(super) fn text_of(&mut self, text: &str) -> Value {
        let is_ascii = text.is_ascii();
        let (content, units) = self.text_to_fill(if is_ascii { text.len() } else { text.chars().count() });
        if is_ascii {
            units.iter_mut().zip(text.bytes()).for_each(|(unit, byte)| *unit = byte.into());
        } else {
            units.iter_mut().zip(text.chars()).for_each(|(unit, character)| *unit = character.into());
        }
        content
    }

    #[inline]
    pub(crate) fn string_length(&self, string: Value) -> usize {
        let content = self.field(string, 0);
        if content.is(Tag::Vector) { self.field_count(content) } else { self.text_length(content) }
    }
}

impl Runtime<'_> {
    pub(crate) fn new_string(&mut self, units: &[u32]) -> Result<Value> {
        self.make_room(8 * units.len())?;
        let text = self.heap.text(units);
        Ok(self.heap.object(Tag::String, 0, &[text]))
    }

    pub(crate) fn string_of(&mut self, text: &str) -> Result<Value> {
        let length = if text.is_ascii() { text.len() } else { text.chars().count() };
        self.make_room(text.len() + 4 * length)?;
        let content = self.heap.text_of(text);
        Ok(self.heap.object(Tag::String, 0, &[content]))
    }

    pub(crate) fn substring(&mut self, characters: Characters, range: Range<usize>) -> Result<Value> {
        self.make_room(8 * range.len())?;
        let text = characters.to_text(&mut self.heap, range);
        Ok(self.heap.object(Tag::String, 0, &[text]))
    }

    #[inline]
    pub(crate) fn characters(&mut self, string: Value) -> Result<Characters> {
        self.characters_in(self.heap.field(string, 0))
    }

    /// The characters of what a string holds.
    #[inline]
    pub(super) fn characters_in(&mut self, content: Value) -> Result<Characters> {
        if content.is(Tag::Vector) {
            return Ok(Characters { content, length: self.heap.field_count(content) });
        }
        Ok(Characters { content: self.flatten(content)?, length: self.heap.text_length(content) })
    }

    /// What `string` holds now, as text that will not change.
    pub(crate) fn string_text(&mut self, string: Value) -> Result<Value> {
        let content = self.heap.field(string, 0);
        if !content.is(Tag::Vector) {
            return Ok(content);
        }
        let length = self.heap.field_count(content);
        self.make_room(8 * length)?;
        Ok(Characters { content, length }.to_text(&mut self.heap, 0..length))
    }

    #[inline(never)]
    fn make_changeable(&mut self, string: Value) -> Result<()> {
        self.make_room(self.heap.string_length(string).saturating_mul(16))?;
        let items: Vec<Value> = self.characters(string)?.all(&self.heap).map(Value::character).collect();
        let vector = self.heap.object(Tag::Vector, 0, &items);
        self.heap.set_field(string, 0, vector);
        Ok(())
    }

    #[inline]
    pub(crate) fn set_character(&mut self, string: Value, index: usize, character: char) -> Result<()> {
        if !self.heap.field(string, 0).is(Tag::Vector) {
            self.make_changeable(string)?;
        }
        self.heap.set_field(self.heap.field(string, 0), index, Value::character(character));
        Ok(())
    }
}
