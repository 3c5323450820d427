//! Values as Scheme and L3 print them.

use super::Page;
use crate::runtime::{Runtime, Value};
use crate::syntax::Result;

pub(crate) fn write(runtime: &mut Runtime, value: Value, page: &mut Page) -> Result<()> {
    todo!()
}
