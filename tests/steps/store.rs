//! Scheme's traces: renamings, globals, locations and FLAVAR!'s forms.

use bindery::Language::Scheme;
use bindery::{Program, RunOptions, Step, Strategy};

use crate::Trace;

fn changes(step: &Step) -> Vec<String> {
    let changed = step.store().iter().filter(|entry| entry.is_changed());
    changed.map(|entry| format!("{} = {}", entry.name(), entry.value())).collect()
}

#[test]
fn each_renaming_is_shown() {
    let trace = Trace::of("((((lambda (a) (lambda (b) (lambda (c) (+ a b c)))) 1) 2) 3)", Scheme);
    assert_eq!(trace.terms()[0], "(((lambda (b__1) (lambda (c__2) (+ 1 b__1 c__2))) 2) 3)");
    assert_eq!(trace.steps[0].renamings().collect::<Vec<_>>(), [("b", "b__1"), ("c", "c__2")]);
    assert_eq!(trace.steps[1].renamings().collect::<Vec<_>>(), [("c__2", "c__3")]);
    assert!(trace.steps.iter().all(|step| step.store().is_empty()));
}

#[test]
fn an_assigned_variable_is_a_location() {
    let trace = Trace::of("(let ((n 1)) (set! n (+ n 1)) n)", Scheme);
    assert_eq!(trace.terms()[..2], ["(set! @1 (+ @1 1)) @1", "(set! @1 (+ 1 1)) @1"]);
    assert_eq!(trace.redexes()[1..4], ["@1", "(+ 1 1)", "(set! @1 2)"]);
    assert_eq!(trace.steps.iter().flat_map(changes).collect::<Vec<_>>(), ["@1 = 1", "@1 = 2"]);
}

#[test]
fn globals_and_cells_are_in_the_store_and_the_library_is_not() {
    let trace = Trace::of("(define c (cell 5)) (cell-set! c (car (map abs '(-6)))) (cell-ref c)", Scheme);
    assert_eq!(trace.steps.iter().flat_map(changes).collect::<Vec<_>>(), ["@1 = 5", "c = #<cell @1>", "@1 = 6"]);
    assert_eq!(trace.redexes()[0], "(cell 5)");
}

#[test]
fn a_collection_changes_no_step() {
    let text = "(define (counter n) (lambda () (set! n (+ n 1)) n))
                (let ((a (counter 0)) (b (counter 10))) (list (a) (b) (a)))";
    let program = Program::parse(text, Scheme).unwrap();
    let [calm, eager] = [false, true].map(|eager| {
        let options = RunOptions::new().with_eager_collection(eager);
        format!("{:?}", Trace::taken(&program, Strategy::default(), &options, 100).steps)
    });
    assert!(calm.contains("@2") && calm == eager);
}

#[test]
fn a_loop_is_left_in_one_step() {
    let trace = Trace::of("(+ 1 (while #t (* 2 (break 4)) 0))", Scheme);
    assert_eq!(trace.rules(), ["SearchPrimitive DoWhileTrue", "SearchPrimitive DoBreak", "DoPrimitive"]);
    assert_eq!(trace.terms()[1], "(+ 1 4)");
}

#[test]
fn what_nd_and_takes_back_is_not_in_the_outcome() {
    let trace = Trace::of("(nd-and (begin (display 1) (car 0)) #f)", Scheme);
    assert_eq!(trace.steps[0].output(), "1");
    assert_eq!(trace.rules()[2..], ["DoNdAndNext", "DoNdAnd"]);
    assert_eq!((trace.outcome.output(), trace.outcome.value()), ("", Some("#f")));
}

#[test]
fn data_is_shown_as_it_is_after_each_change_and_each_rollback() {
    let trace = Trace::of("(define v (vector 1)) (nd-and (vector-set! v 0 2) #f)", Scheme);
    assert_eq!(trace.steps.iter().flat_map(changes).collect::<Vec<_>>(), ["v = '#(1)", "v = '#(2)", "v = '#(1)"]);
}

#[test]
fn cyclic_data_is_shown_finitely() {
    let trace = Trace::of("(let ((ring (list 1 2))) (set-cdr! (cdr ring) ring) (caddr ring))", Scheme);
    assert!(trace.terms().iter().any(|term| term.contains("#<cycle>")));
    assert_eq!(trace.outcome.value(), Some("1"));
}
