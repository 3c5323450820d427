//! Any text as Scheme, and as L3.
#![no_main]

use bindery::Language;
use bindery_fuzz::{parse, run_everywhere};

libfuzzer_sys::fuzz_target!(|text: &str| {
    for program in [Language::Scheme, Language::L3].into_iter().filter_map(|language| parse(text, language)) {
        run_everywhere(&program);
    }
});
