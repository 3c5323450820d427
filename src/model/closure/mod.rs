//! A machine.

use super::Machine;
use crate::syntax::{Core, Strategy};

pub(super) fn prepare(core: &Core, strategy: Strategy) -> Box<dyn Machine> {
    todo!()
}
