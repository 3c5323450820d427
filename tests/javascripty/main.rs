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

use agreement::seeds;

fn generated(seed: u64, flavour: generate::Flavour) -> bindery::Program {
    use bindery::Language::{JavaScripty, Typed};
    let text = generate::program(seed, flavour);
    let parsed = bindery::Program::parse(&text, if flavour == generate::Flavour::Typed { Typed } else { JavaScripty });
    parsed.unwrap_or_else(|error| panic!("seed {seed}: {error:?}\n{text}"))
}
