//! Reading from a port: the one that is given, or else the current input port.

use super::{Call, Primitive};
use crate::runtime::port::Content::{self, Bytes, Text};
use crate::runtime::port::Direction::Input;
use crate::runtime::port::{Current, Port, starts_character};
use crate::runtime::primitive::Intrinsic::{self, NextItem};
use crate::runtime::{Tag, Value};
use crate::syntax::Result;

pub(super) static PRIMITIVES: &[Primitive] = &[
    primitive!("eof-object", 0, |_| Ok(Value::END_OF_FILE)),
    primitive!("eof-object?", 1, |call| Ok(call[0].is(Tag::EndOfFile))).known_as(Intrinsic::HasTag(Tag::EndOfFile)),
    primitive!("read", 0..=1, |call| call.port(0, Input, Text).and_then(|port| call.runtime.read_datum(port))),
    primitive!("read-char", 0..=1, |call| character(call, true)).known_as(NextItem { content: Text, takes: true }),
    primitive!("peek-char", 0..=1, |call| character(call, false)).known_as(NextItem { content: Text, takes: false }),
    primitive!("read-line", 0..=1, line),
    primitive!("read-string", 1..=2, string),
    primitive!("char-ready?", 0..=1, |call| is_ready(call, Text)),
    primitive!("read-u8", 0..=1, |call| byte(call, true)).known_as(NextItem { content: Bytes, takes: true }),
    primitive!("peek-u8", 0..=1, |call| byte(call, false)).known_as(NextItem { content: Bytes, takes: false }),
    primitive!("u8-ready?", 0..=1, |call| is_ready(call, Bytes)),
    primitive!("read-bytevector", 1..=2, |call| {
        let count = call.count(call[0])?;
        Ok(bytes(call, count)?.map_or(Value::END_OF_FILE, |bytes| call.runtime.heap.bytevector(&bytes)))
    }),
    primitive!("read-bytevector!", 1..=4, |call| {
        let length = call.byte_count(call[0])?;
        let range = call.range(2, length)?;
        let Some(bytes) = bytes(call, range.len())? else { return Ok(Value::END_OF_FILE) };
        call.set_bytes(call[0], range.start, &bytes).map(|()| call.counted(bytes.len()))
    }),
];

fn is_ready(call: &mut Call, content: Content) -> Result<bool> {
    call.port(0, Input, content).and_then(|port| call.runtime.is_ready(port))
}

#[inline(always)]
fn character(call: &mut Call, takes: bool) -> Result<Value> {
    let port = call.optional(0).unwrap_or_else(|| call.runtime.current_port(Current::Input).0);
    match Port::next_ascii(&mut call.runtime.heap, port, takes) {
        Some(character) => Ok(Value::character(character)),
        None => any_character(call, takes),
    }
}

#[inline(never)]
fn any_character(call: &mut Call, takes: bool) -> Result<Value> {
    let port = call.port(0, Input, Text)?;
    let Some(character) = call.runtime.peek_character(port)? else { return Ok(Value::END_OF_FILE) };
    if takes {
        port.advance(&mut call.runtime.heap, character.len_utf8());
    }
    Ok(Value::character(character))
}

#[inline]
fn byte(call: &mut Call, takes: bool) -> Result<Value> {
    let port = call.port(0, Input, Bytes)?;
    let Some(&byte) = call.runtime.fill(port, 1)?.first() else { return Ok(Value::END_OF_FILE) };
    if takes {
        port.advance(&mut call.runtime.heap, 1);
    }
    Ok(call.counted(byte.into()))
}

/// A line ends with a line feed, a carriage return, both, or the end of the input.
fn line(call: &mut Call) -> Result<Value> {
    let port = call.port(0, Input, Text)?;
    if call.runtime.fill(port, 1)?.is_empty() {
        return Ok(Value::END_OF_FILE);
    }
    let length = call.runtime.bytes_before(port, |byte| byte == b'\n' || byte == b'\r')?;
    let line = take_string(call, port, length)?;
    for ending in [b'\r', b'\n'] {
        if call.runtime.fill(port, 1)?.first() == Some(&ending) {
            port.advance(&mut call.runtime.heap, 1);
        }
    }
    Ok(line)
}

fn string(call: &mut Call) -> Result<Value> {
    let (mut wanted, port) = (call.count(call[0])?, call.port(1, Input, Text)?);
    if wanted == 0 {
        return call.new_string([]);
    }
    // Stopping at the last character, and not after it, never waits for one more.
    let before_last = call.runtime.bytes_before(port, |byte| {
        wanted -= usize::from(starts_character(byte));
        wanted == 0
    })?;
    let rest = port.buffered(&call.runtime.heap)[before_last..].iter().enumerate();
    match before_last + rest.take_while(|&(at, &byte)| at == 0 || !starts_character(byte)).count() {
        0 => Ok(Value::END_OF_FILE),
        length => take_string(call, port, length),
    }
}

fn take_string(call: &mut Call, port: Port, length: usize) -> Result<Value> {
    call.runtime.check_room(length)?;
    let text = port.buffered_text(&call.runtime.heap, length).to_owned();
    port.advance(&mut call.runtime.heap, length);
    call.runtime.string_of(&text)
}

/// Up to `count` bytes from the port that is the second operand, unless it is at its end.
fn bytes(call: &mut Call, count: usize) -> Result<Option<Vec<u8>>> {
    let port = call.port(1, Input, Bytes)?;
    let found = call.runtime.fill(port, count)?.len().min(count);
    call.runtime.make_room(2 * found)?;
    let bytes = port.buffered(&call.runtime.heap)[..found].to_vec();
    port.advance(&mut call.runtime.heap, found);
    Ok(Some(bytes).filter(|_| found > 0 || count == 0))
}
