//! A machine.

use super::Machine;
use crate::syntax::{Core, Strategy};

pub(super) fn prepare_hash_consed(core: &Core, strategy: Strategy) -> Box<dyn Machine> {
    todo!()
}

pub(super) fn prepare_named(core: &Core, strategy: Strategy) -> Box<dyn Machine> {
    todo!()
}
