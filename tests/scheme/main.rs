//! Scheme, L1 to L4 and FLAVAR! through the library.

mod terms;
