//! `subst`, paused after each reduction, with its state read back as a [`Term`].

mod nodes;
mod reader;
mod values;

use reader::{Memory, Reader};

use super::code::{Code, Rule, SiteId, is_value};
use super::load;
use super::named::Named;
use super::observer::{Observer, Reduction};
use super::reducer::{Reducer, Wanted};
use crate::runtime::{Outcome, Run, Value};
use crate::syntax::term::Term;
use crate::syntax::{Core, Error, Expr, Kind, Result, Span, Strategy};

/// A program that is ready to be watched.
pub(crate) struct Showable(Code);

impl Showable {
    pub(crate) fn new(core: &Core, strategy: Strategy) -> Showable {
        Showable(load::for_showing(core, strategy))
    }
}

/// A `route` leads from the root of the term before to the redex: which child to take at each level.
pub(crate) enum Progress {
    Reduced { reduction: Reduction, route: Vec<usize> },
    Failed { error: Error, route: Vec<usize> },
    Finished,
}

pub(crate) struct Snapshot {
    pub(crate) term: Term,
    /// The program's globals, and the locations and cells within reach, each with its content.
    pub(crate) store: Vec<(String, Term)>,
}

#[derive(Default)]
struct Notes {
    reduction: Option<(Reduction, usize)>,
    /// The locations and cells that have been shown. Each goes by its position, from 1.
    places: Vec<Value>,
}

impl Observer for Notes {
    fn reduce(&mut self, reduction: Reduction, depth: usize) {
        self.reduction = Some((reduction, depth));
    }

    fn roots(&mut self) -> &mut [Value] {
        &mut self.places
    }
}

pub(crate) struct Watch<'r> {
    machine: Reducer<'r, Named, Notes>,
    focus: Value,
    /// The node of the latest move.
    site: Option<SiteId>,
    memory: Memory,
}

impl<'r> Watch<'r> {
    pub(crate) fn new(core: &'r Core<'r>, Showable(code): &'r Showable, run: Run<'r>) -> Watch<'r> {
        let machine = Reducer::new(core, code, run, Named::for_showing(core), Notes::default());
        Watch { machine, focus: code.root, site: None, memory: Memory::new(core) }
    }

    /// Runs the library's definitions, which come before the program's first statement and are no part of it.
    pub(crate) fn pass_library(&mut self) -> Result<()> {
        let is_library = |expr: &&&Expr| matches!(expr.kind, Kind::Define(_)) && expr.span.is_library();
        let mut left = self.machine.runtime.core.root.statements().iter().take_while(is_library).count();
        while left > 0 {
            match self.reduce() {
                Progress::Reduced { route, .. } => left -= usize::from(route.is_empty()),
                Progress::Failed { error, .. } => return Err(error),
                Progress::Finished => break,
            }
        }
        Ok(())
    }

    /// Runs until one more redex is reduced.
    pub(crate) fn reduce(&mut self) -> Progress {
        self.machine.store.renamings.iter_mut().for_each(Vec::clear);
        loop {
            if let Some((reduction, depth)) = self.machine.observer.reduction.take() {
                return Progress::Reduced { reduction, route: self.route(depth) };
            }
            if self.machine.is_finished(self.focus) {
                return Progress::Finished;
            }
            self.site = match is_value(self.focus) {
                true => self.machine.waiting.last().map(|waiting| waiting.site),
                false => Some(SiteId::of(&self.machine.runtime.heap, self.focus)),
            };
            match self.machine.advance(self.focus).or_else(|error| self.machine.recover(error)) {
                Ok(focus) => self.focus = focus,
                Err(error) => return Progress::Failed { error, route: self.route(self.machine.waiting.len()) },
            }
        }
    }

    fn route(&self, depth: usize) -> Vec<usize> {
        let holes = self.machine.waiting[..depth].iter().filter_map(|&waiting| {
            // In a `Term`, an assignment's target comes before its value.
            let is_assignment =
                matches!(self.machine.code[waiting.site].rule, Rule::AssignLocal | Rule::AssignGlobal(_));
            Some(self.machine.hole(waiting)? + usize::from(is_assignment && waiting.wanted == Wanted::Operand))
        });
        holes.collect()
    }

    /// The machine's state, unless that takes reading more than `most_nodes`.
    pub(crate) fn snapshot(&mut self, most_nodes: usize) -> Option<Snapshot> {
        let mut reader = Reader::new(&mut self.machine, &mut self.memory, most_nodes);
        Some(Snapshot { term: reader.whole_term(self.focus)?, store: reader.store()? })
    }

    /// The names that the latest reduction changed, as they are shown before it and after.
    pub(crate) fn renamings(&mut self) -> Vec<(String, String)> {
        let mut renamings = self.machine.store.renamings.clone().unwrap_or_default();
        renamings
            .sort_by_key(|&[old, _]| self.machine.runtime.core[self.machine.store.variable_of(old)].span.range().start);
        let reader = Reader::new(&mut self.machine, &mut self.memory, 0);
        let shown = renamings.iter().map(|names| names.map(|name| reader.name(name).text.to_string()));
        shown.filter(|[old, new]| old != new).map(|[old, new]| (old, new)).collect()
    }

    /// Where the latest redex was written.
    pub(crate) fn span(&self) -> Span {
        self.site.map_or(Span::LIBRARY, |site| self.machine.span(site))
    }

    pub(crate) fn run(&mut self) -> &mut Run<'r> {
        &mut self.machine.runtime.run
    }

    /// `result` is an error unless the run has finished.
    pub(crate) fn finish(self, result: Result<()>) -> Outcome {
        self.machine.runtime.finish(result.map(|()| self.focus))
    }
}
