//! Generated programs against Guile.

use assert_cmd::Command;
use bindery::{ErrorKind, Strategy};

use crate::agreement::{behaviour, reference};
use crate::generate::Flavour;
use crate::{generated, seeds};

/// Reads programs, each as a list of its forms, and ends the output of each with a form feed.
const RUNNER: &str = r"
(do ((forms (read) (read))) ((eof-object? forms))
  (let ((module (make-fresh-user-module)))
    (eval '(use-modules (srfi srfi-1) (srfi srfi-9) (srfi srfi-11)) module)
    (for-each (lambda (form) (eval form module)) forms)
    (display #\page)))";

#[test]
#[ignore = "needs Guile"]
fn generated_programs_print_what_guile_prints() {
    let with_outcome = |program| Some((reference(&program, Strategy::default())?, program));
    let mut runs: Vec<_> =
        seeds(1000).map(|seed| generated(seed, Flavour::Portable)).filter_map(with_outcome).collect();
    runs.retain(|(outcome, _)| behaviour(outcome).2 != Some(ErrorKind::Limit));
    let input: Vec<_> = runs.iter().map(|(_, program)| format!("({})", program.source().text())).collect();
    let guile = Command::new("guile").args(["--no-auto-compile", "-c", RUNNER]).write_stdin(input.concat()).output();
    let printed = String::from_utf8(guile.unwrap().stdout).unwrap();
    let outputs: Vec<_> = printed.split('\x0c').collect();
    for ((outcome, program), expected) in runs.iter().zip(&outputs) {
        assert_eq!((outcome.output(), behaviour(outcome).2), (*expected, None), "{}", program.source().text());
    }
    assert!(outputs.len() == runs.len() + 1 && runs.len() * 2 > seeds(1000).count());
}
