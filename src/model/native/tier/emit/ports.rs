//! Reading and writing single items, as far as a port's buffer serves.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, MemFlagsData};

use super::Emitter;
use super::slots::Slot;
use crate::model::closure::action::Operand;
use crate::model::native::tier::context::Helper;
use crate::runtime::port::{Content, Direction, Field, Port};
use crate::runtime::{Tag, Value};

impl Emitter<'_> {
    pub(super) fn next_item(&mut self, port: Operand, content: Content, takes: bool) -> Option<()> {
        let port = self.labelled(port, Tag::Port, Port::label(Direction::Input, content))?;
        let word = |field: Field| port.word(1 + field as usize);
        let [is_open, buffer, start, end] =
            [Field::IsOpen, Field::Buffer, Field::Start, Field::End].map(|field| self.load(word(field)));
        self.guard_that(IntCC::Equal, is_open, Value::TRUE.bits());
        self.guard_below(start, end);
        let (buffer, index) = (self.object_of_bits(buffer), self.ir.plus(start, Value::ZERO.bits().wrapping_neg()));
        let pointer = self.pointer_to_unit(buffer, index, 1);
        let byte = self.ir.ins().uload8(I64, MemFlagsData::trusted(), pointer, 0);
        if content == Content::Text {
            self.guard_that(IntCC::UnsignedLessThan, byte, 0x80);
        }
        if takes {
            let next = self.ir.plus(start, 1);
            self.fill(word(Field::Start), next);
        }
        if content == Content::Text { self.give_character(byte) } else { self.give_integer(byte) }
    }

    pub(super) fn write_character(&mut self, character: Operand, port: Operand) -> Option<()> {
        let (character, port) = (self.bits(character), self.bits(port));
        let code = self.ir.plus(character, Value::character('\0').bits().wrapping_neg());
        self.guard_that(IntCC::UnsignedLessThan, code, 0x80);
        let is_written = self.ask(Helper::BufferAscii, [code, port], &[], false);
        self.guard_that(IntCC::Equal, is_written, Value::TRUE.bits());
        self.give(Slot::constant(Value::UNSPECIFIED))
    }
}
