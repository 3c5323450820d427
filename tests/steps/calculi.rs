//! The steps of the lambda calculus and of PostFix.

use bindery::Language::{Lambda, PostFix};
use bindery::{ErrorKind, Program, RunOptions, Strategy};

use crate::{Trace, marked};

#[test]
fn beta_steps_are_leftmost_and_outermost() {
    let trace = Trace::of(r"\f.f ((\x.x x) ((\y.y) f))", Lambda);
    assert_eq!(trace.redexes(), [r"(\x.x x) ((\y.y) f)", r"(\y.y) f", r"(\y.y) f"]);
    assert_eq!(marked(trace.steps[0].after()), r"(\y.y) f ((\y.y) f)");
    assert_eq!(trace.rules()[1], "SearchLambda SearchApply2 SearchApply1 DoBeta");
    assert_eq!(trace.terms()[2], r"\f.f (f f)");
}

#[test]
fn a_beta_step_says_what_it_renamed() {
    let trace = Trace::of("(\\x.\\y.x y) y\n(\\z.z) a", Lambda);
    assert_eq!(trace.terms(), [r"\y1.y y1", "a"]);
    assert_eq!(trace.steps[0].renamings().collect::<Vec<_>>(), [("y", "y1")]);
    assert_eq!(trace.outcome.value().unwrap().lines().count(), 2);
}

#[test]
fn postfix_shows_its_commands_stack_and_energy() {
    let program = Program::parse("(postfix 1 (3 mul) exec)", PostFix).unwrap();
    let trace = Trace::taken(&program, Strategy::default(), &RunOptions::new().with_arguments([5]), 4);
    assert_eq!(trace.rules(), ["DoPushSequence", "DoExec", "DoPushInteger", "DoArith"]);
    assert_eq!(trace.redexes(), ["(3 mul)", "exec", "3", "mul"]);
    let states: Vec<_> = trace.steps.iter().flat_map(|step| step.configuration()).collect();
    assert_eq!((states[0].commands(), states[0].stack()), ("exec", &["(3 mul)".to_owned(), "5".to_owned()][..]));
    assert_eq!(states.iter().map(|state| state.energy()).collect::<Vec<_>>(), [7, 5, 4, 1]);
    assert_eq!((trace.terms()[1], trace.outcome.value()), ("(postfix 0 5 3 mul)", Some("15")));
}

#[test]
fn a_stuck_command_takes_no_step() {
    let trace = Trace::of("(postfix 0 1 add)", PostFix);
    assert_eq!((trace.steps.len(), trace.outcome.error().unwrap().kind()), (1, ErrorKind::Stuck));
}
