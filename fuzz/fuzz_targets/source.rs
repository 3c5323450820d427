//! Any bytes as a file: decoding, cleaning, and telling the language from the content.
#![no_main]

use bindery::{Language, Source};
use bindery_fuzz::parse;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(source) = Source::from_reader("program.txt", bytes) else { return };
    assert!(!source.text().contains(['\r', '\0']));
    if let Some(language) = Language::detect(&source) {
        parse(source.text(), language);
    }
});
