//! PostFix, with `pack`, `unpack` and `dup`.

mod lex;
mod parse;

pub(crate) use lex::integer;
pub(crate) use parse::{parse, restrict_dup};
