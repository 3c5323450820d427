//! JavaScripty's operators.

use super::Primitive;

pub(super) static GROUPS: &[&[Primitive]] = &[];
