//! Compares the models on one program, and times them: `cargo run --release --example compare`.

use bindery::measure::{Bench, Comparison};
use bindery::{Error, Language, Program, RunOptions, Strategy};

fn main() -> Result<(), Error> {
    let text = "function fib(n) { return n < 2 ? n : fib(n - 1) + fib(n - 2); } fib(20)";
    let program = Program::parse(text, Language::JavaScripty)?;
    println!("{}", Comparison::run(&program, Strategy::default(), &RunOptions::new().with_fuel(1_000_000)));
    print!("{}", Bench::new().run([program]));
    Ok(())
}
