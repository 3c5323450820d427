//! Any text as PostFix, with the words of its first line as arguments. A program that must end does.
#![no_main]

use bindery::{Language, Model};
use bindery_fuzz::{brief, parse};

libfuzzer_sys::fuzz_target!(|input: &str| {
    let (arguments, text) = input.split_once('\n').unwrap_or(("", input));
    let Some(program) = parse(text, Language::PostFix) else { return };
    // Arguments may bring a `dup` of their own.
    let options = brief().with_fuel(100 * input.len() as u64).with_arguments(arguments.split_whitespace());
    let outcome = program.prepare(Model::Closure).unwrap().run(&options);
    let ran_out_of_fuel = outcome.error().is_some_and(|error| error.message().starts_with("fuel"));
    assert!(!ran_out_of_fuel || !arguments.is_empty() || !program.termination().unwrap().must_end());
});
