//! Values as node prints them.

use super::Page;
use crate::runtime::{Runtime, Value};
use crate::syntax::Result;

/// As `console.log` prints an argument.
pub(crate) fn log(runtime: &mut Runtime, value: Value, page: &mut Page) -> Result<()> {
    todo!()
}

/// As a field's value is printed, with strings quoted.
pub(crate) fn inspect(runtime: &mut Runtime, value: Value, page: &mut Page) -> Result<()> {
    todo!()
}
