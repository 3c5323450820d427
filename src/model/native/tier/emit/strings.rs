//! Characters, strings, ropes and bytevectors.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, MemFlagsData};

use super::Emitter;
use super::heap::Object;
use super::ir::Ssa;
use super::slots::Slot;
use crate::model::closure::action::Operand;
use crate::model::native::tier::plan::Known;
use crate::runtime::{Tag, Value, header};

impl Emitter<'_> {
    pub(super) fn character_code(&mut self, character: Operand) -> Option<()> {
        self.expect(character, Known::tag(Tag::Character))?;
        let bits = self.bits(character);
        let code = self.ir.low_half(bits);
        self.give_integer(code)
    }

    /// Covers the codes below the surrogates.
    pub(super) fn character_of_code(&mut self, code: Operand) -> Option<()> {
        let code = self.untagged(code);
        self.guard_that(IntCC::UnsignedLessThan, code, 0xD800);
        self.give_character(code)
    }

    pub(super) fn give_character(&mut self, code: Ssa) -> Option<()> {
        let character = self.ir.plus(code, Value::tagged(Tag::Character, 0).bits());
        self.give(Slot::new(Known::tag(Tag::Character), character))
    }

    /// Emits `then` for a string that has been changed, which holds a vector of its characters.
    fn when_changed(&mut self, string: Operand, then: impl FnOnce(&mut Self, Object, Ssa) -> Option<()>) -> Option<()> {
        let string = self.object(string, Tag::String)?;
        let content = self.load(string.word(1));
        let is_vector = self.ir.high_half_is(content, Tag::Vector as u32);
        self.when(is_vector, |emitter| {
            let vector = emitter.object_of_bits(content);
            let length = emitter.field_count(vector);
            then(emitter, vector, length)
        });
        Some(())
    }

    pub(super) fn string_set(&mut self, string: Operand, index: Operand, character: Operand) -> Option<()> {
        self.expect(character, Known::tag(Tag::Character))?;
        self.when_changed(string, |emitter, vector, length| {
            let index = emitter.index_below(index, length);
            emitter.give_change(vector.item(index, 1), character)
        })?;
        self.miss()
    }

    pub(super) fn byte_count(&mut self, bytevector: Operand) -> Option<()> {
        let bytevector = self.object(bytevector, Tag::Bytevector)?;
        let length = self.load(bytevector.word(1));
        self.give_integer(length)
    }

    fn byte(&mut self, bytevector: Operand, index: Operand) -> Option<Ssa> {
        let bytevector = self.object(bytevector, Tag::Bytevector)?;
        let length = self.load(bytevector.word(1));
        let index = self.index_below(index, length);
        Some(self.pointer_to_unit(bytevector, index, 1))
    }

    pub(super) fn byte_ref(&mut self, bytevector: Operand, index: Operand) -> Option<()> {
        let pointer = self.byte(bytevector, index)?;
        let byte = self.ir.ins().uload8(I64, MemFlagsData::trusted(), pointer, 0);
        self.give_integer(byte)
    }

    pub(super) fn byte_set(&mut self, bytevector: Operand, index: Operand, content: Operand) -> Option<()> {
        let (pointer, byte) = (self.byte(bytevector, index)?, self.untagged(content));
        self.guard_that(IntCC::UnsignedLessThan, byte, 256);
        self.ir.ins().istore8(MemFlagsData::trusted(), byte, pointer, 0);
        self.give(Slot::constant(Value::UNSPECIFIED))
    }

    /// The text of a string, if it is flat or has been flattened: its length, then two characters to a word.
    fn flat_text(&mut self, string: Operand) -> Option<Object> {
        let string = self.object(string, Tag::String)?;
        let (text, rope, flat) = (self.load(string.word(1)), self.ir.cold_block(), self.ir.new_block());
        let (is_flat, state) = (self.ir.high_half_is(text, Tag::Text as u32), self.state.clone());
        self.ir.ins().brif(is_flat, flat, &[text.into()], rope, &[]);
        self.ir.block = rope;
        let rope = self.tested_object(text, Tag::Rope);
        let [left, right] = [1, 2].map(|word| self.load(rope.word(word)));
        self.guard_that(IntCC::Equal, right, Value::UNASSIGNED.bits());
        self.ir.ins().jump(flat, &[left.into()]);
        (self.ir.block, self.state) = (flat, state);
        let text = self.ir.parameter(flat, I64);
        Some(self.object_of_bits(text))
    }

    pub(super) fn string_length(&mut self, string: Operand) -> Option<()> {
        self.when_changed(string, |emitter, _, length| emitter.give_integer(length))?;
        let text = self.flat_text(string)?;
        let length = self.load(text.word(1));
        self.give_integer(length)
    }

    pub(super) fn string_ref(&mut self, string: Operand, index: Operand) -> Option<()> {
        self.when_changed(string, |emitter, vector, length| {
            let index = emitter.index_below(index, length);
            let character = emitter.load(vector.item(index, 1));
            emitter.give(Slot::new(Known::tag(Tag::Character), character))
        })?;
        let text = self.flat_text(string)?;
        let length = self.load(text.word(1));
        let index = self.index_below(index, length);
        let pointer = self.pointer_to_unit(text, index, 4);
        let code = self.ir.load_half(pointer, 0);
        self.give_character(code)
    }

    /// Two texts as one rope.
    pub(super) fn join_texts(&mut self, operands: [Operand; 2]) -> Option<()> {
        let texts = operands.map(|operand| self.bits(operand));
        let lengths = texts.map(|text| {
            // The three tags of text are consecutive. A rope's length is its label, and that of flat text follows.
            let tag = self.ir.ins().ushr_imm_u(text, 32);
            let form = self.ir.plus(tag, (Tag::Text as u64).wrapping_neg());
            self.guard_that(IntCC::UnsignedLessThan, form, 3);
            let is_flat = self.ir.compare(IntCC::NotEqual, form, Tag::Rope as u64 - Tag::Text as u64);
            let (text, word) = (self.object_of_bits(text), self.ir.ins().uextend(I64, is_flat));
            let length = self.load(text.item(word, 0));
            self.ir.low_half(length)
        });
        for (length, other) in [(lengths[0], texts[1]), (lengths[1], texts[0])] {
            let is_empty = self.ir.compare(IntCC::Equal, length, 0);
            self.when(is_empty, |emitter| emitter.give_bits(other));
        }
        let length = self.ir.ins().iadd(lengths[0], lengths[1]);
        self.guard_that(IntCC::UnsignedLessThanOrEqual, length, i32::MAX as u64);
        let header = self.ir.plus(length, header(2, 0).bits());
        let rope = self.allocate(Tag::Rope, &[header, texts[0], texts[1]]);
        self.give(rope)
    }
}

const _: () = assert!(Tag::Rope as u32 == Tag::Text as u32 + 1 && Tag::InternedText as u32 == Tag::Text as u32 + 2);
