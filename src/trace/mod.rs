//! The semantics on show: steps and derivations, made by watching the machines that run programs.

pub(crate) mod derivation;
pub(crate) mod steps;
