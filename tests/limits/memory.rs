//! Memory follows live data, and running out of it is an ordinary error wherever it happens.

use bindery::{Model, Pass};

use crate::{Trial, is_limit, javascripty, scheme};

at_sizes! {
    tail_loops_that_allocate: (50_000, 1 << 20), (100_000_000, 32 << 20);
    other_loops_that_allocate: (8_000, 1 << 17), (3_000_000, 1 << 20);
    each_allocation_may_be_the_last: 88, 8;
    large_data_comes_and_goes: 6, 100;
}

fn tail_loops_that_allocate((turns, bytes): (u64, u64)) {
    let text = format!("function spin(n, x) {{ return n === 0 ? x.n : spin(n - 1, {{n: n}}) }} spin({turns}, 0)");
    javascripty(&text).on(Model::STATIC).within(bytes).gives(1);
}

fn other_loops_that_allocate((turns, bytes): (u64, u64)) {
    let loops = [
        "(define (a n x) (cond ((= n 0) 0) (else (b (- n 1) (list n))))) (define (b n x) (and #t (a n x))) (a TURNS 0)",
        "(define (f n) (if (= n 0) 0 (apply f (list (- n 1))))) (f TURNS)",
        "(do ((n TURNS (- n 1)) (v 0 (make-vector 4 n))) ((= n 0) n))",
        "(define n TURNS) (while (> n 0) (begin (set! n (- n 1)) (list n n n n)) n)",
        "(define (from n) (cons-stream n (from (- n 1)))) (define (skip s) (if (= (car s) 0) 0 (skip (stream-cdr s))))
         (skip (from TURNS))",
    ];
    for text in loops {
        let text = text.replace("TURNS", &turns.to_string());
        scheme(&text).on(Model::STATIC).within(bytes).gives(0);
    }
}

/// Raises the limit by `stride` bytes at a time, with the check made at every chance, until the program fits.
fn starve(trial: &Trial, stride: usize) {
    for model in trial.models() {
        let prepared = trial.program.prepare_with(model, trial.pass).unwrap();
        let (options, context) =
            (trial.options.clone().with_eager_collection(true), format!("{model} by {}", trial.pass));
        let expected = prepared.run(&options);
        assert!(expected.error().is_none(), "{context}: {expected:?}");
        let fits = |bytes: u64| {
            let outcome = prepared.run(&options.clone().with_max_memory(bytes));
            assert!(expected.output().starts_with(outcome.output()), "{context} in {bytes}: {outcome:?}");
            let has_finished = (outcome.value(), outcome.output()) == (expected.value(), expected.output());
            assert!(has_finished || is_limit(&outcome, "--max-memory"), "{context} in {bytes}: {outcome:?}");
            has_finished
        };
        // A model's fixed needs may be large, and nothing happens below them, so the search starts from above.
        let enough = (0..30).map(|power| 1 << power).find(|&bytes| fits(bytes)).expect("a limit that is enough");
        let enough =
            (enough / 2..=enough).step_by(1 + enough as usize / 64).find(|&bytes| fits(bytes)).unwrap_or(enough);
        let failures = (enough.saturating_sub(8192)..enough).step_by(stride).filter(|&bytes| !fits(bytes)).count();
        assert!(failures > 0, "{context} never ran out");
    }
}

fn each_allocation_may_be_the_last(stride: usize) {
    let records =
        "function build(n, s) { console.log(s); return n === 0 ? {} : {s: s, f: () => n, rest: build(n - 1, s + n)} }
                   build(6, 'a long enough text')";
    let mixed = "(define (build n . more)
                   (display n)
                   (if (= n 0)
                       (nd-and (begin (set! n 1) (display 'x) #t) more)
                       (let ((v (vector (expt 7 (* n 20)) (/ n 7) (string-append \"number \" (number->string n)))))
                         (cons (force (delay v)) (apply build (- n 1) (map - (iota 2)))))))
                 (build 3)";
    for pass in [Pass::Value, Pass::Need] {
        starve(&javascripty(records).by(pass), stride);
        starve(&scheme(mixed).by(pass), stride);
    }
}

/// Large data is kept without being copied, so what dies of it must still be reclaimed, and what lives must stay whole.
fn large_data_comes_and_goes(rounds: u64) {
    let text = format!(
        "(define (count-up n tail) (if (= n 0) tail (count-up (- n 1) (cons n tail))))
         (define kept (make-vector 2 '()))
         (do ((round 0 (+ round 1))) ((= round {rounds}) (+ (apply + (vector-ref kept 0)) (length (vector-ref kept 1))))
           (vector-set! kept 1 (vector->list (make-vector 150000 round)))
           (vector-set! kept 0 (count-up 50000 '())))"
    );
    scheme(&text).on(Model::STATIC).within(16 << 20).gives(50_000_u64 * 50_001 / 2 + 150_000);
}
