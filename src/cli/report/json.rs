//! The JSON that scripts depend on. Fields are written in the order of their declaration.

use std::io::{self, Write};

use bindery::{Error, Location, Outcome, Stats};
use serde::Serialize;

/// What `run --json` prints.
#[derive(Serialize)]
pub struct OutcomeJson<'o> {
    output: &'o str,
    value: Option<&'o str>,
    error: Option<ErrorJson<'o>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    stats: Option<&'o Stats>,
}

impl<'o> From<&'o Outcome> for OutcomeJson<'o> {
    fn from(outcome: &'o Outcome) -> OutcomeJson<'o> {
        let error = outcome.error().map(ErrorJson::from);
        OutcomeJson { output: outcome.output(), value: outcome.value(), error, stats: outcome.stats() }
    }
}

#[derive(Serialize)]
pub struct ErrorJson<'e> {
    kind: &'static str,
    message: &'e str,
    line: Option<usize>,
    column: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    help: Option<&'e str>,
}

impl<'e> From<&'e Error> for ErrorJson<'e> {
    fn from(error: &'e Error) -> ErrorJson<'e> {
        ErrorJson {
            kind: error.kind().name(),
            message: error.message(),
            line: error.location().map(Location::line),
            column: error.location().map(Location::column),
            help: error.help(),
        }
    }
}

pub fn json_line(output: &mut impl Write, value: &impl Serialize) -> io::Result<()> {
    serde_json::to_writer(&mut *output, value)?;
    output.write_all(b"\n")
}
