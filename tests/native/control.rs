//! Exits from machine code and returns to it, in loops, inlined calls, deep stacks and continuations.

use bindery::{Language, Pass, corpus};

use crate::{agreed, options, parse};

/// `N` in a program stands for a size: small when everything is compiled at once, and large enough to turn hot if not.
#[track_caller]
fn assert_agrees_by(pass: Pass, text: &str) {
    let eager = options().with_eager_compilation(true);
    let small = parse(&text.replace('N', "40"), Language::Scheme);
    agreed(&small, pass, &[eager.clone(), eager.clone().with_eager_collection(true), eager.clone().with_stats(true)]);
    let large = parse(&text.replace('N', "150000"), Language::Scheme);
    agreed(&large, pass, &[options(), eager.with_fuel(100_003)]);
}

#[track_caller]
fn assert_agrees(text: &str) {
    assert_agrees_by(Pass::Value, text);
}

#[test]
fn a_loop_goes_on_when_its_types_change() {
    assert_agrees("(do ((i 0 (+ i 1)) (sum 0 (+ sum (if (= i (- N 20)) 0.5 i)))) ((= i N) sum))");
    assert_agrees("(do ((i 0 (+ i 1)) (x (- 1125899906842623 N -20) (+ x 1))) ((= i N) x))");
    assert_agrees(
        "(define (sum v n total) (if (= n 0) total (sum v (- n 1) (+ total (vector-ref v 0)))))
         (list (sum #(1) N 0) (sum #f 0 'none) (sum #(0.5) N 0) (sum #(1/2) 9 0.0))",
    );
}

#[test]
fn an_error_in_an_inlined_call_has_its_place_and_its_pending_calls() {
    assert_agrees(
        "(define (apply-to f x) (+ 1 (f x)))
         (define (walk f i) (if (< i N) (begin (apply-to f (if (= i (- N 1)) 'last (list i))) (walk f (+ i 1)))))
         (list (walk (lambda (x) (* 2 (car x))) 0))",
    );
    assert_agrees("(define (walk f i) (+ 1 (if (= i N) (f) (walk f (f i))))) (walk (lambda (i) (+ i 1)) 0)");
}

#[test]
fn calls_take_many_arguments_rest_lists_and_primitives() {
    assert_agrees(
        "(define (turn n a b c d e f g) (if (= n 0) (list a b c d e f g) (other (- n 1) b c d e f g a)))
         (define other (car (list turn)))
         (define (all . xs) xs)
         (define (call f i) (f i 2))
         (list (turn N 1 2 3 4 5 6 7)
               (do ((i 0 (+ i 1)) (last #f (list (call all i) (call + i) (apply call list (list i))))) ((= i N) last)))",
    );
}

#[test]
fn a_function_may_begin_with_a_jump() {
    assert_agrees(
        "(define (before n) (if #f (display n)) (if (= n 0) 0 (+ 1 (tail (- n 1)))))
         (define (tail n) (if #f (display n)) (if (odd? n) (after n) (+ (before n) (after 0))))
         (define (after n) (if #f (display n)) (if (= n 0) 0 (+ 1 (tail (- n 1)))))
         (before (min N 900))",
    );
}

#[test]
fn a_deep_stack_is_left_and_returned_to() {
    assert_agrees("(define (build n) (if (= n 0) '() (cons (list n) (build (- n 1))))) (apply + (map car (build N)))");
}

#[test]
fn old_objects_keep_young_ones() {
    assert_agrees(
        "(define v (make-vector 5000 '(0))) (define last '())
         (do ((i 0 (+ i 1))) ((= i N)) (vector-set! v (modulo (* i 7) 5000) (list i)) (set! last (cons i i)))
         (list (apply + (map car (vector->list v))) last)",
    );
}

#[test]
fn continuations_and_handlers_cross_machine_code() {
    assert_agrees(
        "(define again #f) (define count 0)
         (define (down n) (if (= n 0) (call/cc (lambda (k) (set! again k) 0)) (+ n (down (- n 1)))))
         (define (main) (let ((total (down 9))) (set! count (+ count 1)) (if (< count (/ N 10)) (again count) total)))
         (main)",
    );
    assert_agrees(
        "(define (risky i) (if (= 0 (modulo i 30)) (car i) i))
         (do ((i 0 (+ i 1)) (sum 0 (+ sum (guard (e (#t 1)) (risky i))))) ((>= i (/ N 10)) sum))",
    );
}

#[test]
fn a_continuation_is_reentered_from_a_stack_of_any_height() {
    assert_agrees(
        "(define (down n) (if (= n 0) (call/cc list) (let ((got (down (- n 1)))) (cons (car got) (cons n (cdr got))))))
         (define (twice n) (let ((got (down n))) (if (car got) ((car got) (list #f n)) (apply + (cdr got)))))
         (do ((i 0 (+ i 1)) (sum 0 (+ sum (twice (modulo i 23))))) ((>= i (/ N 10)) sum))",
    );
    assert_agrees(
        "(define (count n) (if (< n 2) n (+ (call/cc (lambda (k) (k (count (- n 1))))) (call/cc (lambda (k) 1)))))
         (define (guarded n) (if (= n 0) (raise (count 30)) (+ 1 (guard (e ((= n 9) e)) (guarded (- n 1))))))
         (do ((i 0 (+ i 1)) (sum 0 (+ sum (guarded 12)))) ((>= i (/ N 500)) (list sum (count 12) (guarded 3))))",
    );
}

#[test]
fn a_test_of_an_inlined_result_goes_the_right_way() {
    assert_agrees(
        "(define (find xs n) (cond ((null? xs) #f) ((= n 0) #t) ((= n 1) (cons 1 xs)) (else (find (cdr xs) (- n 2)))))
         (do ((i 0 (+ i 1)) (sum 0 (+ sum (if (find '(a b c) (modulo i 9)) 1 100) (if (not (find '(a) i)) 7 0))))
             ((= i N) sum))",
    );
}

#[test]
fn loop_exits_and_rollbacks_cross_machine_code() {
    assert_agrees(
        "(define i 0) (define (bump!) (set! i (+ i 1)))
         (while #t (begin (bump!) (if (odd? i) (continue)) (if (> i N) (break i))) 0)",
    );
    assert_agrees(
        "(define x 0) (define (bump! n) (when (> n 0) (set! x (+ x 1)) (bump! (- n 1))))
         (bump! N) (nd-and (begin (bump! 30) (car 0)) #f) (bump! 5) x",
    );
}

#[test]
fn thunks_are_forced_in_machine_code() {
    let text = "(define (from n) (cons n (delay (from (+ n 1)))))
                (define (pick a b first?) (if first? a b))
                (define (sum s n total) (if (= n 0) total (sum (force (cdr s)) (- n 1) (+ total (pick (car s) (car 0) #t)))))
                (sum (from 0) N 0)";
    assert_agrees_by(Pass::Need, text);
    assert_agrees_by(Pass::Name, &text.replace('N', "12"));
}

#[test]
fn a_collection_keeps_an_argument_that_was_tried_early() {
    let text = "function f(n, c, z) { return n < 1 ? c : f(n - 1, c + c, { v: c }) }; f(2, 'b', 0)";
    let eager = options().with_eager_compilation(true).with_eager_collection(true);
    assert_eq!(agreed(&parse(text, Language::JavaScripty), Pass::Need, &[eager]).value(), Some("bbbb"));
}

#[test]
fn the_corpus_gives_its_answers_when_all_of_it_is_compiled() {
    let eager = [options().with_eager_compilation(true).with_max_memory(64 << 20)];
    let has_variables =
        |example: &&corpus::Example| !matches!(example.language(), Language::Lambda | Language::PostFix);
    // A few examples are there to be refused.
    let programs = corpus::all().iter().filter(has_variables).filter_map(|example| example.parse().ok());
    let answers: Vec<_> = programs.map(|program| agreed(&program, Pass::Value, &eager)).collect();
    assert!(answers.len() > 50);
}
