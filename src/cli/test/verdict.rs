//! Whether a run printed what was expected, and if not, a short diff.

use std::fmt::Write;
use std::path::Path;

use bindery::{Error, Outcome, Source, corpus};
use similar::TextDiff;

/// A runaway program may print gigabytes, so a diff covers only a window from the first difference on.
const CONTEXT_LINES: usize = 3;
const WINDOW_LINES: usize = 30;
const LINE_CHARACTERS: usize = 200;

pub struct Verdict {
    pub passed: bool,
    pub diff: Option<String>,
    /// Why the program failed, or why its expected result could not be read.
    pub error: Option<Error>,
}

impl Verdict {
    pub fn of(outcome: &Outcome, expected: &Path) -> Verdict {
        let actual = corpus::transcript(outcome);
        let error = outcome.error().cloned();
        if std::fs::read(expected).is_ok_and(|bytes| bytes == actual.as_bytes()) {
            return Verdict { passed: true, diff: None, error };
        }
        match Source::from_file(expected) {
            Ok(expected) => {
                let diff = difference(expected.text().trim_end_matches('\n'), actual.trim_end_matches('\n'));
                Verdict { passed: diff.is_none(), diff, error }
            }
            Err(error) => Verdict { passed: false, diff: None, error: Some(error) },
        }
    }
}

fn difference(expected: &str, actual: &str) -> Option<String> {
    if expected.lines().eq(actual.lines()) {
        return None;
    }
    let common = expected.lines().zip(actual.lines()).take_while(|(left, right)| left == right).count();
    let first = common.saturating_sub(CONTEXT_LINES);
    let [old, new] = [expected, actual].map(|text| text.lines().skip(first).take(WINDOW_LINES).collect::<Vec<_>>());
    let mut diff = format!("@@ line {} @@\n", first + 1);
    for change in TextDiff::from_slices(&old, &new).iter_all_changes() {
        let line = change.value();
        let shown = &line[..line.floor_char_boundary(LINE_CHARACTERS)];
        let _ = writeln!(diff, "{}{shown}{}", change.tag(), if shown.len() < line.len() { "..." } else { "" });
    }
    if [expected, actual].iter().any(|text| text.lines().nth(first + WINDOW_LINES).is_some()) {
        diff.push_str("...\n");
    }
    Some(diff)
}
