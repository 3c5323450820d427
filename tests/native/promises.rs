//! Limits, threads and code memory, in code that never calls the runtime of its own accord.

use std::io::{self, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use bindery::{Language, Model, Prepared, RunOptions};

use crate::{options, parse};

const ENDLESS: [&str; 5] = [
    "(let loop () (loop))",
    "(let ((k (call/cc values))) (k k))",
    "(while #t (continue) 0)",
    "(define (ping f) (f f)) (ping ping)",
    "(define (tree n) (if (= n 0) 1 (+ (tree (- n 1)) (tree (- n 1))))) (tree 200)",
];

fn native(text: &str) -> Prepared {
    parse(text, Language::Scheme).prepare(Model::Native).unwrap()
}

fn message(prepared: &Prepared, options: &RunOptions) -> String {
    prepared.run(&options.clone().with_eager_compilation(true)).error().unwrap().message().to_owned()
}

#[test]
fn endless_machine_code_meets_the_clock_the_fuel_and_an_interruption() {
    for prepared in ENDLESS.map(native) {
        assert!(message(&prepared, &RunOptions::new().with_timeout(Duration::from_millis(200))).contains("--timeout"));
        assert!(message(&prepared, &RunOptions::new().with_fuel(100_000)).contains("--fuel"));
        let flag = Arc::new(AtomicBool::new(false));
        std::thread::scope(|scope| {
            scope.spawn(|| {
                std::thread::sleep(Duration::from_millis(200));
                flag.store(true, Ordering::Relaxed);
            });
            assert_eq!(message(&prepared, &RunOptions::new().with_interrupt(flag.clone())), "interrupted");
        });
    }
}

#[test]
fn a_register_that_is_dead_keeps_no_stream_alive() {
    let prepared = native(
        "(define (from n) (cons n (delay (from (+ n 1)))))
         (define (skip s n) (if (= n 0) (car s) (skip (force (cdr s)) (- n 1))))
         (define (keep s) (set! keep keep) (cons s s) 0)
         (define (main f) (keep (from 0)) (+ 1 (f (from 0) 400000)))
         (main (car (list skip)))",
    );
    assert_eq!(prepared.run(&options().with_eager_compilation(true).with_max_memory(4 << 20)).value(), Some("400001"));
}

#[test]
fn a_register_that_is_dead_keeps_no_chain_of_continuations_alive() {
    let prepared = native(
        "(define (here) (call/cc values))
         (define (spin n former) (if (= n 0) 'done (let ((pair (cons n former))) (spin (- (car pair) 1) (here)))))
         (define (turns n) (spin 1 (here)) (if (= n 0) 'done (turns (- n 1))))
         (turns 60000)",
    );
    assert_eq!(prepared.run(&options().with_eager_compilation(true).with_max_memory(4 << 20)).value(), Some("done"));
}

#[test]
fn one_prepared_program_runs_on_many_threads_and_on_a_tiny_stack() {
    let prepared = native("(define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2))))) (fib 26)");
    std::thread::scope(|scope| {
        for stack in [256 << 10, 2 << 20, 2 << 20, 2 << 20] {
            let runs = || (0..3).for_each(|_| assert_eq!(prepared.run(&options()).value(), Some("121393")));
            std::thread::Builder::new().stack_size(stack).spawn_scoped(scope, runs).unwrap();
        }
    });
}

/// Calls a function in place of writing.
struct Spy<F>(F);

impl<F: FnMut()> Write for Spy<F> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        (self.0)();
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

const PRINTS: &str = "(define (say n) (when (> n 0) (say (- n 1)) (display n))) (say 3)";

#[test]
fn a_panic_of_the_sink_reaches_the_caller() {
    let run = || native(PRINTS).run_with_sink(&options().with_eager_compilation(true), &mut Spy(|| panic!("sink")));
    assert_eq!(std::panic::catch_unwind(run).unwrap_err().downcast_ref(), Some(&"sink"));
}

#[test]
#[cfg(target_os = "linux")]
fn code_is_executable_and_not_writable() {
    let mut maps = String::new();
    let mut spy = Spy(|| maps = std::fs::read_to_string("/proc/self/maps").unwrap());
    native(PRINTS).run_with_sink(&options().with_eager_compilation(true), &mut spy);
    let has_code = maps.lines().any(|line| line.contains(" r-xp ") && line.split_whitespace().count() == 5);
    assert_eq!((has_code, maps.contains(" rwx")), (Model::Native.obstacle().is_none(), false), "{maps}");
}
