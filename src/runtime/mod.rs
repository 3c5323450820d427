//! What all models share: values, the heap, primitives, printers and limits.

mod choice;
mod exception;
mod growth;
mod heap;
mod image;
mod meter;
pub(crate) mod number;
mod object;
mod options;
mod outcome;
pub(crate) mod permissions;
pub(crate) mod port;
pub(crate) mod primitive;
pub(crate) mod print;
pub(crate) mod read;
mod rules;
mod run;
mod state;
mod string;
pub(crate) mod unicode;
mod value;

pub(crate) use choice::NextOperand;
pub(crate) use growth::Request;
pub(crate) use heap::{Generation, Heap, Nursery, Roots, Stack, header, reserve_words};
pub(crate) use image::{GLOBALS, Image};
pub(crate) use meter::Meter;
pub(crate) use object::{Class, Table, is_inherited};
pub use options::RunOptions;
pub(crate) use outcome::Answer;
pub use outcome::{Outcome, Stats};
pub use permissions::Permissions;
pub use port::StandardInput;
pub(crate) use run::Run;
pub(crate) use state::{Paused, Runtime};
pub(crate) use value::{Tag, Value};
