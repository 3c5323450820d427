//! The binary as its users meet it: arguments, files and standard input in; text, JSON and an exit status out.

mod check;
mod errors;
mod files;
mod packaging;
mod repl;
mod run;
mod support;
mod test;
