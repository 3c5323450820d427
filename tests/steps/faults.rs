//! The faults that users report of other steppers.

use std::collections::HashMap;

use bindery::Language::{JavaScripty, Lambda, PostFix, Scheme};
use bindery::{ErrorKind, Pass, Program, RunOptions};

use crate::Trace;

#[test]
fn a_fresh_name_is_never_one_that_is_taken() {
    let trace = Trace::of("(((lambda (f) (lambda (x) (f x))) (lambda (y) x__1)) 0)", Scheme);
    assert_eq!(trace.terms()[0], "((lambda (x__1_) ((lambda (y) x__1) x__1_)) 0)");
    let trace = Trace::under("(a => x => x_1 => a + x + x_1)(x + x_2)", JavaScripty, Pass::Name);
    assert_eq!(trace.terms(), ["x_3 => x_1 => x + x_2 + x_3 + x_1"]);
}

#[test]
fn a_local_declaration_is_renamed_too() {
    let trace = Trace::under("(a => { const x = 1; return a + x })(x)", JavaScripty, Pass::Name);
    assert_eq!(trace.terms()[0], "const x_1 = 1; x + x_1");
    assert_eq!(trace.outcome.error().unwrap().kind(), ErrorKind::Unbound);
    let trace = Trace::under("((lambda (a) (define x 1) (+ a x)) x)", Scheme, Pass::Name);
    assert_eq!(trace.terms()[0], "(let ((x__1 1)) (+ x x__1))");
}

#[test]
fn two_functions_never_share_a_short_name() {
    let text = "const make = k => function count(n) { return n === 0 ? k : count(n - 1) }; make(1)(1) + make(2)(1)";
    let trace = Trace::of(text, JavaScripty);
    let meanings: Vec<_> = trace.steps.iter().flat_map(|step| step.abbreviations()).collect();
    let by_label: HashMap<_, _> = meanings.iter().copied().collect();
    assert_eq!((meanings.len(), by_label.len()), (2, 2));
    assert!(by_label["‹count›"].contains("? 1 :") && by_label["‹count#2›"].contains("? 2 :"));
}

#[test]
fn a_recursive_function_is_short_on_the_screen_and_whole_in_the_term() {
    let trace = Trace::of("function fact(n) { return n ? n * fact(n - 1) : 1 } fact(2)", JavaScripty);
    assert_eq!(trace.steps[1].after().text(), "2 ? 2 * ‹fact›(2 - 1) : 1");
    assert!(trace.terms()[1].contains("function fact(n)") && !trace.terms().concat().contains('‹'));
}

#[test]
fn a_later_renaming_alters_no_earlier_step() {
    let text = "(let ((twice (lambda (f) (lambda (x) (f (f x)))))) ((twice (twice (lambda (n) (+ n 1)))) 0))";
    let whole = Trace::of(text, Scheme);
    for length in 1..whole.steps.len() {
        assert_eq!(Trace::limited(text, Scheme, Pass::Value, length as u64).terms(), whole.terms()[..length]);
    }
    for pair in whole.steps.windows(2) {
        assert_eq!(pair[0].after().text(), pair[1].before().text());
    }
}

#[test]
fn a_term_that_steps_to_itself_reaches_the_limit() {
    for (text, language) in [
        ("(w => w(w))(w => w(w))", JavaScripty),
        ("((lambda (w) (w w)) (lambda (w) (w w)))", Scheme),
        ("(while #t (continue) 0)", Scheme),
        (r"(\w.w w) (\w.w w)", Lambda),
        ("(postfix 0 (dup exec) dup exec)", PostFix),
    ] {
        let trace = Trace::limited(text, language, Pass::Value, 50);
        assert_eq!((trace.steps.len(), trace.complaint()), (50, "step limit of 50 reached; --max-steps raises it"));
    }
}

#[test]
fn the_limit_is_exact_and_the_step_beyond_it_prints_nothing() {
    let limited = |max_steps| Trace::limited("console.log(1 + 1)", JavaScripty, Pass::Value, max_steps).outcome;
    assert_eq!((limited(2).output(), limited(2).value()), ("2\n", Some("undefined")));
    for short in [limited(1), limited(0)] {
        assert_eq!((short.output(), short.error().unwrap().kind()), ("", ErrorKind::Limit));
    }
    assert_eq!(Trace::limited("x => x", JavaScripty, Pass::Value, 0).outcome.value(), Some("[Function]"));
}

#[test]
fn a_term_that_keeps_growing_reaches_the_size_limit() {
    let (word, times) = ("a".repeat(1500), |text: &str| text.repeat(40));
    for (text, language, pass) in [
        (format!("function grow(x) {{ return grow(x{}) }} grow({word})", times(" + x")), JavaScripty, Pass::Name),
        (format!("(let grow ((x '{word})) (grow (make-vector 40 x)))"), Scheme, Pass::Value),
        (format!(r"(\w.\x.w w ({0})) (\w.\x.w w ({0})) {word}", times("x ")), Lambda, Pass::Value),
        (format!("(postfix 0 {} {})", "7".repeat(300), times("dup 2 pack ")), PostFix, Pass::Value),
    ] {
        let trace = Trace::under(&text, language, pass);
        assert!(trace.complaint().starts_with("size limit"), "{language}: {}", trace.complaint());
    }
}

#[test]
fn steps_are_made_only_when_they_are_asked_for() {
    let endless = Program::parse("function up(n) { return up(n + 1) } up(0)", JavaScripty).unwrap();
    let mut steps = endless.steps(Pass::Value, &RunOptions::new(), u64::MAX);
    assert_eq!(steps.nth(20).unwrap().after().text(), "function up(n) { return up(n + 1) }(10)");
    assert!(steps.outcome().is_none());
}
