//! An error names its cause and marks its place.

use bindery::Model;

use crate::support::{bindery, run_file};

#[test]
fn an_error_shows_its_line_and_keeps_the_output() {
    let finished = run_file("broken.jsy", "console.log('before');\nconst n = 3;\n  n(1)");
    finished.fails(1, "error[type]").says("broken.jsy:3:3").says("3 |   n(1)\n  |   ^");
    assert_eq!(finished.stdout, "before\n");
}

#[test]
fn a_long_line_is_cut_but_its_column_is_true() {
    let finished = run_file("long.jsy", format!("'{}' + missing + '{0}'", "é".repeat(100_000)));
    finished.fails(1, "long.jsy:1:100006\n").says("+ missing +").says("^^^^^^^");
    assert!(finished.stderr.len() < 1000);
}

#[test]
fn word_processors_characters_are_named() {
    run_file("a.jsy", "console.log(“hi”)").fails(1, "curly quote");
    run_file("a.scm", "(display “hi”)").fails(1, "curly quote");
    run_file("a.scm", "(car ‘(1 2))").fails(1, "curly quote");
    for (name, text) in [("a.jsy", "3 − 1"), ("a.scm", "(− 3 1)"), ("a.scm", "(+ −3 1)"), ("a.pf", "(postfix 0 −3)")]
    {
        run_file(name, text).fails(1, "minus");
    }
}

#[test]
fn an_unclosed_bracket_shows_its_opener() {
    run_file("a.jsy", "1;\nfunction f() {\n  return 1\n").fails(1, "a.jsy:2:14");
    run_file("a.scm", "1\n(define (f)\n  (+ 1 2)\n").fails(1, "a.scm:2:1");
    run_file("a.pf", "\n(postfix 0\n 1 2 add\n").fails(1, "a.pf:2:1");
    run_file("a.lam", "x\nf (g\n y\n").fails(1, "a.lam:2:3");
}

#[test]
fn a_misspelt_name_gets_the_nearest_in_every_model() {
    let cases = [
        ("const total = 1; (count => totl + count)(2)", "total"),
        ("(count => cuont)(2)", "count"),
        ("(n: number) => { const twice = 2 * n; return twise }", "twice"),
        ("ture", "true"),
        ("(define (square x) (* x x)) (sqare 2)", "square"),
        ("(define counter 0) (set! conter 1)", "counter"),
        ("(dispaly 1)", "display"),
        ("(fitler odd? '(1))", "filter"),
        ("(defin x 1)", "define"),
    ];
    for model in Model::ALL {
        for (program, meant) in cases {
            bindery(&["run", "--model", model.name(), "-e", program]).fails(1, &format!("did you mean `{meant}`?"));
        }
    }
}

#[test]
fn a_name_that_is_far_off_or_out_of_scope_is_not_suggested() {
    for program in ["const total = 1; average", "const f = count => 1; cuont", "const x = 1; y"] {
        assert!(!bindery(&["run", "-e", program]).fails(1, "not bound").stderr.contains("did you mean"));
    }
}
