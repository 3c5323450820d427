//! Any text as lambda terms. The models that reach a normal form reach the same one.
#![no_main]

use bindery::{Language, Model};
use bindery_fuzz::{brief, parse, print_and_parse};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Some(program) = parse(text, Language::Lambda) else { return };
    print_and_parse(&program);
    let outcomes: Vec<_> = Model::STATIC.iter().map(|&model| program.prepare(model).unwrap().run(&brief())).collect();
    let normal_forms: Vec<_> = outcomes.iter().filter_map(|outcome| outcome.value()).collect();
    assert!(normal_forms.windows(2).all(|pair| pair[0] == pair[1]), "{normal_forms:?}");
});
