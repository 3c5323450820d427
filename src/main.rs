//! The `bindery` command, a thin layer over the library's public API.

mod cli;

#[global_allocator]
static ALLOCATOR: cli::allocator::Allocator = cli::allocator::Allocator::new();

fn main() -> std::process::ExitCode {
    cli::main()
}
