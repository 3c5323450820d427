//! Printing to the run's output. There are no ports.

use super::{Call, Primitive};
use crate::runtime::print::{Page, scheme};
use crate::runtime::{Runtime, Value};
use crate::syntax::Result;

pub(super) static PRIMITIVES: &[Primitive] = &[
    primitive!("display", 1, |call| print(call, scheme::display, "")),
    primitive!("newline", 0, |call| call.runtime.run.print("\n")),
    primitive!("write", 1, |call| print(call, scheme::write, "")),
    primitive!("displayln", 1, |call| print(call, scheme::display, "\n")),
    primitive!("write-line", 1, |call| print(call, scheme::display, "\n")),
    primitive!("write-string", 1, |call| call.string(call[0]).and_then(|_| print(call, scheme::display, ""))),
    primitive!("write-char", 1, |call| call.character(call[0]).and_then(|_| print(call, scheme::display, ""))),
    primitive!("flush-output", 0, |_| Ok(())),
];

fn print(call: &mut Call, printer: fn(&mut Runtime, Value, &mut Page) -> Result<()>, ending: &str) -> Result<()> {
    let mut page = Page::new();
    printer(call.runtime, call[0], &mut page)?;
    page.text.push_str(ending);
    call.runtime.run.print(&page.text)
}
