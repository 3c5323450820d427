//! What must hold of every program, tried on generated ones.

use bindery::{ErrorKind, Pass, Strategy};

use crate::agreement::{assert_name_and_need_agree, assert_static_models_agree, behaviour, reference, strategies};
use crate::generate::Flavour;
use crate::{generated, seeds};

/// Each program runs by value, where most is optimised, and under one more strategy; the seeds go through them all.
fn assert_models_agree_on(flavour: Flavour) {
    let (strategies, mut runs, mut values) = (strategies(), 0, 0);
    for seed in seeds(240) {
        let program = generated(seed, flavour);
        for strategy in [Strategy::default(), strategies[1 + seed as usize % (strategies.len() - 1)]] {
            let outcome = assert_static_models_agree(&program, strategy);
            runs += 1;
            values += u32::from(outcome.is_some_and(|outcome| outcome.value().is_some()));
        }
    }
    assert!(values * 2 > runs, "only {values} of {runs} runs ended in a value");
}

#[test]
fn the_static_models_agree_on_untyped_programs() {
    assert_models_agree_on(Flavour::Untyped);
}

#[test]
fn the_static_models_agree_on_typed_programs() {
    assert_models_agree_on(Flavour::Typed);
}

#[test]
fn a_well_typed_program_never_goes_wrong() {
    for seed in seeds(400) {
        let program = generated(seed, Flavour::Typed);
        for outcome in Pass::ALL.iter().filter_map(|&pass| reference(&program, pass.into())) {
            let (_, _, error) = behaviour(&outcome);
            assert!(matches!(error, None | Some(ErrorKind::Limit)), "{error:?}:\n{}", program.source().text());
        }
    }
}

#[test]
fn by_name_and_by_need_agree_without_effects() {
    assert_name_and_need_agree(seeds(400).map(|seed| generated(seed, Flavour::Silent)));
}

#[test]
fn a_term_prints_as_a_program_that_behaves_the_same() {
    for (seed, flavour) in seeds(200).flat_map(|seed| [(seed, Flavour::Untyped), (seed, Flavour::Typed)]) {
        let program = generated(seed, flavour);
        let term = program.term().unwrap();
        let again = term.to_program().unwrap_or_else(|error| panic!("{error}: {term}"));
        assert_eq!(again.static_type(), program.static_type(), "{term}");
        let [before, after] = [&program, &again].map(|program| reference(program, Strategy::default()));
        if let (Some(before), Some(after)) = (before, after) {
            let ran_out = [&before, &after].iter().any(|outcome| behaviour(outcome).2 == Some(ErrorKind::Limit));
            assert!(ran_out || behaviour(&before) == behaviour(&after), "{}\n{term}", program.source().text());
        }
    }
}

#[test]
fn renaming_everything_alike_captures_nothing() {
    for seed in seeds(200) {
        let term = generated(seed, Flavour::Untyped).term().unwrap();
        let renamed = term.rename(|_| "x".to_owned()).unwrap();
        assert!(renamed.is_alpha_equivalent(&term), "{term}\n{renamed}");
        assert_eq!(renamed.free_variables(), term.free_variables(), "{term}\n{renamed}");
    }
}
