//! Strings, and their conversions to and from symbols, numbers and lists.

use std::cmp::Ordering;

use super::{Call, Primitive};
use crate::runtime::number::Numeral;
use crate::runtime::primitive::Intrinsic;
use crate::runtime::string::Characters;
use crate::runtime::unicode::fold_case;
use crate::runtime::{Heap, Tag, Value};
use crate::syntax::Result;

pub(super) static PRIMITIVES: &[Primitive] = &[
    primitive!("string?", 1, |call| Ok(call[0].is(Tag::String))).known_as(Intrinsic::HasTag(Tag::String)),
    primitive!("string", 0.., |call| from_values(call, call.operands)),
    primitive!("make-string", 1..=2, make),
    primitive!("string-length", 1, |call| length(call).map(|length| call.counted(length)))
        .known_as(Intrinsic::StringLength),
    primitive!("string-null?", 1, |call| Ok(length(call)? == 0)),
    primitive!("string-ref", 2, |call| {
        let characters = call.characters(call[0])?;
        call.index(call[1], 0..characters.len()).map(|index| characters.get(&call.runtime.heap, index))
    })
    .known_as(Intrinsic::StringRef),
    primitive!("string-set!", 3, |call| {
        let (length, character) = (length(call)?, call.character(call[2])?);
        call.index(call[1], 0..length).and_then(|index| call.runtime.set_character(call[0], index, character))
    })
    .known_as(Intrinsic::StringSet),
    primitive!("string-fill!", 2..=4, |call| {
        let (length, character) = (length(call)?, call.character(call[1])?);
        let range = call.range(2, length)?;
        call.runtime.run.meter.work(range.len())?;
        range.into_iter().try_for_each(|index| call.runtime.set_character(call[0], index, character))
    }),
    primitive!("string-append", 0.., |call| join(call, call.operands, None)),
    primitive!("string-join", 1..=2, |call| {
        let separator = call.optional(1).map_or_else(|| call.new_string([' ']), Ok)?;
        call.items(call[0]).and_then(|strings| join(call, &strings, Some(separator)))
    }),
    primitive!("substring", 2..=3, copy),
    primitive!("string-copy", 1..=3, copy),
    primitive!("string-upcase", 1, |call| converted(call, str::to_uppercase)),
    primitive!("string-downcase", 1, |call| converted(call, str::to_lowercase)),
    primitive!("string-foldcase", 1, |call| converted(call, fold_case)),
    primitive!("string-reverse", 1, reverse),
    primitive!("string=?", 1.., |call| call.chain(are_equal)),
    primitive!("string<?", 1.., |call| ordered(call, Ordering::is_lt)),
    primitive!("string>?", 1.., |call| ordered(call, Ordering::is_gt)),
    primitive!("string<=?", 1.., |call| ordered(call, Ordering::is_le)),
    primitive!("string>=?", 1.., |call| ordered(call, Ordering::is_ge)),
    primitive!("string-ci=?", 1.., |call| ordered_without_case(call, Ordering::is_eq)),
    primitive!("string-ci<?", 1.., |call| ordered_without_case(call, Ordering::is_lt)),
    primitive!("string-ci>?", 1.., |call| ordered_without_case(call, Ordering::is_gt)),
    primitive!("string-ci<=?", 1.., |call| ordered_without_case(call, Ordering::is_le)),
    primitive!("string-ci>=?", 1.., |call| ordered_without_case(call, Ordering::is_ge)),
    primitive!("string-prefix?", 2, |call| Ok(call.text(call[1])?.starts_with(&call.text(call[0])?))),
    primitive!("string-suffix?", 2, |call| Ok(call.text(call[1])?.ends_with(&call.text(call[0])?))),
    primitive!("string-contains", 2..=3, |call| {
        let (length, pattern) = (length(call)?, call.text(call[1])?);
        let start = call.range(2, length)?.start;
        let text: String = call.text(call[0])?.chars().skip(start).collect();
        Ok(text.find(&pattern).map(|offset| call.counted(start + text[..offset].chars().count())))
    }),
    primitive!("string->list", 1..=3, to_list),
    primitive!("list->string", 1, from_list),
    primitive!("string->symbol", 1, to_symbol),
    primitive!("symbol->string", 1, |call| {
        let symbol = call[0].as_symbol().ok_or_else(|| call.wrong_type("a symbol", call[0]))?;
        call.runtime.symbol_to_string(symbol)
    }),
    primitive!("string->number", 1..=2, to_number),
    primitive!("number->string", 1..=2, from_number),
];

impl Call<'_, '_> {
    fn characters(&mut self, value: Value) -> Result<Characters> {
        self.string(value).and_then(|string| self.runtime.characters(string))
    }

    /// A copy of a string, outside the heap.
    pub(super) fn text(&mut self, value: Value) -> Result<String> {
        let characters = self.characters(value)?;
        self.runtime.make_room(4 * characters.len())?;
        Ok(characters.to_utf8(&self.runtime.heap, 0..characters.len()))
    }

    /// The same for the operand at `position`, within the optional range at `range`.
    pub(super) fn text_within(&mut self, position: usize, range: usize) -> Result<String> {
        let characters = self.characters(self[position])?;
        let range = self.range(range, characters.len())?;
        self.runtime.make_room(4 * range.len())?;
        Ok(characters.to_utf8(&self.runtime.heap, range))
    }

    pub(super) fn write_number(&mut self, value: Value, radix: u32, text: &mut String) -> Result<()> {
        if let (Some(integer), 10) = (value.as_small_integer(), radix) {
            text.push_str(&integer.to_string());
            return Ok(());
        }
        let number = self.number(value)?;
        number.write(self.runtime.core.dialect, radix, text, &mut self.runtime.run.meter)
    }

    pub(super) fn new_string(&mut self, characters: impl IntoIterator<Item = char>) -> Result<Value> {
        let characters = characters.into_iter();
        self.make_room_for(characters.size_hint().1.unwrap_or(0))?;
        self.runtime.new_string(&characters.map(u32::from).collect::<Vec<_>>())
    }
}

#[inline]
fn length(call: &mut Call) -> Result<usize> {
    call.string(call[0]).map(|string| call.runtime.heap.string_length(string))
}

fn make(call: &mut Call) -> Result<Value> {
    let (count, filler) = (call.count(call[0])?, call.optional(1).map_or(Ok(' '), |filler| call.character(filler))?);
    call.new_string(std::iter::repeat_n(filler, count))
}

fn from_values(call: &mut Call, values: &[Value]) -> Result<Value> {
    let characters: Vec<char> = values.iter().map(|&value| call.character(value)).collect::<Result<_>>()?;
    call.new_string(characters)
}

fn from_list(call: &mut Call) -> Result<Value> {
    let length = call.length(call[0])?;
    call.make_room_for(length)?;
    let mut units = Vec::with_capacity(length);
    call.search(call[0], |call, pair| {
        units.push(call.character(call.runtime.heap.car(pair))?.into());
        Ok(false)
    })?;
    call.runtime.new_string(&units)
}

fn join(call: &mut Call, strings: &[Value], separator: Option<Value>) -> Result<Value> {
    let start = call.runtime.heap.bytes();
    let mut joined = None;
    for (position, &string) in strings.iter().enumerate() {
        for part in separator.filter(|_| position > 0).into_iter().chain([string]) {
            let text = call.string(part).and_then(|part| call.runtime.string_text(part))?;
            joined = Some(joined.map_or(Ok(text), |so_far| call.runtime.concatenate(so_far, text))?);
        }
        call.runtime.run.meter.work(4)?;
        call.runtime.check_room(call.runtime.heap.bytes() - start)?;
    }
    let joined = joined.unwrap_or_else(|| call.runtime.heap.text(&[]));
    Ok(call.runtime.heap.object(Tag::String, 0, &[joined]))
}

fn reverse(call: &mut Call) -> Result<Value> {
    call.text(call[0]).and_then(|text| call.runtime.string_of(&text.chars().rev().collect::<String>()))
}

fn copy(call: &mut Call) -> Result<Value> {
    let characters = call.characters(call[0])?;
    let range = call.range(1, characters.len())?;
    call.runtime.substring(characters, range)
}

fn converted(call: &mut Call, convert: fn(&str) -> String) -> Result<Value> {
    call.text(call[0]).and_then(|text| call.runtime.string_of(&convert(&text)))
}

fn to_list(call: &mut Call) -> Result<Value> {
    let characters = call.characters(call[0])?;
    let range = call.range(1, characters.len())?;
    call.make_room_for(2 * range.len())?;
    let item = |heap: &Heap, index| Value::character(characters.get(heap, range.start + index));
    Ok(call.runtime.heap.list_from(range.len(), item, Value::EMPTY_LIST))
}

fn compare(call: &mut Call, left: Value, right: Value) -> Result<Ordering> {
    let (left, right) = (call.characters(left)?, call.characters(right)?);
    call.runtime.run.meter.work(left.len().min(right.len()))?;
    Ok(left.compare(right, &call.runtime.heap))
}

pub(super) fn are_equal(call: &mut Call, left: Value, right: Value) -> Result<bool> {
    let (left, right) = (call.string(left)?, call.string(right)?);
    let have_one_length = call.runtime.heap.string_length(left) == call.runtime.heap.string_length(right);
    Ok(have_one_length && compare(call, left, right)?.is_eq())
}

pub(super) fn ordered(call: &mut Call, holds: fn(Ordering) -> bool) -> Result<bool> {
    call.chain(|call, left, right| compare(call, left, right).map(holds))
}

fn ordered_without_case(call: &mut Call, holds: fn(Ordering) -> bool) -> Result<bool> {
    call.chain(|call, left, right| Ok(holds(fold_case(&call.text(left)?).cmp(&fold_case(&call.text(right)?)))))
}

fn to_symbol(call: &mut Call) -> Result<Value> {
    let name = call.text(call[0])?;
    // That character marks the library's private names.
    if name.starts_with('\0') {
        return Err(call.wrong_type("a string that does not start with a null character", call[0]));
    }
    call.runtime.intern(&name).map(Value::symbol)
}

fn radix(call: &mut Call) -> Result<u32> {
    let Some(radix) = call.optional(1) else { return Ok(10) };
    call.index(radix, 2..37).map(|radix| radix as u32).map_err(|_| call.wrong_type("a radix from 2 to 36", radix))
}

fn to_number(call: &mut Call) -> Result<Option<Value>> {
    let text = call.text(call[0])?;
    let Some(numeral) = Numeral::scan(&text, radix(call)?) else { return Ok(None) };
    call.runtime.number_of(&numeral).map(Some)
}

fn from_number(call: &mut Call) -> Result<Value> {
    let (mut text, radix) = (String::new(), radix(call)?);
    call.write_number(call[0], radix, &mut text)?;
    call.runtime.string_of(&text)
}
