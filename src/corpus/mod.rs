//! The programs that bindery is tested and timed on, with their known answers.
//!
//! ```
//! use bindery::corpus::{self, Scale};
//! use bindery::{Model, RunOptions};
//!
//! let workload = corpus::find("scheme/fib").and_then(|fib| fib.workload(Scale::Models)).unwrap();
//! let outcome = workload.parse()?.prepare(Model::Closure)?.run(&RunOptions::new());
//! assert_eq!(corpus::transcript(&outcome), workload.expected());
//! # Ok::<(), bindery::Error>(())
//! ```

mod catalogue;
mod example;
mod random_term;
mod rescale;
mod workload;

pub use example::Example;
pub use random_term::random_lambda_term;
pub use rescale::rescale;
pub use workload::{Scale, Workload};

use crate::runtime::Outcome;

/// Every program, in order of language.
pub fn all() -> &'static [Example] {
    catalogue::EXAMPLES
}

/// The program with this name, such as `scheme/fib`.
pub fn find(name: &str) -> Option<&'static Example> {
    all().iter().find(|example| example.name() == name)
}

/// Every timed program, at the size that suits `scale`.
pub fn workloads(scale: Scale) -> impl Iterator<Item = Workload> {
    all().iter().filter_map(move |example| example.workload(scale))
}

/// An outcome in the form of an expected answer: the output, then a line with the final value or `error: KIND`.
pub fn transcript(outcome: &Outcome) -> String {
    let output = outcome.output();
    let last_line = match (outcome.error(), outcome.value()) {
        (Some(error), _) => format!("error: {}", error.kind()),
        (None, Some(value)) if !outcome.is_unspecified() => value.to_owned(),
        (None, _) => return output.to_owned(),
    };
    let line_break = if output.is_empty() || output.ends_with('\n') { "" } else { "\n" };
    format!("{output}{line_break}{last_line}\n")
}
