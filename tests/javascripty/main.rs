//! JavaScripty through the library: its syntax, its meaning, its types, its terms, and generated programs.

#[path = "../generate/agreement.rs"]
mod agreement;
#[path = "../generate/javascripty.rs"]
mod generate;
mod meaning;
mod node;
mod properties;
mod support;
mod syntax;
mod types;

/// The seeds of a property test. `BINDERY_SEEDS=5000..9000` chooses others.
fn seeds(count: u64) -> std::ops::Range<u64> {
    let Ok(range) = std::env::var("BINDERY_SEEDS") else { return 0..count };
    let (first, end) = range.split_once("..").expect("a range such as 0..5000");
    first.parse().unwrap()..end.parse().unwrap()
}

fn generated(seed: u64, flavour: generate::Flavour) -> bindery::Program {
    use bindery::Language::{JavaScripty, Typed};
    let text = generate::program(seed, flavour);
    let parsed = bindery::Program::parse(&text, if flavour == generate::Flavour::Typed { Typed } else { JavaScripty });
    parsed.unwrap_or_else(|error| panic!("seed {seed}: {error:?}\n{text}"))
}
