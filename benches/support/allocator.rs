//! The benchmarks allocate as the binary does.

#[path = "../../src/cli/allocator.rs"]
mod of_the_binary;

#[global_allocator]
static ALLOCATOR: of_the_binary::Allocator = of_the_binary::Allocator::new();
