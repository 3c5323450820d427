//! The lambda calculus, in the format of the lambda-n-ways benchmark.

mod lex;
mod parse;
mod print;
pub(crate) mod unparse;

pub(crate) use parse::parse;
pub(crate) use print::{Printer, Slot, print_normal_form};
