//! Limits hold inside one primitive, while printing, and in loops that make no call.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use bindery::{Language, Outcome, Pass};

use crate::{MIB, Trial, is_limit, javascripty, scheme};

/// A tree of 2^60 leaves in 60 objects.
const SHARED_RECORDS: &str = "function tree(n, x) { return n === 0 ? x : tree(n - 1, {a: x, b: x}) }";
const SHARED_PAIRS: &str = "(define (tree n x) (if (= n 0) x (tree (- n 1) (cons x x))))";

const MOMENT: Duration = Duration::from_millis(20);

#[test]
fn one_primitive_cannot_take_more_than_the_memory_allowed() {
    let requests = [
        "(expt 7 1000000000000)",
        "(expt 2/3 100000000000)",
        "(make-vector 1000000000000 0)",
        "(make-vector 10000000 0)",
        "(make-string 1000000000 #\\a)",
        "(make-list 100000000 0)",
        "(iota 100000000)",
        "(define (grow s) (string-ref s 0) (grow (string-append s s))) (grow \"ab\")",
        "(define (grow x) (grow (append x x))) (grow '(1))",
    ];
    for text in requests {
        scheme(text).within(MIB / 4).reaches("limit");
    }
    javascripty("function grow(s) { return grow(s + s) } grow('ab')").within(MIB).reaches("limit");
    javascripty("function grow(s) { return s < 'b' && grow(s + s) } grow('ab')").within(MIB).reaches("--max-memory");
}

#[test]
fn printing_shared_data_stops_at_the_memory_limit() {
    for use_of_tree in ["tree(60, 0)", "console.log(tree(60, 0))"] {
        javascripty(&format!("{SHARED_RECORDS} {use_of_tree}")).within(MIB / 8).reaches("--max-memory");
    }
    for use_of_tree in ["(tree 60 0)", "(display (tree 60 0))"] {
        scheme(&format!("{SHARED_PAIRS} {use_of_tree}")).within(MIB / 8).reaches("--max-memory");
    }
}

#[test]
fn a_message_quotes_only_the_start_of_shared_data() {
    let is_short = |outcome: &Outcome| outcome.error().is_some_and(|error| error.message().len() < 200);
    javascripty(&format!("{SHARED_RECORDS} tree(60, 0)(1)")).within(MIB).ends(is_short);
    scheme(&format!("{SHARED_PAIRS} (+ 1 (tree 60 0))")).within(MIB).ends(is_short);
    javascripty("function grow(n, s) { return n === 0 ? s : grow(n - 1, s + s) } grow(30, 'ab')(1)")
        .within(MIB)
        .ends(|outcome| outcome.error().is_some_and(|error| error.message().starts_with("cannot call 'abab")));
}

#[test]
fn captured_output_counts_as_memory_and_is_kept() {
    let line = "x".repeat(999);
    let is_cut_off = |outcome: &Outcome| {
        is_limit(outcome, "--max-memory") && (MIB / 16..=MIB / 4).contains(&(outcome.output().len() as u64))
    };
    javascripty(&format!("function f() {{ console.log('{line}'); return f() }} f()")).within(MIB / 4).ends(is_cut_off);
    scheme(&format!("(while #t (display \"{line}\") 0)")).within(MIB / 4).ends(is_cut_off);
}

#[test]
fn the_clock_stops_work_that_needs_no_fuel() {
    let cycle = "(define x (list 1)) (set-cdr! x x)";
    for text in ["(expt 7 300000000)", "(define (f x) (f (* x x))) (f 3)", &format!("{SHARED_PAIRS} (tree 60 0)")] {
        scheme(text).with(|options| options.with_timeout(MOMENT)).reaches("--timeout");
    }
    scheme(&format!("{cycle} (length x)")).with(|it| it.with_timeout(MOMENT)).ends(|outcome| outcome.error().is_some());
    let doubling = format!("const x = 1 + 1; {} x", "const x = x + x;".repeat(60));
    javascripty(&doubling).by(Pass::Name).with(|options| options.with_timeout(MOMENT)).reaches("limit");
}

#[test]
fn an_endless_loop_obeys_each_limit() {
    let loops = [
        ("(x => x(x))(x => x(x))", Language::JavaScripty),
        ("function f() { return f() } f()", Language::JavaScripty),
        ("(let loop () (loop))", Language::Scheme),
        ("(while #t (continue) 0)", Language::Scheme),
        ("(nd-or (while #t 0 0) #t)", Language::Scheme),
    ];
    for (text, language) in loops {
        let trial = || Trial::new(text, language);
        trial().with(|options| options.with_fuel(1000)).reaches("--fuel");
        trial().with(|options| options.with_timeout(MOMENT)).reaches("--timeout");
        trial().with(|options| options.with_interrupt(Arc::new(AtomicBool::new(true)))).reaches("interrupted");
    }
}
