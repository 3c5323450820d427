//! The front end.

use super::{Language, Lowered};
use crate::syntax::Result;

pub(crate) fn load(text: &str, language: Language) -> Result<Lowered> {
    todo!()
}
