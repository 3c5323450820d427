//! Values as terms that would evaluate to them, wherever the language has such a term.

use super::reader::Reader;
use crate::model::binding::Name;
use crate::model::walker::{remembered, suspended_parts};
use crate::runtime::number::Number;
use crate::runtime::{Class, Table, Tag, Value, primitive, print};
use crate::syntax::term::{Term, TermKind};
use crate::syntax::{Constant, Dialect, ShapeId};

/// With frames, data of more parts than this is cut short in a term, since the diagram is there to show it.
const LARGEST_OPERAND: usize = 200;

impl Reader<'_, '_> {
    /// A value that stands in the term by itself.
    pub(super) fn operand(&mut self, value: Value) -> Option<Term> {
        let (heap, mut pending) = (&self.machine.runtime.heap, vec![value]);
        for _ in 0..LARGEST_OPERAND {
            match pending.pop().filter(|_| self.has_frames()) {
                None => return self.term(value),
                Some(pair) if pair.is(Tag::Pair) => pending.extend([heap.cdr(pair), heap.car(pair)]),
                Some(data) if data.is(Tag::Vector) || data.is(Tag::Instance) => {
                    pending.extend(heap.fields(data).iter().take(LARGEST_OPERAND));
                }
                Some(_) => {}
            }
        }
        let quote = if value.is(Tag::Instance) { "" } else { "'" };
        Some(Term::leaf(TermKind::Opaque(format!("{quote}{}", print::excerpt(self.machine.runtime, value)).into())))
    }

    /// Any word but a node.
    pub(super) fn value(&mut self, value: Value) -> Option<Term> {
        if let Some(constant) = self.immediate(value) {
            return Some(Term::atom(constant));
        }
        let runtime = &mut self.machine.runtime;
        if let Some(symbol) = value.as_symbol() {
            Some(Term::leaf(TermKind::Symbol(runtime.symbol_text(symbol).into())))
        } else if let Some(name) = Name::of(value) {
            Some(Term::leaf(TermKind::Local(self.name(name))))
        } else if value.is(Tag::Closure) {
            self.closure(value)
        } else if let Some(number) = Number::read(&runtime.heap, value) {
            let (dialect, words) = (runtime.core.dialect, number.bits() / 64);
            self.spend(words as usize).map(|()| Term::atom(number.into_constant(dialect)))
        } else if value.is_text() {
            let length = runtime.heap.text_length(value);
            self.spend(length)?;
            let flat = self.machine.runtime.flatten(value).ok()?;
            Some(Term::atom(Constant::Text(self.machine.runtime.heap.text_units(flat).collect())))
        } else if runtime.core.has_identity && [Tag::Record, Tag::Array, Tag::Cell].iter().any(|&tag| value.is(tag)) {
            Some(Term::leaf(TermKind::Location(self.place_number(value) as u32)))
        } else if value.is(Tag::Record) {
            self.content(value)
        } else {
            self.changeable_value(value)
        }
    }

    /// What the store holds for a location, a cell, an object or an array.
    pub(super) fn content(&mut self, place: Value) -> Option<Term> {
        let runtime = &mut self.machine.runtime;
        if place.is(Tag::Array) {
            self.spend(self.machine.runtime.heap.array_length(place))?;
            let elements = self.machine.runtime.heap.elements(place).to_vec();
            Some(Term::new(TermKind::Vector, self.terms(&elements)?))
        } else if !place.is(Tag::Record) {
            let content = runtime.heap.field(place, 0);
            self.term(content)
        } else if runtime.core.dialect == Dialect::JavaScript
            && let Some(table) = runtime.heap.table_of(place)
        {
            self.dictionary(table)
        } else {
            let names = runtime.core[ShapeId(runtime.heap.label(place))].fields.iter();
            let kind = TermKind::Record(names.map(|&name| runtime.symbol_text(name).into()).collect());
            self.with_fields(kind, place)
        }
    }

    /// As a literal, or as the `new` that would make a map or a set.
    fn dictionary(&mut self, table: Table) -> Option<Term> {
        let (class, entries) = (table.class(&self.machine.runtime.heap), table.entries(&self.machine.runtime.heap));
        let (parts, array) = (self.terms(entries.as_flattened())?, |items| Term::new(TermKind::Vector, items));
        let (maker, operands) = match class {
            Class::Object | Class::Error => ("{...}", parts),
            Class::Map => ("new Map", vec![array(parts.chunks(2).map(|entry| array(entry.to_vec())).collect())]),
            Class::Set => ("new Set", vec![array(parts.into_iter().step_by(2).collect())]),
        };
        Some(Term::new(TermKind::Primitive(primitive::find(Dialect::JavaScript, maker)?), operands))
    }

    fn immediate(&self, value: Value) -> Option<Constant> {
        Some(match value {
            Value::UNSPECIFIED => Constant::Unspecified,
            Value::UNASSIGNED => Constant::Unassigned,
            Value::EMPTY_LIST => Constant::EmptyList,
            _ if value.is_boolean() => Constant::Boolean(value == Value::TRUE),
            _ => (value.as_float().map(Constant::Float))
                .or_else(|| value.as_small_integer().map(Constant::Integer))
                .or_else(|| value.as_character().map(Constant::Character))
                .or_else(|| value.as_primitive().map(Constant::Primitive))?,
        })
    }

    fn changeable_value(&mut self, value: Value) -> Option<Term> {
        let runtime = &mut self.machine.runtime;
        if value.is(Tag::Pair)
            && runtime.core.has_identity
            && let Some(name) = runtime.heap.cdr(value).as_symbol()
        {
            // A `ref` to a field.
            let (kind, object) = (TermKind::Field(runtime.symbol_text(name).into()), runtime.heap.car(value));
            Some(Term::new(kind, vec![self.term(object)?]))
        } else if value.is(Tag::Pair) {
            let parts = [runtime.heap.car(value), runtime.heap.cdr(value)];
            Some(Term::new(TermKind::Pair, self.terms(&parts)?))
        } else if value.is(Tag::Vector) {
            self.with_fields(TermKind::Vector, value)
        } else if runtime.type_of(value).is_some_and(|it| it.fields().count() >= runtime.heap.field_count(value)) {
            // It is a type that was made in a body. A term shows no identity, so there it is just its symbol.
            let symbol = runtime.heap.field(value, 0);
            self.term(symbol)
        } else if value.is(Tag::Instance) {
            let constructor = primitive::find(runtime.core.dialect, "%record").expect("the primitive that made it");
            self.with_fields(TermKind::Primitive(constructor), value)
        } else if value.is(Tag::String) {
            let length = runtime.heap.string_length(value);
            self.spend(length)?;
            let characters = self.machine.runtime.characters(value).ok()?;
            Some(Term::atom(Constant::String(characters.all(&self.machine.runtime.heap).map(u32::from).collect())))
        } else if value.is(Tag::Thunk) {
            self.suspended(value)
        } else if value.is(Tag::Promise) {
            Some(Term::new(TermKind::Delay, vec![self.suspended(value)?]))
        } else if value.is(Tag::Location) {
            Some(Term::leaf(TermKind::Location(self.place_number(value) as u32)))
        } else if value.is(Tag::Cell) {
            Some(Term::leaf(TermKind::Opaque(format!("#<cell @{}>", self.place_number(value)).into())))
        } else {
            Some(Term::leaf(TermKind::Opaque(print::excerpt(runtime, value).into())))
        }
    }

    fn with_fields(&mut self, kind: TermKind, object: Value) -> Option<Term> {
        self.spend(self.machine.runtime.heap.field_count(object) / 2)?;
        let fields = self.machine.runtime.heap.fields(object).to_vec();
        Some(Term::new(kind, self.terms(&fields)?))
    }

    /// A thunk is shown in each of its places: as its argument, and then as its result.
    fn suspended(&mut self, suspended: Value) -> Option<Term> {
        let heap = &self.machine.runtime.heap;
        match (remembered(heap, suspended), suspended_parts(heap, suspended)) {
            (Some(result), _) => self.term(result),
            (None, (id, word)) => self.subterm(id, word),
        }
    }
}
