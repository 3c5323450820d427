//! The shape of derivations, their environments, and their limits.

use bindery::{Derivation, ErrorKind, Model, Pass, RunOptions};

use crate::{PUZZLE, derive, parse};

/// Each judgement that is about `expression`, as its environment's number and its value.
fn about<'d>(derivation: &'d Derivation, expression: &str) -> Vec<(usize, Option<&'d str>)> {
    let matching = derivation.judgements().iter().filter(|judgement| judgement.expression() == expression);
    matching.map(|judgement| (judgement.environment(), judgement.value())).collect()
}

#[test]
fn a_call_extends_the_captured_environment_or_the_callers() {
    let text = "const x = 1; const get = y => x; (x => get(0))(2)";
    for (model, parent, value) in [(Model::Env, 1, "1"), (Model::Dynamic, 3, "2")] {
        let derivation = derive(text, model, Pass::Value);
        assert_eq!(about(&derivation, "x"), [(4, Some(value))]);
        let environment = &derivation.environments()[4];
        assert_eq!((environment.parent(), environment.bindings().collect()), (Some(parent), vec![("y", "0")]));
    }
}

#[test]
fn only_a_static_function_shows_an_environment() {
    let function = |model| derive(PUZZLE, model, Pass::Value).environments()[2].bindings().next().unwrap().1.to_owned();
    assert_eq!(function(Model::Env), "⟨() => x, E1⟩");
    assert_eq!(function(Model::Dynamic), "() => x");
}

#[test]
fn an_argument_is_derived_as_often_as_it_is_evaluated() {
    for (pass, twice, never) in [(Pass::Value, 1, 1), (Pass::Name, 2, 0), (Pass::Need, 1, 0)] {
        let derivation = derive("((x, y) => x + x)(2 * 3, 4 * 5)", Model::Env, pass);
        assert_eq!(about(&derivation, "2 * 3"), vec![(0, Some("6")); twice], "by {pass}");
        assert_eq!(about(&derivation, "4 * 5").len(), never, "by {pass}");
    }
}

#[test]
fn a_tail_call_is_a_premise_like_any_other() {
    let derivation = derive("(function f(n) { return n === 0 ? 'end' : f(n - 1) })(3)", Model::Env, Pass::Value);
    let calls = derivation.judgements().iter().filter(|judgement| judgement.is_call());
    let calls: Vec<_> = calls.map(|judgement| (judgement.depth(), judgement.value().unwrap())).collect();
    assert_eq!(calls, [(0, "'end'"), (2, "'end'"), (4, "'end'"), (6, "'end'")]);
}

#[test]
fn output_belongs_to_the_rule_that_printed_it() {
    let derivation = derive("console.log(console.log('a'))", Model::Env, Pass::Value);
    let printed: Vec<_> = derivation.judgements().iter().map(|judgement| judgement.output()).collect();
    assert_eq!(printed, ["undefined\n", "a\n", ""]);
}

#[test]
fn a_run_that_needs_exactly_the_allowed_steps_finishes() {
    let program = parse(PUZZLE);
    let with = |max_steps| program.derive(Model::Env, Pass::Value, &RunOptions::new(), max_steps).unwrap();
    let needed = with(u64::MAX).judgements().len() as u64;
    assert_eq!(with(needed).outcome().value(), Some("1"));
    for allowed in 0..needed {
        let derivation = with(allowed);
        let error = derivation.outcome().error().unwrap();
        assert!(error.kind() == ErrorKind::Limit && error.message().contains("--max-steps"), "{error}");
        assert_eq!(derivation.judgements().len() as u64, allowed);
        assert!(derivation.judgements().first().is_none_or(|root| root.rule().is_none() && root.value().is_none()));
    }
}

#[test]
fn texts_stay_short_however_large_the_data_and_the_program() {
    let doubling = "(function f(x, s, n) { return n === 0 ? 0 : f({a: x, b: x}, s + s, n - 1) })(0, 'ab', 29)";
    for text in [doubling.to_owned(), format!("0{}", " + 1".repeat(4000))] {
        let derivation = derive(&text, Model::Env, Pass::Value);
        assert!(derivation.outcome().value().is_some(), "{:?}", derivation.outcome());
        for judgement in derivation.judgements() {
            assert!(judgement.expression().len() < 500 && judgement.value().unwrap().len() < 100, "{judgement:?}");
        }
    }
}

#[test]
fn a_derivation_counts_towards_the_memory_limit() {
    let options = RunOptions::new().with_max_memory(1 << 20);
    let derivation = parse("(x => x(x))(x => x(x))").derive(Model::Env, Pass::Value, &options, u64::MAX).unwrap();
    assert!(derivation.outcome().error().unwrap().message().contains("--max-memory"));
}

#[test]
fn other_models_and_calculi_are_refused() {
    for (text, model) in [("1", Model::Subst), ("(postfix 0 1)", Model::Env), ("\\x.x", Model::Env)] {
        let refusal = parse(text).derive(model, Pass::Value, &RunOptions::new(), 10).unwrap_err();
        assert_eq!(refusal.kind(), ErrorKind::Input, "{text}");
    }
}
