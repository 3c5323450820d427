//! FLAVAR!: assignment under each passing mode, loops with exits, and rollback.

use bindery::{Model, Pass};

use crate::assert_answers;

#[test]
fn passing_modes_run_an_argument_different_numbers_of_times() {
    let twice = "(let ((n 0)) (let ((x (begin (set! n (+ n 1)) n))) (list n x x)))";
    let assigned = "((lambda (x) (set! x 2) x) (begin (display 'a) 1))";
    for (pass, answers) in
        [(Pass::Value, ["(1 1 1)", "a2"]), (Pass::Name, ["(0 1 2)", "2"]), (Pass::Need, ["(0 1 1)", "2"])]
    {
        assert_answers(Model::ALL, pass, &[(twice, answers[0]), (assigned, answers[1])]);
    }
}

#[test]
fn exits_go_to_the_innermost_running_loop() {
    let cases = [
        ("(define i 0) (while (< i 3) (begin (set! i (+ i 1)) (if (= i 2) (continue)) (display i)) 'end)", "13end"),
        ("(while #t (for-each (lambda (x) (if (> x 1) (break x))) '(1 2 3)) 0)", "2"),
        ("(while (break 'test) 0 0)", "test"),
        ("(while #t (begin (display (while #t (break 1) 0)) (while #f 0 (break 2))) 0)", "12"),
        ("((while #f 0 (lambda () (continue))))", "control error"),
    ];
    assert_answers(Model::ALL, Pass::Value, &cases);
}

#[test]
fn nd_and_undoes_every_effect_of_its_first_operand() {
    let cases = [
        ("(define g 0) (nd-and (begin (set! g 1) #t) #f) g", "0"),
        (
            "(let ((p (list 1)) (v (vector 1))) (nd-and (begin (set-car! p 2) (vector-set! v 0 2)) #f) (cons v p))",
            "(#(1) 1)",
        ),
        ("(let ((s (string #\\a))) (nd-and (string-set! s 0 #\\b) #f) s)", "\"a\""),
        (
            "(let ((h (make-hash-table))) (nd-and (hash-set! h 1 2) #f) (list (hash-ref h 1) (hash-table-size h)))",
            "(#f 0)",
        ),
        ("(let ((p (delay (display 'run)))) (nd-and (force p) #f) (force p) 0)", "run0"),
        ("(nd-and (begin (display 'a) 1) (begin (display 'b) 2))", "ab2"),
        ("(nd-and (begin (display 'a) #f) (display 'b))", "a#f"),
        ("(list (nd-and (error \"a\") #f) (nd-or (car 1) #t))", "(#f #t)"),
        ("(nd-and (car 1) (error \"b\"))", "type error"),
    ];
    assert_answers(Model::ALL, Pass::Value, &cases);
}
