//! Primitives: the common case that each intrinsic promises, in line, and the primitive itself for the rest.

use super::Emitter;
use super::heap::MOST_FIELDS;
use super::numbers::Kind;
use super::slots::Slot;
use crate::model::closure::action::Operand::{self, Constant};
use crate::model::native::tier::context::{Helper, MOST_OPERANDS};
use crate::model::native::tier::plan::{Known, Types};
use crate::runtime::primitive::{self, Arithmetic, Intrinsic};
use crate::runtime::{Tag, Value};
use crate::syntax::Operator;

impl Emitter<'_> {
    pub(super) fn primitive(&mut self, operator: Operator, operands: &[Operand]) -> Option<()> {
        self.quick_ways(operator, operands)?;
        if operands.len() > MOST_OPERANDS {
            return self.interpret_one();
        }
        let is_rare = self.seldom_needs_primitive(operator, operands);
        let arguments = [self.ir.word(operator.0.into()), self.ir.word(operands.len() as u64)];
        let operands = self.all_loaded(operands);
        let result = self.ask(Helper::Primitive, arguments, &operands, is_rare);
        self.give_bits(result)
    }

    /// Whether the cases that were emitted in line are all that the action has met, but for an overflow now and then.
    fn seldom_needs_primitive(&self, operator: Operator, operands: &[Operand]) -> bool {
        let mut types = (0..operands.len().min(2)).map(|position| self.types(operands, position));
        match primitive::get(operator).intrinsic {
            Some(Intrinsic::Arithmetic(operation)) if operation != Arithmetic::Divide => {
                types.all(Types::are_small_numbers)
            }
            Some(Intrinsic::Equivalent) => {
                types.any(|types| !types.has(Types::REFERENCE) && !types.has(Types::BIG_INTEGER))
            }
            Some(Intrinsic::StrictEqual | Intrinsic::StrictNotEqual | Intrinsic::Same | Intrinsic::NotSame) => true,
            Some(Intrinsic::Push | Intrinsic::StringSet) => true,
            Some(Intrinsic::NextItem { .. }) => operands.len() == 1 && self.is_exact(),
            _ => false,
        }
    }

    /// Emits the cases that need no call. It is `None` if nothing is left for the primitive itself.
    pub(super) fn quick_ways(&mut self, operator: Operator, operands: &[Operand]) -> Option<()> {
        let Some(intrinsic) = primitive::get(operator).intrinsic else { return Some(()) };
        let zero = Constant(if self.is_exact() { Value::ZERO } else { Value::float(0.0) });
        let is_unruly = self.scene.is_unruly(self.place.address);
        match (intrinsic, operands) {
            (Intrinsic::Arithmetic(operation), &[left, right]) => self.arithmetic(operation, [left, right], true),
            (Intrinsic::FloatArithmetic(operation), &[left, right]) => self.arithmetic(operation, [left, right], false),
            (Intrinsic::Square, &[only]) if self.types(operands, 0).are_small_numbers() => self
                .for_each_kind(&[only], |emitter, kinds| {
                    emitter.on_kinds(Arithmetic::Multiply, [only; 2], kinds, true)
                }),
            (Intrinsic::FloatNegate | Intrinsic::Arithmetic(Arithmetic::Subtract), &[only]) => self.negate(only),
            (Intrinsic::Floor, &[only]) => self.floor(only),
            (Intrinsic::Exact, &[only]) if self.is_exact() => self.exact(only),
            (Intrinsic::Absolute, &[only]) => self.absolute(only),
            (Intrinsic::SquareRoot, &[only]) if self.types(operands, 0).has(Types::FLOAT) => {
                self.way(is_unruly || self.types(operands, 0) != Types::FLOAT, |emitter| emitter.square_root(only))
            }
            (Intrinsic::Inexact, &[only]) => self.for_each_kind(&[only], |emitter, [kind, _]| {
                let float = emitter.real(only, kind)?;
                emitter.give(if kind == Kind::Float { emitter.slot(only) } else { Slot::float(Known::Float, float) })
            }),
            (Intrinsic::Comparison(comparison) | Intrinsic::FloatComparison(comparison), &[left, right]) => {
                self.compare(comparison, [left, right])
            }
            (Intrinsic::Sign(comparison), &[only]) => self.compare(comparison, [only, zero]),
            (Intrinsic::Extreme(comparison), &[first, second]) => self.extreme(comparison, [first, second]),
            (Intrinsic::StrictEqual | Intrinsic::StrictNotEqual, &[left, right]) => {
                let outcome = intrinsic == Intrinsic::StrictEqual;
                self.strictly_equal([left, right], false, outcome)
            }
            (Intrinsic::Same | Intrinsic::NotSame, &[left, right]) => {
                self.strictly_equal([left, right], true, intrinsic == Intrinsic::Same)
            }
            (Intrinsic::Equivalent, &[left, right]) => self.attempt(|emitter| emitter.equivalent([left, right])),
            (Intrinsic::Identical, &[left, right]) => self.identical([left, right], true).and(None),
            (Intrinsic::IsEmptyList, &[only]) => self.is_constant(only, Value::EMPTY_LIST, true).and(None),
            (Intrinsic::HasTag(tag), &[only]) => self.has_tag(only, tag).and(None),
            (Intrinsic::IsNumber, &[only]) => self.is_number(only).and(None),
            (Intrinsic::OfIntegers(holds), &[only]) => {
                self.attempt(|emitter| emitter.expect(only, Known::Integer).and_then(|()| emitter.decide(holds)))
            }
            (Intrinsic::IsPair, &[only]) => self.is_source_pair(only).and(None),
            (Intrinsic::IsInstance, &[kind, only]) => {
                self.attempt(|emitter| emitter.instance(only, kind).and_then(|_| emitter.decide(true)))?;
                self.decide(false).and(None)
            }
            _ => self.way_if_any(is_unruly, intrinsic, operands),
        }
    }

    /// For an intrinsic with one common case.
    fn way_if_any(&mut self, is_unruly: bool, intrinsic: Intrinsic, operands: &[Operand]) -> Option<()> {
        macro_rules! way {
            (|$emitter:ident| $body:expr) => {
                self.way(is_unruly, |$emitter| $body)
            };
        }
        match (intrinsic, operands) {
            (Intrinsic::IsEven, &[only]) => way!(|it| it.parity(only, 0)),
            (Intrinsic::IsOdd, &[only]) => way!(|it| it.parity(only, 1)),
            (Intrinsic::IntegerBits(operation), &[left, right]) => way!(|it| it.integer_bits(operation, [left, right])),
            (Intrinsic::IntegerShift, &[integer, places]) => way!(|it| it.integer_shift(integer, places)),
            (Intrinsic::Cons, &[car, cdr]) => way!(|it| it.cons(car, cdr)),
            (Intrinsic::PairPath(letters), &[pair]) => way!(|it| it.pair_path(pair, letters)),
            (Intrinsic::SetCar, &[pair, content]) => way!(|it| it.set_part(pair, Tag::Pair, 0, content)),
            (Intrinsic::SetCdr, &[pair, content]) => way!(|it| it.set_part(pair, Tag::Pair, 1, content)),
            (Intrinsic::CellSet, &[cell, content]) => way!(|it| it.set_part(cell, Tag::Cell, 1, content)),
            (Intrinsic::CellRef, &[cell]) => {
                way!(|it| it.object(cell, Tag::Cell).and_then(|cell| it.give_word(cell.word(1))))
            }
            (Intrinsic::VectorRef, &[vector, index]) => {
                way!(|it| it.item(vector, index).and_then(|item| it.give_word(item)))
            }
            (Intrinsic::VectorSet, &[vector, index, content]) => {
                way!(|it| it.item(vector, index).and_then(|item| it.give_change(item, content)))
            }
            (Intrinsic::VectorLength, &[vector]) if self.is_exact() => way!(|it| it.vector_length(vector)),
            (Intrinsic::InstanceRef, &[_, kind, record, Constant(position)]) => {
                way!(|it| it.member(record, kind, position).and_then(|member| it.give_word(member)))
            }
            (Intrinsic::InstanceSet, &[_, kind, record, Constant(position), content]) => {
                way!(|it| it.member(record, kind, position).and_then(|member| it.give_change(member, content)))
            }
            (Intrinsic::StringRef, &[string, index]) => way!(|it| it.string_ref(string, index)),
            (Intrinsic::StringLength, &[string]) if self.is_exact() => way!(|it| it.string_length(string)),
            (Intrinsic::StringSet, &[string, index, character]) => {
                self.attempt(|it| it.string_set(string, index, character))
            }
            (Intrinsic::NextItem { content, takes }, &[port]) if self.is_exact() => {
                self.attempt(|it| it.next_item(port, content, takes))
            }
            (Intrinsic::WriteCharacter, &[character, port]) => self.attempt(|it| it.write_character(character, port)),
            (Intrinsic::ByteRef, &[bytes, index]) if self.is_exact() => way!(|it| it.byte_ref(bytes, index)),
            (Intrinsic::ByteSet, &[bytes, index, byte]) => way!(|it| it.byte_set(bytes, index, byte)),
            (Intrinsic::ByteCount, &[bytes]) if self.is_exact() => way!(|it| it.byte_count(bytes)),
            (Intrinsic::ListLength, &[list]) if self.is_exact() => way!(|it| it.list_length(list)),
            (Intrinsic::Search { has_keys, is_by_identity }, &[key, list])
                if is_by_identity || !self.types(operands, 0).has(Types::REFERENCE) =>
            {
                way!(|it| it.search(key, list, has_keys, is_by_identity))
            }
            (Intrinsic::CharacterComparison(comparison), &[left, right]) => {
                way!(|it| it.compare_characters(comparison, [left, right]))
            }
            (Intrinsic::CharacterCode, &[character]) if self.is_exact() => way!(|it| it.character_code(character)),
            (Intrinsic::CharacterOfCode, &[code]) => way!(|it| it.character_of_code(code)),

            (Intrinsic::Bitwise(operation), &[left, right]) => way!(|it| it.bitwise(operation, [left, right])),
            (Intrinsic::MakeArray, _) if operands.len() <= MOST_FIELDS => way!(|it| it.make_array(operands)),
            (Intrinsic::ArrayLength, &[array]) => way!(|it| it.array_length(array)),
            (Intrinsic::ElementRef, &[array, index]) => way!(|it| it.element_ref(array, index)),
            (Intrinsic::ElementSet, &[array, index, content]) => way!(|it| it.element_set(array, index, content)),
            (Intrinsic::Push, &[array, content]) => self.attempt(|it| it.push(array, content)),
            (Intrinsic::Half(half), &[pair]) => way!(|it| it.half(pair, half)),
            (Intrinsic::FieldSet, &[record, name, content])
                if let Some(name) = self.constant(name).and_then(Value::as_symbol) =>
            {
                way!(|it| it.field_set(record, name, content))
            }
            _ => Some(()),
        }
    }
}
