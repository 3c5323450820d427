//! `subst` and `hashcons`: one machine that reduces closed terms, and binds a variable by substituting for it.
//!
//! The two models differ only in their [`Store`](store::Store): how a variable is written, and how a body is rebuilt.

mod call;
mod code;
mod context;
mod control;
mod evaluate;
mod hash_consed;
mod literal;
mod load;
mod named;
mod objects;
mod observer;
mod passing;
mod quick;
mod reducer;
mod shortcut;
mod simple;
mod store;
mod watch;

use code::Code;
use hash_consed::HashConsed;
pub(crate) use literal::prepare_literal;
use load::Notation;
use named::Named;
pub(crate) use observer::Reduction;
use observer::Unobserved;
use reducer::Reducer;
pub(crate) use watch::{Progress, Showable, Snapshot, Watch};

use super::Machine;
use crate::runtime::{Outcome, Run};
use crate::syntax::{Core, Strategy};

struct NamedMachine(Code);

struct HashConsedMachine(Code);

impl Machine for NamedMachine {
    fn run<'r>(&'r self, core: &'r Core<'r>, run: Run<'r>) -> Outcome {
        Reducer::new(core, &self.0, run, Named::new(core), Unobserved).run_by(Reducer::reduce_quickly)
    }
}

impl Machine for HashConsedMachine {
    fn run<'r>(&'r self, core: &'r Core<'r>, run: Run<'r>) -> Outcome {
        Reducer::new(core, &self.0, run, HashConsed::new(&self.0), Unobserved).run_by(Reducer::reduce_quickly)
    }
}

pub(super) fn prepare_named(core: &Core, strategy: Strategy) -> Box<dyn Machine> {
    Box::new(NamedMachine(load::for_running(core, strategy, Notation::Names)))
}

pub(super) fn prepare_hash_consed(core: &Core, strategy: Strategy) -> Box<dyn Machine> {
    Box::new(HashConsedMachine(load::for_running(core, strategy, Notation::DeBruijn)))
}
