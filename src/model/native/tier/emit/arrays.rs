//! JavaScript's arrays, and assignments to fields.

use cranelift_codegen::ir::condcodes::IntCC;

use super::Emitter;
use super::heap::{Cell, Object};
use crate::model::closure::action::Operand;
use crate::runtime::{Tag, header};
use crate::syntax::Symbol;

impl Emitter<'_> {
    /// The vector that holds an array's elements. It has at least as many as the array's length.
    fn elements(&mut self, array: Object) -> Object {
        let vector = self.load(array.word(1));
        self.object_of_bits(vector)
    }

    fn element(&mut self, array: Operand, index: Operand) -> Option<Cell> {
        let array = self.object(array, Tag::Array)?;
        let length = self.label(array);
        let index = self.whole_if(index, |emitter, index| emitter.guard_below(index, length))?;
        Some(self.elements(array).item(index, 1))
    }

    pub(super) fn element_ref(&mut self, array: Operand, index: Operand) -> Option<()> {
        let element = self.element(array, index)?;
        let content = self.assigned(element);
        self.give_bits(content)
    }

    pub(super) fn element_set(&mut self, array: Operand, index: Operand, content: Operand) -> Option<()> {
        let element = self.element(array, index)?;
        self.change(element, content);
        self.give(self.slot(content))
    }

    pub(super) fn field_set(&mut self, record: Operand, name: Symbol, content: Operand) -> Option<()> {
        let field = self.field_named(record, name)?;
        self.change(field, content);
        self.give(self.slot(content))
    }

    pub(super) fn array_length(&mut self, array: Operand) -> Option<()> {
        let array = self.object(array, Tag::Array)?;
        let length = self.label(array);
        self.give_whole_float(length)
    }

    pub(super) fn make_array(&mut self, items: &[Operand]) -> Option<()> {
        let vector = self.make(Tag::Vector, 0, items).bits?;
        let header = self.ir.word(header(1, items.len() as u32).bits());
        let array = self.allocate(Tag::Array, &[header, vector]);
        self.give(array)
    }

    pub(super) fn push(&mut self, array: Operand, content: Operand) -> Option<()> {
        let array = self.object(array, Tag::Array)?;
        let (length, elements) = (self.label(array), self.elements(array));
        let capacity = self.field_count(elements);
        self.guard_below(length, capacity);
        self.change(elements.item(length, 1), content);
        let length = self.ir.plus(length, 1);
        let header = self.ir.plus(length, header(1, 0).bits());
        self.fill(array.word(0), header);
        self.give_whole_float(length)
    }

    fn source_pair(&mut self, operand: Operand) -> Option<Object> {
        let array = self.object(operand, Tag::Array)?;
        let length = self.label(array);
        self.guard_that(IntCC::Equal, length, 2);
        Some(array)
    }

    pub(super) fn is_source_pair(&mut self, operand: Operand) -> Option<()> {
        self.attempt(|emitter| emitter.source_pair(operand).and_then(|_| emitter.decide(true)))?;
        self.decide(false)
    }

    pub(super) fn half(&mut self, pair: Operand, half: u8) -> Option<()> {
        let pair = self.source_pair(pair)?;
        let elements = self.elements(pair);
        let content = self.assigned(elements.word(1 + usize::from(half)));
        self.give_bits(content)
    }
}
