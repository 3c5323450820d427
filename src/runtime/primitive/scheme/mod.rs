//! Scheme's built-in procedures.

use super::Primitive;

pub(super) static GROUPS: &[&[Primitive]] = &[];
pub(super) static L3_GROUPS: &[&[Primitive]] = &[];
