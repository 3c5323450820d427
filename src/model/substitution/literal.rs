//! The handouts' interpreter, which iterates a function from a term to the next term. It is `subst`, except that after
//! each reduction it rebuilds the whole term and searches again from the root, so a step costs the depth of its redex.

use super::code::Code;
use super::load;
use super::named::Named;
use super::observer::{Observer, Reduction};
use super::reducer::{Reducer, Wanted};
use crate::model::Machine;
use crate::runtime::{Outcome, Run, Tag, Value};
use crate::syntax::{Core, Result, Strategy};

struct LiteralMachine(Code);

struct HasReduced(bool);

pub(crate) fn prepare_literal(core: &Core, strategy: Strategy) -> Box<dyn Machine> {
    Box::new(LiteralMachine(load::for_showing(core, strategy)))
}

impl Machine for LiteralMachine {
    fn run<'r>(&'r self, core: &'r Core<'r>, run: Run<'r>) -> Outcome {
        Reducer::new(core, &self.0, run, Named::new(core), HasReduced(false)).run_by(Reducer::iterate_step)
    }
}

impl Observer for HasReduced {
    fn reduce(&mut self, _: Reduction, _: usize) {
        self.0 = true;
    }
}

impl Reducer<'_, Named, HasReduced> {
    fn iterate_step(&mut self, mut focus: Value) -> Result<Value> {
        while !self.is_finished(focus) {
            focus = self.advance(focus)?;
            if std::mem::take(&mut self.observer.0) {
                focus = self.plug(focus);
            }
        }
        Ok(focus)
    }

    /// Puts `term` back into the nodes that wait for it. No term can stand for a running loop, `nd-and` or thunk, so
    /// the innermost of those is the root while it lasts.
    fn plug(&mut self, mut term: Value) -> Value {
        while let Some(&waiting) = self.waiting.last()
            && !matches!(waiting.wanted, Wanted::LoopTest | Wanted::LoopBody | Wanted::Choice)
            && let Some(hole) = self.hole(waiting)
        {
            let mut fields = self.fields_so_far(waiting);
            fields[hole] = term;
            term = self.runtime.heap.object(Tag::Term, waiting.site.0, &fields);
            self.runtime.run.stats.nodes_built += 1;
            self.values.truncate(waiting.base as usize);
            self.waiting.pop();
        }
        term
    }
}
