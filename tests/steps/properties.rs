//! What must hold of every trace, tried on generated programs.

use bindery::{Error, Language, Model, Outcome, Program, RunOptions, Strategy};

use crate::agreement::{behaviour, seeds, strategies};
use crate::{Trace, javascripty, scheme};

const SEEDS: u64 = 36;
const MAX_STEPS: u64 = 150;
/// In bytes. Each step prints the whole term, so long programs would make for slow tests.
const LONGEST_PROGRAM: usize = 600;
/// How many terms of one trace are run as programs.
const SAMPLES: usize = 8;

fn parse(text: &str, language: Language) -> Program {
    Program::parse(text, language).unwrap_or_else(|error| panic!("{error}:\n{text}"))
}

fn run(program: &Program, strategy: Strategy) -> Outcome {
    program.prepare_with(Model::Env, strategy).unwrap().run(&RunOptions::new().with_fuel(100_000))
}

/// Checks the trace of each short program that finishes within the limit. The seeds go through all strategies.
fn for_each_trace(language: Language, generate: impl Fn(u64) -> String, checks: &[fn(&Program, Strategy, &Trace)]) {
    let (strategies, mut finished) = (strategies(), 0);
    for seed in seeds(SEEDS) {
        let text = (seed * 1000..).map(&generate).find(|text| text.len() <= LONGEST_PROGRAM).unwrap();
        let (program, strategy) = (parse(&text, language), strategies[seed as usize % strategies.len()]);
        let mut steps = program.steps(strategy, &RunOptions::new(), MAX_STEPS);
        if seed % 5 > 0 {
            steps = steps.without_marks();
        }
        let trace = Trace { steps: steps.by_ref().collect(), outcome: steps.finish() };
        if !trace.complaint().contains(" limit ") {
            checks.iter().for_each(|check| check(&program, strategy, &trace));
            finished += 1;
        }
    }
    assert!(finished > SEEDS / 3, "only {finished} traces finished");
}

fn sampled_terms(trace: &Trace) -> impl Iterator<Item = (usize, &str)> {
    let terms = trace.terms().into_iter().enumerate().filter(|&(_, term)| term != "typeerror");
    terms.step_by(1 + trace.steps.len() / SAMPLES)
}

fn ends_in_the_answer(program: &Program, strategy: Strategy, trace: &Trace) {
    let (expected, text) = (run(program, strategy), program.source().text());
    let literal = program.prepare_literal(strategy).unwrap().run(&RunOptions::new());
    assert_eq!(behaviour(&trace.outcome), behaviour(&expected), "{strategy:?}:\n{text}");
    assert_eq!(behaviour(&literal), behaviour(&expected), "the literal interpreter, {strategy:?}:\n{text}");
    let place = |outcome: &Outcome| outcome.error().and_then(Error::location).map(|it| (it.line(), it.column()));
    assert_eq!(place(&trace.outcome), place(&expected), "{strategy:?}:\n{text}");
}

/// The checker judges whether the types are equal, since the order of fields does not count.
fn keeps_its_type(program: &Program, _: Strategy, trace: &Trace) {
    for term in trace.terms() {
        let text = format!("((term: {}) => true)({{ 0; {term} }})", program.static_type().unwrap());
        assert_eq!(parse(&text, Language::Typed).static_type(), Some("bool"), "{text}");
    }
}

fn each_term_has_the_same_value(program: &Program, strategy: Strategy, trace: &Trace) {
    let (output, value, error) = behaviour(&trace.outcome);
    for (index, term) in sampled_terms(trace).filter(|_| trace.steps.iter().all(|step| step.store().is_empty())) {
        let rest = run(&parse(term, program.language()), strategy);
        let context = || format!("{strategy:?}, step {}:\n{}\n{term}", index + 1, program.source().text());
        assert_eq!((behaviour(&rest).1, behaviour(&rest).2), (value, error), "{}", context());
        // A term shows a thunk in each of its places, and so forgets that its effects happen once.
        if strategy.pass() != bindery::Pass::Need {
            let printed: String = trace.steps[..=index].iter().map(|step| step.output()).collect();
            assert_eq!(printed + rest.output(), output, "{}", context());
        }
    }
}

#[test]
fn each_untyped_term_leads_to_the_answer_of_run() {
    let generate = |seed| javascripty::program(seed, javascripty::Flavour::Untyped);
    for_each_trace(Language::JavaScripty, generate, &[ends_in_the_answer, each_term_has_the_same_value]);
}

#[test]
fn each_typed_term_keeps_its_type_and_leads_to_the_answer_of_run() {
    let generate = |seed| javascripty::program(seed, javascripty::Flavour::Typed);
    for_each_trace(Language::Typed, generate, &[ends_in_the_answer, keeps_its_type, each_term_has_the_same_value]);
}

#[test]
fn each_pure_scheme_term_leads_to_the_answer_of_run() {
    // The definitions are inner ones, so that there is no store.
    let generate = |seed| format!("(let ()\n{}\n)", scheme::program(seed, scheme::Flavour::Pure));
    for_each_trace(Language::Scheme, generate, &[ends_in_the_answer, each_term_has_the_same_value]);
}

#[test]
fn a_scheme_trace_with_effects_ends_in_the_answer_of_run() {
    for_each_trace(Language::Scheme, |seed| scheme::program(seed, scheme::Flavour::Effectful), &[ends_in_the_answer]);
}
