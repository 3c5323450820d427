//! `env` and `dynamic`: one machine that walks the tree and keeps variables in an environment.
//!
//! The two models differ only in their [`Scope`]: which environment a call extends, and how a name is found there.

mod both;
mod call;
mod control;
mod dynamic;
mod evaluate;
mod lexical;
mod observer;
mod quick;
mod scope;
mod shallow;
mod shortcut;
mod simple;
mod strict;
mod walker;

pub(crate) use both::{Resolved, first_difference};
pub(crate) use call::{remembered, suspended_parts};
use dynamic::{DynamicScope, Names};
pub(crate) use lexical::captured_environment;
use lexical::{Addresses, LexicalScope};
pub(crate) use observer::{Exit, Observer};
use walker::{Plan, Walker};

use super::Machine;
use crate::runtime::{Outcome, Run};
use crate::syntax::{Core, Strategy};

/// A program with what its scope needs to know before a run.
pub(crate) struct EnvironmentMachine {
    plan: Plan,
    resolution: Resolution,
}

enum Resolution {
    Static(Addresses),
    Dynamic(Names),
}

impl EnvironmentMachine {
    pub(crate) fn with_static_scope(core: &Core, strategy: Strategy) -> EnvironmentMachine {
        let addresses = Addresses::new(core);
        let plan = Plan::with_names(core, strategy, |name| addresses.simple_name(core, strategy, name));
        EnvironmentMachine { plan, resolution: Resolution::Static(addresses) }
    }

    pub(crate) fn with_dynamic_scope(core: &Core, strategy: Strategy) -> EnvironmentMachine {
        EnvironmentMachine { plan: Plan::new(core, strategy), resolution: Resolution::Dynamic(Names::new(core)) }
    }

    pub(crate) fn run_observed<'r>(
        &'r self,
        core: &'r Core<'r>,
        run: Run<'r>,
        observer: &mut impl Observer<'r>,
    ) -> Outcome {
        match &self.resolution {
            Resolution::Static(addresses) => Walker::run(core, &self.plan, run, &mut LexicalScope(addresses), observer),
            Resolution::Dynamic(names) => Walker::run(core, &self.plan, run, &mut DynamicScope::new(names), observer),
        }
    }
}

impl Machine for EnvironmentMachine {
    fn run<'r>(&'r self, core: &'r Core<'r>, run: Run<'r>) -> Outcome {
        self.run_observed(core, run, &mut observer::Unobserved)
    }
}

pub(super) fn prepare_static(core: &Core, strategy: Strategy) -> Box<dyn Machine> {
    Box::new(EnvironmentMachine::with_static_scope(core, strategy))
}

pub(super) fn prepare_dynamic(core: &Core, strategy: Strategy) -> Box<dyn Machine> {
    Box::new(EnvironmentMachine::with_dynamic_scope(core, strategy))
}
