//! The pages that `--html` writes. Each is one file that fetches nothing.

mod page;
pub mod parts;
pub mod trace;

pub use page::{Page, escape};
