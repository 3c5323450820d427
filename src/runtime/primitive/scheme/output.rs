//! Printing to the run's output. There are no ports.

use super::{Call, Primitive};
use crate::runtime::print::{Page, scheme};
use crate::runtime::{Runtime, Value};
use crate::syntax::{Error, ErrorKind, Result};

pub(super) static PRIMITIVES: &[Primitive] = &[
    primitive!("display", 1, |call| print(call, scheme::display, "")),
    primitive!("newline", 0, |call| call.runtime.run.print("\n")),
    primitive!("write", 1, |call| print(call, scheme::write, "")),
    primitive!("displayln", 1, |call| print(call, scheme::display, "\n")),
    primitive!("write-line", 1, |call| print(call, scheme::display, "\n")),
    primitive!("write-string", 1, |call| call.string(call[0]).and_then(|_| print(call, scheme::display, ""))),
    primitive!("write-char", 1, |call| call.character(call[0]).and_then(|_| print(call, scheme::display, ""))),
    primitive!("flush-output", 0, |_| Ok(())),
    primitive!("printf", 1.., |call| fill_in(call, call.operands).and_then(|text| call.runtime.run.print(&text))),
    primitive!("format", 1.., format),
];

fn print(call: &mut Call, printer: fn(&mut Runtime, Value, &mut Page) -> Result<()>, ending: &str) -> Result<()> {
    let mut page = Page::new();
    printer(call.runtime, call[0], &mut page)?;
    page.text.push_str(ending);
    call.runtime.run.print(&page.text)
}

/// `(format #t template ...)` prints. With `#f`, or with the template first, it makes a string.
fn format(call: &mut Call) -> Result<Value> {
    let has_destination = call[0].is_boolean() && call.operands.len() > 1;
    let text = fill_in(call, &call.operands[usize::from(has_destination)..])?;
    if call[0] == Value::TRUE {
        return call.runtime.run.print(&text).map(|()| Value::UNSPECIFIED);
    }
    call.new_string(text.chars())
}

/// The first of `operands` is a template, and the others go where it has directives.
fn fill_in(call: &mut Call, operands: &[Value]) -> Result<String> {
    let template = call.text(operands[0])?;
    let (mut letters, mut values) = (template.chars(), operands[1..].iter());
    let mismatch = Error::new(ErrorKind::Arity, format!("`{}` needs one value for each directive", call.name));
    let mut page = Page::new();
    while let Some(letter) = letters.next() {
        if letter != '~' {
            page.text.push(letter);
            continue;
        }
        let mut next_value = || values.next().copied().ok_or_else(|| mismatch.clone());
        match letters.next().map(|directive| directive.to_ascii_lowercase()) {
            Some('a' | 'd') => scheme::display(call.runtime, next_value()?, &mut page)?,
            Some('s') => scheme::write(call.runtime, next_value()?, &mut page)?,
            Some('%' | 'n') => page.text.push('\n'),
            Some('~') => page.text.push('~'),
            _ => return Err(call.wrong_type("a template with only ~a, ~s, ~d, ~%, ~n and ~~", operands[0])),
        }
        page.wants_more(call.runtime)?;
    }
    if values.next().is_some() { Err(mismatch) } else { Ok(page.text) }
}
