//! The order of numbers, and the questions that can be asked of one.

use std::cmp::Ordering;

use super::{Call, Primitive, strings};
use crate::runtime::primitive::Comparison::{Equal, Greater, GreaterOrEqual, Less, LessOrEqual};
use crate::runtime::primitive::Intrinsic;
use crate::runtime::{Tag, Value};
use crate::syntax::Result;

pub(super) static PRIMITIVES: &[Primitive] = &[
    primitive!("=", 1.., |call| ordered(call, Ordering::is_eq)).known_as(Intrinsic::Comparison(Equal)),
    primitive!("<", 1.., |call| ordered(call, Ordering::is_lt)).known_as(Intrinsic::Comparison(Less)),
    primitive!(">", 1.., |call| ordered(call, Ordering::is_gt)).known_as(Intrinsic::Comparison(Greater)),
    primitive!("<=", 1.., |call| ordered(call, Ordering::is_le)).known_as(Intrinsic::Comparison(LessOrEqual)),
    primitive!(">=", 1.., |call| ordered(call, Ordering::is_ge)).known_as(Intrinsic::Comparison(GreaterOrEqual)),
    primitive!("zero?", 1, |call| has_sign(call, Ordering::Equal)).known_as(Intrinsic::Sign(Equal)),
    primitive!("positive?", 1, |call| has_sign(call, Ordering::Greater)).known_as(Intrinsic::Sign(Greater)),
    primitive!("negative?", 1, |call| has_sign(call, Ordering::Less)).known_as(Intrinsic::Sign(Less)),
    primitive!("max", 1.., |call| extreme(call, Ordering::Greater)).known_as(Intrinsic::Extreme(Greater)),
    primitive!("min", 1.., |call| extreme(call, Ordering::Less)).known_as(Intrinsic::Extreme(Less)),
    primitive!("number?", 1, |call| Ok(call[0].is_number())).known_as(Intrinsic::IsNumber),
    primitive!("complex?", 1, |call| Ok(call[0].is_number())).known_as(Intrinsic::IsNumber),
    primitive!("real?", 1, |call| Ok(call[0].is_number())).known_as(Intrinsic::IsNumber),
    primitive!("rational?", 1, |call| Ok(call[0].as_float().map_or(call[0].is_number(), f64::is_finite)))
        .known_as(Intrinsic::OfIntegers(true)),
    primitive!("integer?", 1, |call| Ok(is_integer(call[0]))).known_as(Intrinsic::OfIntegers(true)),
    primitive!("exact-integer?", 1, |call| Ok(call[0].is_exact_integer())).known_as(Intrinsic::OfIntegers(true)),
    primitive!("exact?", 1, |call| Ok(!is_float_that(call, |_| true)?)).known_as(Intrinsic::OfIntegers(true)),
    primitive!("inexact?", 1, |call| is_float_that(call, |_| true)).known_as(Intrinsic::OfIntegers(false)),
    primitive!("nan?", 1, |call| is_float_that(call, f64::is_nan)),
    primitive!("infinite?", 1, |call| is_float_that(call, f64::is_infinite)),
    primitive!("finite?", 1, |call| Ok(!is_float_that(call, |float| !float.is_finite())?)),
];

pub(super) static L3_PRIMITIVES: &[Primitive] = &[
    primitive!("=", 1.., |call| ordered_in_l3(call, Ordering::is_eq)).known_as(Intrinsic::Comparison(Equal)),
    primitive!("<", 1.., |call| ordered_in_l3(call, Ordering::is_lt)).known_as(Intrinsic::Comparison(Less)),
    primitive!(">", 1.., |call| ordered_in_l3(call, Ordering::is_gt)).known_as(Intrinsic::Comparison(Greater)),
];

#[inline]
pub(super) fn compare(call: &mut Call, left: Value, right: Value) -> Result<Option<Ordering>> {
    if left.is_small_integer() && right.is_small_integer() {
        return Ok(Some(left.bits().cmp(&right.bits())));
    }
    match (left.as_small_real(), right.as_small_real()) {
        (Some(left), Some(right)) => Ok(left.partial_cmp(&right)),
        _ => compare_in_general(call, left, right),
    }
}

#[inline(never)]
fn compare_in_general(call: &mut Call, left: Value, right: Value) -> Result<Option<Ordering>> {
    let heap = &call.runtime.heap;
    match (heap.integer_length(left), heap.integer_length(right)) {
        (Some(length), Some(_)) => {
            call.runtime.run.meter.work(length).map(|()| Some(heap.compare_integers(left, right)))
        }
        _ => call.number(left)?.compare(call.number(right)?, &mut call.runtime.run.meter),
    }
}

#[inline]
fn ordered(call: &mut Call, holds: impl Fn(Ordering) -> bool) -> Result<bool> {
    call.chain(|call, left, right| Ok(compare(call, left, right)?.is_some_and(&holds)))
}

#[inline]
fn ordered_in_l3(call: &mut Call, holds: fn(Ordering) -> bool) -> Result<bool> {
    if call[0].is(Tag::String) { strings::ordered(call, holds) } else { ordered(call, holds) }
}

#[inline]
fn has_sign(call: &mut Call, sign: Ordering) -> Result<bool> {
    Ok(compare(call, call[0], Value::ZERO)? == Some(sign))
}

/// One inexact operand makes the result inexact.
fn extreme(call: &mut Call, wanted: Ordering) -> Result<Value> {
    let mut best = call[0];
    for &operand in call.operands {
        match compare(call, operand, best)? {
            Some(order) if order == wanted => best = operand,
            Some(_) => {}
            None => best = Value::NAN,
        }
    }
    if call.operands.iter().any(|operand| operand.is_float()) { call.float(best).map(Value::float) } else { Ok(best) }
}

pub(super) fn is_integer(value: Value) -> bool {
    value.as_float().map_or(value.is_exact_integer(), |float| float.fract() == 0.0)
}

fn is_float_that(call: &mut Call, holds: fn(f64) -> bool) -> Result<bool> {
    if !call[0].is_number() {
        return Err(call.wrong_type("a number", call[0]));
    }
    Ok(call[0].as_float().is_some_and(holds))
}
