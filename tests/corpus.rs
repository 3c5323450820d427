//! Runs every corpus program on every model that applies, and checks the catalogue against the `corpus` folder.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use bindery::corpus::{self, Example, Scale};
use bindery::{Error, ErrorKind, Language, Model, Outcome, Pass, Program, RunOptions};

/// Ends a program that dynamic scope has sent into a loop. Every program needs far less at the size in its file.
const FUEL: u64 = 200_000;

fn run(program: Result<Program, Error>, model: Model, pass: Pass, options: &RunOptions) -> Outcome {
    match program.and_then(|program| program.prepare_with(model, pass)) {
        Ok(prepared) => prepared.run(options),
        Err(error) => error.into(),
    }
}

/// Lists every difference, so that one run shows how far a fault reaches.
fn assert_known_answers(model: Model) {
    let mut differences = Vec::new();
    for example in corpus::all() {
        for &pass in Pass::ALL {
            let Some(expected) = example.expected_under(model, pass) else { continue };
            let outcome = run(example.parse(), model, pass, &RunOptions::new());
            let found = corpus::transcript(&outcome);
            if found != expected {
                let (name, error) = (example.name(), outcome.error().map(Error::to_string));
                differences.push(format!("{name} by {pass}: expected {expected:?}, found {found:?} ({error:?})"));
            }
        }
    }
    assert!(differences.is_empty(), "on {model}:\n{}", differences.join("\n"));
}

#[test]
fn closure_gives_the_known_answers() {
    assert_known_answers(Model::Closure);
}

#[test]
fn env_gives_the_known_answers() {
    assert_known_answers(Model::Env);
}

#[test]
fn hashcons_gives_the_known_answers() {
    assert_known_answers(Model::HashCons);
}

#[test]
fn subst_gives_the_known_answers() {
    assert_known_answers(Model::Subst);
}

#[test]
fn dynamic_gives_the_known_answers() {
    assert_known_answers(Model::Dynamic);
}

#[test]
fn dynamic_is_left_out_only_where_it_disagrees() {
    for example in corpus::all().iter().filter(|example| !example.agrees_under_dynamic_scope()) {
        let outcome = run(example.parse(), Model::Dynamic, Pass::Value, &RunOptions::new().with_fuel(FUEL));
        assert_ne!(corpus::transcript(&outcome), example.expected(), "{}", example.name());
    }
}

#[test]
fn workloads_for_the_models_give_their_answers() {
    for workload in corpus::workloads(Scale::Models) {
        let outcome = run(workload.parse(), Model::Closure, Pass::Value, &RunOptions::new());
        assert_eq!(corpus::transcript(&outcome), workload.expected(), "{}", workload.example().name());
    }
}

#[test]
fn by_need_makes_the_fewest_calls_where_it_should_win() {
    for example in ["javascripty/need-wins", "scheme/need-wins"].map(|name| corpus::find(name).unwrap()) {
        let [by_value, by_name, by_need] = [Pass::Value, Pass::Name, Pass::Need].map(|pass| {
            let outcome = run(example.parse(), Model::Closure, pass, &RunOptions::new().with_stats(true));
            assert_eq!(corpus::transcript(&outcome), example.expected(), "{} by {pass}", example.name());
            outcome.stats().unwrap().calls()
        });
        assert!(2 * by_need < by_value.min(by_name), "{}: {by_value}, {by_name}, {by_need}", example.name());
    }
}

/// The files that the catalogue holds for a program.
fn catalogued_files(example: &Example) -> Vec<String> {
    let has_dynamic_answer =
        !example.agrees_under_dynamic_scope() && example.expected_under(Model::Dynamic, Pass::Value).is_some();
    let answers = [
        ("expected", true),
        ("dynamic.expected", has_dynamic_answer),
        ("name.expected", example.expected_under(Model::Env, Pass::Name).is_some()),
        ("need.expected", example.expected_under(Model::Env, Pass::Need).is_some()),
    ];
    let answers = answers.iter().filter(|(_, known)| *known).map(|(ending, _)| format!("{}.{ending}", example.name()));
    answers.chain([example.path().to_owned()]).collect()
}

#[test]
fn the_catalogue_leaves_no_file_out() {
    let names = |folder: &Path| {
        fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect::<Vec<_>>()
    };
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("corpus");
    let catalogued: BTreeSet<String> = corpus::all().iter().flat_map(catalogued_files).collect();
    for folder in names(&root) {
        for file in names(&root.join(&folder)) {
            assert!(catalogued.contains(&format!("{folder}/{file}")), "{folder}/{file} is not in the catalogue");
        }
    }
}

#[test]
fn scaling_by_text_and_by_syntax_agree() {
    for example in corpus::all().iter().filter(|example| example.size().is_some()) {
        let rescaled = corpus::rescale(&example.parse().unwrap(), "size", 4321).unwrap();
        assert_eq!(Some(rescaled.source().text()), example.source_at(4321).as_deref(), "{}", example.name());
        assert_eq!(example.source_at(example.size().unwrap()).as_deref(), Some(example.source()));
    }
}

fn rescaled(text: &str, language: Language) -> Result<String, Error> {
    let program = corpus::rescale(&Program::parse(text, language).unwrap(), "n", 99)?;
    Ok(program.source().text().to_owned())
}

#[test]
fn rescaling_passes_over_comments_strings_and_inner_scopes() {
    let before = "// const n = 1\n'const n = 2'; function f() { const n = 3 } { const n = 4 } const nn = 5; const n =";
    assert_eq!(rescaled(&format!("{before} 6e2; n"), Language::JavaScripty).unwrap(), format!("{before} 99; n"));

    let before = "; (define n 1)\n\"(define n 2)\" (define (f) (define n 3) n) '(define n 4) (define\n  n";
    assert_eq!(rescaled(&format!("{before} 5) n"), Language::Scheme).unwrap(), format!("{before} 99) n"));
}

#[test]
fn rescaling_needs_a_declared_number() {
    for text in ["1", "const m = 1; m", "n => n", "const n = 2 + 3; n", "const n = 'ten'; n", "function n() {} 1"] {
        assert_eq!(rescaled(text, Language::JavaScripty).unwrap_err().kind(), ErrorKind::Input, "{text}");
    }
}

#[test]
fn a_transcript_puts_the_ending_on_a_line_of_its_own() {
    let transcript = |text: &str| {
        corpus::transcript(&run(Program::parse(text, Language::Scheme), Model::Env, Pass::Value, &RunOptions::new()))
    };
    assert_eq!(transcript("(display 1) 2"), "1\n2\n");
    assert_eq!(transcript("(display 1) (car 2)"), "1\nerror: type\n");
    assert_eq!(transcript("(display 1)"), "1");
}
