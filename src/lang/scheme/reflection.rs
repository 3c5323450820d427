//! The operand of `eval`: a value of the running program, as a datum.

use bumpalo::Bump;

use super::datum::{Datum, DatumKind};
use crate::runtime::number::Number;
use crate::runtime::{Paused, Tag, Value};
use crate::syntax::{Builder, Constant, Error, ErrorKind, MAX_NESTING, Result, Span, with_stack};

/// About what a datum and its constant take.
const BYTES_PER_DATUM: usize = 64;
const MOST_DATA: usize = 1 << 23;

pub(super) struct Reflection<'r, 'a, 'd> {
    builder: &'r mut Builder<'a>,
    arena: &'d Bump,
    paused: &'r mut Paused,
    /// The call of `eval`, which every datum has for its place.
    span: Span,
    data: usize,
    most_data: usize,
    depth: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Position {
    Code,
    Quoted,
}

impl<'r, 'a, 'd> Reflection<'r, 'a, 'd> {
    /// The data may take `room` bytes.
    pub(super) fn new(
        builder: &'r mut Builder<'a>,
        arena: &'d Bump,
        paused: &'r mut Paused,
        span: Span,
        room: usize,
    ) -> Self {
        Reflection { builder, arena, paused, span, data: 0, most_data: MOST_DATA.min(room / BYTES_PER_DATUM), depth: 0 }
    }

    /// About how many bytes the data so far would take as text.
    pub(super) fn size(&self) -> usize {
        4 * self.data
    }

    pub(super) fn code(&mut self, value: Value) -> Result<Datum<'d>> {
        let unwritable =
            || Error::new(ErrorKind::Syntax, "`eval` cannot take this as code: it is circular, or too deep");
        self.datum(value, Position::Code)?.ok_or_else(unwritable)
    }

    /// `None` if no text could stand for `value`.
    fn datum(&mut self, value: Value, position: Position) -> Result<Option<Datum<'d>>> {
        self.spend(1)?;
        let kind = match value.as_symbol() {
            Some(symbol) => Some(DatumKind::Identifier(symbol.into())),
            None if value == Value::EMPTY_LIST => Some(DatumKind::List(&[])),
            None if self.depth == MAX_NESTING => None,
            None if value.is(Tag::Pair) || value.is(Tag::Vector) => {
                self.depth += 1;
                let kind = with_stack(|| self.compound(value, position));
                self.depth -= 1;
                kind?
            }
            None => self.constant(value)?.map(|constant| DatumKind::Literal(self.builder.constant(constant))),
        };
        Ok(match kind {
            None if position == Position::Code && !value.is(Tag::Pair) => Some(self.held(value)),
            kind => kind.map(|kind| Datum { kind, span: self.span }),
        })
    }

    fn compound(&mut self, value: Value, position: Position) -> Result<Option<DatumKind<'d>>> {
        let heap = self.paused.heap();
        if value.is(Tag::Vector) {
            let items = heap.fields(value).to_vec();
            return Ok(self.data(&items, Position::Quoted)?.map(DatumKind::Vector));
        }
        let (mut items, mut rest) = (Vec::new(), value);
        while rest.is(Tag::Pair) {
            // A proper list has fewer pairs than the heap has room for.
            if items.len() > heap.bytes() / 16 {
                return Ok(None);
            }
            items.push(heap.car(rest));
            rest = heap.cdr(rest);
        }
        if rest != Value::EMPTY_LIST {
            items.push(rest);
            return Ok(self.data(&items, position)?.map(DatumKind::Dotted));
        }
        let head = items[0].as_symbol().map_or("", |symbol| self.builder.tables.symbols.text(symbol));
        let (is_quote, is_template) = (head == "quote" && items.len() == 2, head == "quasiquote");
        Ok(match self.data(&items, if is_quote || is_template { Position::Quoted } else { position })? {
            None if is_quote && position == Position::Code => Some(self.held(items[1]).kind),
            data => data.map(DatumKind::List),
        })
    }

    fn data(&mut self, values: &[Value], position: Position) -> Result<Option<&'d [Datum<'d>]>> {
        let data: Option<Vec<_>> = values.iter().map(|&value| self.datum(value, position)).collect::<Result<_>>()?;
        Ok(data.map(|data| &*self.arena.alloc_slice_copy(&data)))
    }

    fn constant(&mut self, value: Value) -> Result<Option<Constant>> {
        Ok(Some(match value {
            Value::UNSPECIFIED => Constant::Unspecified,
            _ if value.is_boolean() => Constant::Boolean(value == Value::TRUE),
            _ if let Some(character) = value.as_character() => Constant::Character(character),
            _ if let Some(operator) = value.as_primitive() => Constant::Primitive(operator),
            _ if let Some(number) = Number::read(self.paused.heap(), value) => {
                self.spend(number.bits() as usize / (8 * BYTES_PER_DATUM))?;
                number.into_constant(self.builder.tables.dialect)
            }
            _ if value.is(Tag::String) => {
                self.spend(4 * self.paused.heap().string_length(value) / BYTES_PER_DATUM)?;
                Constant::String(self.paused.string_units(value)?)
            }
            _ => return Ok(None),
        }))
    }

    /// An expression whose value is the very object `value`, such as a procedure. A constant vector holds it.
    fn held(&mut self, value: Value) -> Datum<'d> {
        let zero = self.builder.constant(Number::Integer(0.into()).into_constant(self.builder.tables.dialect));
        let holder = self.builder.constant(Constant::Vector([zero].into()));
        self.paused.hold(holder, value);
        let accessor = DatumKind::Identifier(self.builder.tables.symbols.intern_private("vector-ref").into());
        let items = [accessor, DatumKind::Literal(holder), DatumKind::Literal(zero)];
        Datum {
            kind: DatumKind::List(self.arena.alloc(items.map(|kind| Datum { kind, span: self.span }))),
            span: self.span,
        }
    }

    fn spend(&mut self, data: usize) -> Result<()> {
        self.data += data;
        if self.data > self.most_data {
            return Err(Error::new(ErrorKind::Limit, "size limit reached: the operand of `eval` is too large"));
        }
        Ok(())
    }
}
