//! What must hold of every program, tried on generated ones.

use std::iter::repeat;

use bindery::{ErrorKind, Language, Model, Outcome, Pass, Program, RunOptions};

use crate::{random_javascripty, random_scheme};

fn programs() -> impl Iterator<Item = (Program, Pass)> {
    let javascripty = (0..120).map(|seed| random_javascripty::program(seed, random_javascripty::Flavour::Untyped));
    let scheme = (0..120).map(|seed| random_scheme::program(seed, random_scheme::Flavour::Effectful));
    let texts = javascripty.zip(repeat(Language::JavaScripty)).chain(scheme.zip(repeat(Language::Scheme)));
    texts.map(|(text, language)| Program::parse(text, language).unwrap()).zip(Pass::ALL.iter().copied().cycle())
}

/// The output, the value and the kind of error, unless a limit was reached.
fn behaviour(outcome: &Outcome) -> Option<(String, Option<String>, Option<ErrorKind>)> {
    let error = outcome.error().map(|error| error.kind());
    (error != Some(ErrorKind::Limit)).then(|| (outcome.output().to_owned(), outcome.value().map(str::to_owned), error))
}

fn run(program: &Program, model: Model, pass: Pass) -> Outcome {
    program.prepare_with(model, pass).unwrap().run(&RunOptions::new().with_fuel(1000).with_max_memory(16 << 20))
}

#[test]
fn a_derivation_is_a_whole_tree_that_ends_in_the_answer_of_a_run() {
    let mut finished = 0;
    for ((program, pass), model) in programs().zip([Model::Env, Model::Dynamic].into_iter().cycle()) {
        let text = program.source().text();
        let derive =
            |eager| program.derive(model, pass, &RunOptions::new().with_eager_collection(eager), 1500).unwrap();
        let derivation = derive(false);
        let Some(derived) = behaviour(derivation.outcome()) else { continue };
        assert_eq!(Some(derived), behaviour(&run(&program, model, pass)), "{model} by {pass}:\n{text}");
        let judgements = derivation.judgements();
        assert!(judgements.iter().all(|it| it.rule().is_some() && it.value().is_some() != it.failure().is_some()));
        assert!(judgements.windows(2).all(|pair| (1..=pair[0].depth() + 1).contains(&pair[1].depth())), "{text}");
        assert_eq!(format!("{derivation:?}"), format!("{:?}", derive(true)), "collection changed it:\n{text}");
        finished += 1;
    }
    assert!(finished > 160, "only {finished} derivations finished");
}

#[test]
fn when_the_scopes_give_different_answers_a_variable_is_to_blame() {
    let mut blamed = 0;
    for (program, pass) in programs() {
        let [Some(statically), Some(dynamically)] =
            [Model::Env, Model::Dynamic].map(|it| behaviour(&run(&program, it, pass)))
        else {
            continue;
        };
        let find = |eager| program.scope_difference(pass, &RunOptions::new().with_eager_collection(eager));
        if statically != dynamically {
            let difference = find(false).unwrap_or_else(|| panic!("by {pass}:\n{}", program.source().text()));
            assert!(program.source().text()[difference.location().range()].contains(difference.name()), "{difference}");
            assert_eq!(Some(difference), find(true));
            blamed += 1;
        }
    }
    assert!(blamed > 10, "only {blamed} programs told the scopes apart");
}
