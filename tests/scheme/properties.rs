//! What must hold of every program, tried on generated ones.

use bindery::{ErrorKind, Pass, Strategy};

use crate::agreement::{assert_static_models_agree, behaviour, reference, strategies};
use crate::generate::Flavour;
use crate::{generated, seeds};

/// Each program runs by value, where most is optimised, and under one more strategy; the seeds go through them all.
#[test]
fn the_static_models_agree() {
    let (strategies, mut runs, mut values) = (strategies(), 0, 0);
    for seed in seeds(110) {
        let program = generated(seed, Flavour::Effectful);
        for strategy in [Strategy::default(), strategies[1 + seed as usize % (strategies.len() - 1)]] {
            let outcome = assert_static_models_agree(&program, strategy);
            runs += 1;
            values += u32::from(outcome.is_some_and(|outcome| outcome.value().is_some()));
        }
    }
    assert!(values * 2 > runs, "only {values} of {runs} runs ended in a value");
}

#[test]
fn by_name_and_by_need_agree_without_effects() {
    let (mut compared, mut cheaper) = (0, 0);
    for seed in seeds(300) {
        let program = generated(seed, Flavour::Pure);
        let [Some(name), Some(need)] = [Pass::Name, Pass::Need].map(|pass| reference(&program, pass.into())) else {
            continue;
        };
        if behaviour(&name).2 != Some(ErrorKind::Limit) {
            let [name_calls, need_calls] = [&name, &need].map(|outcome| outcome.stats().unwrap().calls());
            assert_eq!(behaviour(&name), behaviour(&need), "{}", program.source().text());
            assert!(need_calls <= name_calls, "{}", program.source().text());
            compared += 1;
            cheaper += u32::from(need_calls < name_calls);
        }
    }
    assert!(compared > 150 && cheaper > 10, "{compared} were compared, and need saved calls in {cheaper}");
}

#[test]
fn a_term_prints_as_a_program_that_behaves_the_same() {
    for seed in seeds(100) {
        let program = generated(seed, Flavour::Effectful);
        let term = program.term().unwrap();
        let renamed = term.rename(|_| "if".to_owned()).unwrap();
        assert!(renamed.is_alpha_equivalent(&term), "{term}\n{renamed}");
        let Some(before) = reference(&program, Strategy::default()) else { continue };
        for term in [term, renamed] {
            let again = term.to_program().unwrap_or_else(|error| panic!("{error}: {term}"));
            let Some(after) = reference(&again, Strategy::default()) else { continue };
            assert_eq!(behaviour(&before), behaviour(&after), "{}\n{term}", program.source().text());
        }
    }
}
