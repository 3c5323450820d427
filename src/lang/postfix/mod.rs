//! PostFix, with `pack`, `unpack` and `dup`.

mod lex;
mod parse;

pub(crate) use parse::{argument, parse, restrict_dup};
