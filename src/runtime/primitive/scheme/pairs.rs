//! Pairs and cells.

use super::{Call, Primitive};
use crate::runtime::primitive::Intrinsic;
use crate::runtime::{Tag, Value};
use crate::syntax::Result;

/// A composition of `car` and `cdr`, by the letters between `c` and `r`.
macro_rules! path {
    ($name:literal, $letters:literal) => {
        primitive!($name, 1, |call| follow(call, $letters)).known_as(Intrinsic::PairPath($letters))
    };
}

pub(super) static PRIMITIVES: &[Primitive] = &[
    primitive!("cons", 2, |call| Ok(call.runtime.heap.pair(call[0], call[1]))).known_as(Intrinsic::Cons),
    primitive!("pair?", 1, |call| Ok(call[0].is(Tag::Pair))).known_as(Intrinsic::HasTag(Tag::Pair)),
    primitive!("null?", 1, |call| Ok(call[0] == Value::EMPTY_LIST)).known_as(Intrinsic::IsEmptyList),
    primitive!("set-car!", 2, |call| call.pair(call[0]).map(|pair| call.runtime.heap.set_car(pair, call[1])))
        .known_as(Intrinsic::SetCar),
    primitive!("set-cdr!", 2, |call| call.pair(call[0]).map(|pair| call.runtime.heap.set_cdr(pair, call[1])))
        .known_as(Intrinsic::SetCdr),
    path!("car", "a"),
    path!("cdr", "d"),
    path!("caar", "aa"),
    path!("cadr", "ad"),
    path!("cdar", "da"),
    path!("cddr", "dd"),
    path!("caaar", "aaa"),
    path!("caadr", "aad"),
    path!("cadar", "ada"),
    path!("caddr", "add"),
    path!("cdaar", "daa"),
    path!("cdadr", "dad"),
    path!("cddar", "dda"),
    path!("cdddr", "ddd"),
    path!("caaaar", "aaaa"),
    path!("caaadr", "aaad"),
    path!("caadar", "aada"),
    path!("caaddr", "aadd"),
    path!("cadaar", "adaa"),
    path!("cadadr", "adad"),
    path!("caddar", "adda"),
    path!("cadddr", "addd"),
    path!("cdaaar", "daaa"),
    path!("cdaadr", "daad"),
    path!("cdadar", "dada"),
    path!("cdaddr", "dadd"),
    path!("cddaar", "ddaa"),
    path!("cddadr", "ddad"),
    path!("cdddar", "ddda"),
    path!("cddddr", "dddd"),
    path!("first", "a"),
    path!("second", "ad"),
    path!("third", "add"),
    path!("fourth", "addd"),
    path!("fifth", "adddd"),
    path!("sixth", "addddd"),
    path!("seventh", "adddddd"),
    path!("eighth", "addddddd"),
    path!("ninth", "adddddddd"),
    path!("tenth", "addddddddd"),
    path!("rest", "d"),
    path!("stream-car", "a"),
    path!("%stream-cdr", "d"),
    primitive!("stream-pair?", 1, |call| {
        Ok(call[0].is(Tag::Pair) && call.runtime.heap.cdr(call[0]).is(Tag::Promise))
    }),
    primitive!("promise?", 1, |call| Ok(call[0].is(Tag::Promise))).known_as(Intrinsic::HasTag(Tag::Promise)),
    primitive!("cell", 1, |call| Ok(call.runtime.heap.object(Tag::Cell, 0, call.operands))),
    primitive!("cell?", 1, |call| Ok(call[0].is(Tag::Cell))).known_as(Intrinsic::HasTag(Tag::Cell)),
    primitive!("cell-ref", 1, |call| cell(call).map(|cell| call.runtime.heap.field(cell, 0)))
        .known_as(Intrinsic::CellRef),
    primitive!("cell-set!", 2, |call| cell(call).map(|cell| call.runtime.heap.set_field(cell, 0, call[1])))
        .known_as(Intrinsic::CellSet),
];

#[inline]
fn follow(call: &mut Call, letters: &str) -> Result<Value> {
    let mut value = call[0];
    for letter in letters.bytes().rev() {
        if !value.is(Tag::Pair) {
            let wanted = if letters.len() == 1 { "a pair" } else { "a pair that has that part" };
            return Err(call.wrong_type(wanted, call[0]));
        }
        value = if letter == b'a' { call.runtime.heap.car(value) } else { call.runtime.heap.cdr(value) };
    }
    Ok(value)
}

fn cell(call: &mut Call) -> Result<Value> {
    call.tagged(call[0], Tag::Cell, "a cell")
}
