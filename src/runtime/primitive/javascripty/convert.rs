//! The conversions of Lab 3's Figure 5. `toBoolean` is `Runtime::is_true`, since every machine needs it.

use num_bigint::BigUint;
use num_traits::ToPrimitive;
use smallvec::SmallVec;

use crate::runtime::{Runtime, Value};
use crate::syntax::Result;

/// toNumber
#[inline]
pub(in super::super) fn to_number(runtime: &mut Runtime, value: Value) -> Result<f64> {
    match value.as_float() {
        Some(number) => Ok(number),
        None if value.is_text() => text_to_number(runtime, value),
        None if value.is_boolean() => Ok(f64::from(value == Value::TRUE)),
        None => Ok(f64::NAN),
    }
}

#[cold]
fn text_to_number(runtime: &mut Runtime, text: Value) -> Result<f64> {
    let flat = runtime.flatten(text)?;
    runtime.make_room(4 * runtime.heap.text_length(flat))?;
    let characters = runtime.heap.text_units(flat).map(|unit| char::from_u32(unit).unwrap_or('?'));
    let text: String = characters.collect();
    let trimmed = text.trim_matches(|it: char| (it.is_whitespace() && it != '\u{85}') || it == '\u{FEFF}');
    Ok(if trimmed.is_empty() { 0.0 } else { parse_number(trimmed).unwrap_or(f64::NAN) })
}

/// The number that JavaScript reads in `text`, which has no spaces round it.
pub(crate) fn parse_number(text: &str) -> Option<f64> {
    let radix = match text.as_bytes() {
        [b'0', b'x' | b'X', ..] => 16,
        [b'0', b'o' | b'O', ..] => 8,
        [b'0', b'b' | b'B', ..] => 2,
        _ => {
            // Rust would also read `inf` and `nan`.
            let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
            let is_numeral = unsigned.starts_with(|first: char| first.is_ascii_digit() || first == '.');
            return text.parse().ok().filter(|_| is_numeral || unsigned == "Infinity");
        }
    };
    let digits = &text[2..];
    digits.chars().all(|digit| digit.is_digit(radix)).then(|| BigUint::parse_bytes(digits.as_bytes(), radix))??.to_f64()
}

/// toString
#[inline]
pub(in super::super) fn to_string(runtime: &mut Runtime, value: Value) -> Value {
    if value.is_text() {
        return value;
    }
    if let Some(whole) = value.as_float().filter(|&number| f64::from(number as u32) == number) {
        return natural_to_string(runtime, whole as u32);
    }
    let mut digits = ryu_js::Buffer::new();
    let text = match value {
        Value::TRUE => "true",
        Value::FALSE => "false",
        Value::UNSPECIFIED => "undefined",
        _ if value.is_function() => "function",
        _ => value.as_float().map_or("[object Object]", |number| digits.format(number)),
    };
    runtime.heap.text(&text.bytes().map(u32::from).collect::<SmallVec<[u32; 32]>>())
}

/// The usual case, which needs no search for the shortest digits.
fn natural_to_string(runtime: &mut Runtime, mut natural: u32) -> Value {
    let (text, units) = runtime.heap.text_to_fill(1 + natural.checked_ilog10().unwrap_or(0) as usize);
    for unit in units.iter_mut().rev() {
        (*unit, natural) = (u32::from(b'0') + natural % 10, natural / 10);
    }
    text
}
