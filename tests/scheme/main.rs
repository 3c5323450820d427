//! Scheme, L1 to L4 and FLAVAR! through the library.

#[path = "../generate/agreement.rs"]
mod agreement;
#[path = "../generate/scheme.rs"]
mod generate;
mod guile;
mod properties;
mod terms;

use agreement::seeds;
use bindery::{Language, Program};

fn generated(seed: u64, flavour: generate::Flavour) -> Program {
    let text = generate::program(seed, flavour);
    Program::parse(&text, Language::Scheme).unwrap_or_else(|error| panic!("seed {seed}: {error:?}\n{text}"))
}
