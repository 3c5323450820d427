//! A machine.

use super::Machine;
use crate::syntax::{Core, Strategy};

pub(super) fn prepare_static(core: &Core, strategy: Strategy) -> Box<dyn Machine> {
    todo!()
}

pub(super) fn prepare_dynamic(core: &Core, strategy: Strategy) -> Box<dyn Machine> {
    todo!()
}
