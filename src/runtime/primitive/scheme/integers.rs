//! Division with a remainder, divisors and bits. A whole float is an integer too, and makes the result a float.

use std::ops::{BitAnd, BitOr, BitXor};

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};

use super::arithmetic::fold;
use super::comparison::is_integer;
use super::{Call, Primitive};
use crate::runtime::Value;
use crate::runtime::number::{Number, giant};
use crate::runtime::primitive::{Arithmetic, Bitwise, Intrinsic};
use crate::syntax::Result;

pub(super) static PRIMITIVES: &[Primitive] = &[
    primitive!("quotient", 2, |call| divide(call, QUOTIENT)).known_as(Intrinsic::Arithmetic(Arithmetic::Quotient)),
    primitive!("remainder", 2, |call| divide(call, REMAINDER)).known_as(Intrinsic::Arithmetic(Arithmetic::Remainder)),
    primitive!("modulo", 2, |call| divide(call, MODULO)).known_as(Intrinsic::Arithmetic(Arithmetic::Modulo)),
    primitive!("truncate-quotient", 2, |call| divide(call, QUOTIENT)),
    primitive!("truncate-remainder", 2, |call| divide(call, REMAINDER)),
    primitive!("floor-quotient", 2, |call| divide(call, Division { rounds_down: true, ..QUOTIENT })),
    primitive!("floor-remainder", 2, |call| divide(call, MODULO)),
    primitive!("even?", 1, is_even).known_as(Intrinsic::IsEven),
    primitive!("odd?", 1, |call| Ok(!is_even(call)?)).known_as(Intrinsic::IsOdd),
    primitive!("gcd", 0.., |call| fold(call, 0, gcd)),
    primitive!("lcm", 0.., |call| fold(call, 1, lcm)),
    primitive!("bitwise-and", 0.., |call| bitwise(call, -1, BitAnd::bitand, BitAnd::bitand))
        .known_as(Intrinsic::IntegerBits(Bitwise::And)),
    primitive!("bitwise-ior", 0.., |call| bitwise(call, 0, BitOr::bitor, BitOr::bitor))
        .known_as(Intrinsic::IntegerBits(Bitwise::Or)),
    primitive!("bitwise-xor", 0.., |call| bitwise(call, 0, BitXor::bitxor, BitXor::bitxor))
        .known_as(Intrinsic::IntegerBits(Bitwise::Xor)),
    primitive!("bitwise-not", 1, |call| integer(call, call[0]).map(|bits| store(call, !bits, &[]))),
    primitive!("arithmetic-shift", 2, shift).known_as(Intrinsic::IntegerShift),
    primitive!("%integer-root", 1, root),
];

#[derive(Clone, Copy)]
struct Division {
    /// Whether the quotient is rounded down, rather than towards zero.
    rounds_down: bool,
    gives_quotient: bool,
}

const QUOTIENT: Division = Division { rounds_down: false, gives_quotient: true };
const REMAINDER: Division = Division { rounds_down: false, gives_quotient: false };
const MODULO: Division = Division { rounds_down: true, gives_quotient: false };

impl Division {
    /// The result, from the quotient and the remainder of a division that rounds towards zero.
    #[inline]
    fn choose<T: Signed>(self, (quotient, remainder): (T, T), divisor: T) -> T {
        let is_above = self.rounds_down && !remainder.is_zero() && remainder.is_negative() != divisor.is_negative();
        match (self.gives_quotient, is_above) {
            (true, true) => quotient - T::one(),
            (true, false) => quotient,
            (false, true) => remainder + divisor,
            (false, false) => remainder,
        }
    }
}

#[inline]
fn divide(call: &mut Call, division: Division) -> Result<Value> {
    match (call[0].as_small_integer(), call[1].as_small_integer()) {
        (Some(dividend), Some(divisor)) if divisor != 0 => {
            Ok(call.runtime.heap.integer(division.choose(dividend.div_rem(&divisor), divisor)))
        }
        _ => divide_in_general(call, division),
    }
}

#[inline(never)]
fn divide_in_general(call: &mut Call, division: Division) -> Result<Value> {
    if let (Some(dividend), Some(divisor)) = (as_wide(call, call[0]), as_wide(call, call[1]))
        && divisor != 0
    {
        let quotient = dividend / divisor;
        let result = division.choose((quotient, dividend - quotient * divisor), divisor);
        return Ok(store_wide(call, result, call.operands));
    }
    let (dividend, divisor) = (integer(call, call[0])?, integer(call, call[1])?);
    if divisor.is_zero() {
        return Err(call.divided_by_zero());
    }
    let result = division.choose(giant::divide(&dividend, &divisor, &mut call.runtime.run.meter)?, divisor);
    Ok(store(call, result, call.operands))
}

#[inline]
fn as_wide(call: &Call, value: Value) -> Option<i128> {
    match value.as_float() {
        Some(float) => (float as i64 as f64 == float && float.abs() < 1e18).then(|| i128::from(float as i64)),
        None => call.runtime.heap.as_wide_integer(value),
    }
}

fn integer(call: &mut Call, value: Value) -> Result<BigInt> {
    let parts = if is_integer(value) { call.number(value)?.into_parts() } else { None };
    parts.map(|(numerator, _)| numerator).ok_or_else(|| call.wrong_type("an integer", value))
}

fn store_wide(call: &mut Call, result: i128, operands: &[Value]) -> Value {
    if operands.iter().any(|operand| operand.is_float()) {
        return Value::float(result as f64);
    }
    call.runtime.heap.wide_integer(result)
}

fn store(call: &mut Call, result: BigInt, operands: &[Value]) -> Value {
    let result = Number::Integer(result);
    if operands.iter().any(|operand| operand.is_float()) {
        return Value::float(result.to_float());
    }
    result.store(call.runtime)
}

#[inline]
fn is_even(call: &mut Call) -> Result<bool> {
    as_wide(call, call[0]).map_or_else(|| Ok(integer(call, call[0])?.is_even()), |integer| Ok(integer & 1 == 0))
}

fn gcd(call: &mut Call, left: Value, right: Value) -> Result<Value> {
    if let (Some(left), Some(right)) = (left.as_small_integer(), right.as_small_integer()) {
        return Ok(call.runtime.heap.integer(left.gcd(&right)));
    }
    let result = giant::gcd(&integer(call, left)?, &integer(call, right)?, &mut call.runtime.run.meter)?;
    Ok(store(call, result, &[left, right]))
}

fn lcm(call: &mut Call, left: Value, right: Value) -> Result<Value> {
    let (first, second) = (integer(call, left)?, integer(call, right)?);
    let meter = &mut call.runtime.run.meter;
    let common = giant::gcd(&first, &second, meter)?.max(1.into());
    let result = giant::multiply(&giant::divide(&first, &common, meter)?.0, &second, meter)?;
    Ok(store(call, result.abs(), &[left, right]))
}

fn root(call: &mut Call) -> Result<Value> {
    call.name = "exact-integer-sqrt";
    call.count(call[0])?;
    let (root, _) = giant::square_root(&integer(call, call[0])?, &mut call.runtime.run.meter)?;
    Ok(store(call, root, call.operands))
}

fn bitwise(
    call: &mut Call,
    unit: i128,
    on_wide: impl Fn(i128, i128) -> i128,
    on_big: impl Fn(BigInt, BigInt) -> BigInt,
) -> Result<Value> {
    let quick = call.operands.iter().try_fold(unit, |bits, &operand| Some(on_wide(bits, as_wide(call, operand)?)));
    if let Some(bits) = quick.filter(|_| !call.operands.is_empty()) {
        return Ok(store_wide(call, bits, call.operands));
    }
    let mut bits = BigInt::from(unit);
    for &operand in call.operands {
        bits = on_big(bits, integer(call, operand)?);
    }
    Ok(store(call, bits, call.operands))
}

fn shift(call: &mut Call) -> Result<Value> {
    let result = match (as_wide(call, call[0]), as_wide(call, call[1])) {
        (Some(0), Some(_)) => Some(0),
        (Some(bits), Some(places @ ..=0)) => Some(bits >> (-places).min(127)),
        (Some(bits), Some(places @ ..127)) => bits.checked_mul(1 << places),
        _ => None,
    };
    if let Some(result) = result {
        return Ok(store_wide(call, result, call.operands));
    }
    let (bits, places) = (integer(call, call[0])?, integer(call, call[1])?);
    let distance = places.magnitude().to_usize().unwrap_or(usize::MAX);
    if places.is_negative() {
        return Ok(store(call, bits >> distance, call.operands));
    }
    call.runtime.make_room(distance / 2)?;
    Ok(store(call, bits << distance, call.operands))
}
