//! Any text as JavaScripty, untyped and typed.
#![no_main]

use bindery::{ErrorKind, Language, Model};
use bindery_fuzz::{brief, parse, print_and_parse, run_everywhere};

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Some(program) = parse(text, Language::JavaScripty) {
        print_and_parse(&program);
        run_everywhere(&program);
    }
    if let Some(program) = parse(text, Language::Typed) {
        let outcome = program.prepare(Model::Env).unwrap().run(&brief());
        assert!(outcome.error().is_none_or(|error| error.kind() == ErrorKind::Limit), "well typed, but {outcome:?}");
    }
});
