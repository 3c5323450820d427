//! The pages that `--html` writes, in headless Chromium: `cargo test --test browser -- --ignored`.
//!
//! With `BINDERY_SCREENSHOTS` set to a folder, the tests leave pictures of the pages there.
#![cfg(all(unix, feature = "cli"))]

mod driver;
