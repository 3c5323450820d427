//! Writing to a port: the one that is given, or else the current output port.

use super::{Call, Primitive};
use crate::runtime::port::Content::{Bytes, Text};
use crate::runtime::port::Current;
use crate::runtime::port::Direction::Output;
use crate::runtime::primitive::Intrinsic;
use crate::runtime::print::{self, Page, scheme};
use crate::runtime::{Runtime, Value};
use crate::syntax::Result;

pub(super) static PRIMITIVES: &[Primitive] = &[
    primitive!("display", 1..=2, |call| print(call, scheme::display, "")),
    primitive!("newline", 0..=1, |call| call.write_text(0, "\n")),
    primitive!("write", 1..=2, |call| print(call, scheme::write, "")),
    primitive!("write-shared", 1..=2, |call| print(call, scheme::write_shared, "")),
    primitive!("displayln", 1..=2, |call| print(call, scheme::display, "\n")),
    primitive!("write-line", 1..=2, |call| print(call, scheme::display, "\n")),
    primitive!("write-string", 1..=4, |call| call.text_within(0, 2).and_then(|text| call.write_text(1, &text))),
    primitive!("write-char", 1..=2, write_character).known_as(Intrinsic::WriteCharacter),
    primitive!("write-u8", 1..=2, |call| call.byte(call[0]).and_then(|byte| write_bytes(call, &[byte]))),
    primitive!("write-bytevector", 1..=4, |call| call.bytes(0, 2).and_then(|bytes| write_bytes(call, &bytes))),
    primitive!("%print", 1..=2, |call| print(call, scheme::print, "")),
    primitive!("%print-result", 1, |call| {
        print::module_result(call.runtime, call[0]).and_then(|lines| call.runtime.print_to_current(&lines))
    }),
    primitive!("%unshown", 1, |call| {
        call.runtime.shows_value = false;
        Ok(call[0])
    }),
    primitive!("flush-output", 0..=1, flush),
];

impl Call<'_, '_> {
    /// Writes to the port at `position`, if there is one.
    #[inline]
    pub(super) fn write_text(&mut self, position: usize, text: &str) -> Result<()> {
        if self.optional(position).is_none() {
            return self.runtime.print_to_current(text);
        }
        self.port(position, Output, Text).and_then(|port| self.runtime.write_text(port, text))
    }
}

fn print(call: &mut Call, printer: fn(&mut Runtime, Value, &mut Page) -> Result<()>, ending: &str) -> Result<()> {
    let mut page = Page::new();
    printer(call.runtime, call[0], &mut page)?;
    page.text.push_str(ending);
    call.write_text(1, &page.text)
}

#[inline]
fn write_character(call: &mut Call) -> Result<()> {
    let character = call.character(call[0])?;
    if let [_, port] = *call.operands
        && character.is_ascii()
        && call.runtime.buffer_ascii(port, character as u8)
    {
        return Ok(());
    }
    call.write_text(1, character.encode_utf8(&mut [0; 4]))
}

fn write_bytes(call: &mut Call, bytes: &[u8]) -> Result<()> {
    call.port(1, Output, Bytes).and_then(|port| call.runtime.write_bytes(port, bytes))
}

/// A closed port has nothing to flush.
fn flush(call: &mut Call) -> Result<()> {
    let port = match call.optional(0) {
        Some(port) => call.port_towards(port, Output)?,
        None => call.runtime.current_port(Current::Output),
    };
    if port.is_open(&call.runtime.heap) { call.runtime.flush_port(port) } else { Ok(()) }
}
