//! A run that can grow: the front end, the machine and the runtime's state, which all last from piece to piece.

use std::io::Write;

use bumpalo::Bump;
use rustc_hash::FxHashSet;

use super::with_suggestion;
use crate::lang::scheme::{Recipe, TopLevel};
use crate::model::{self, GrowingMachine, Model};
use crate::runtime::{GLOBALS, Outcome, Paused, Run, RunOptions, Runtime, Tag, Value, print};
use crate::syntax::{Builder, Constant, Dialect, Expr, GlobalId, Source, Span, Strategy};

/// Runs a whole program that mentions `eval`.
pub(super) fn run_program(recipe: &Recipe, dialect: Dialect, model: Model, strategy: Strategy, run: Run) -> Outcome {
    let arena = Bump::new();
    let (mut growing, mut top_level) =
        (Growing::new(Builder::new(&arena, dialect), model, strategy), recipe.top_level(&arena));
    match top_level.first_piece(&mut growing.builder) {
        Ok(root) => growing.run(root, FrontEnd::Scheme(&mut top_level), run),
        // A file that the program loads has changed since it was parsed.
        Err(error) => error.located_in(top_level.source()).into(),
    }
}

pub(super) struct Growing<'a> {
    pub(super) builder: Builder<'a>,
    model: Model,
    strategy: Strategy,
    /// Both come with the first piece.
    machine: Option<Box<dyn GrowingMachine>>,
    paused: Option<Paused>,
}

/// Who answers `eval`, and has the text that errors are placed in.
pub(super) enum FrontEnd<'f, 'a> {
    Scheme(&'f mut TopLevel<'a>),
    WithoutEval(&'f Source),
}

impl<'a> Growing<'a> {
    pub(super) fn new(mut builder: Builder<'a>, model: Model, strategy: Strategy) -> Growing<'a> {
        builder.tables.can_grow = true;
        Growing { builder, model, strategy, machine: None, paused: None }
    }

    /// Runs the piece `root`, and each that `eval` adds, until there is a value or an error.
    pub(super) fn run(&mut self, mut root: &'a Expr<'a>, mut front_end: FrontEnd<'_, 'a>, run: Run) -> Outcome {
        let (options, mut sink, mut progress) = run.pause();
        loop {
            let mut core = self.builder.finish(root);
            let machine = self.machine.get_or_insert_with(|| model::prepare_to_grow(&core, self.model, self.strategy));
            let run = Run::resume(options, sink.as_mut().map(|sink| &mut **sink as &mut dyn Write), progress);
            let paused = self.paused.take().unwrap_or_else(|| Paused::empty(&run));
            let (mut runtime, result) = machine.run_piece(Runtime::resume(&core, paused, run));

            if let (Err(halt), FrontEnd::Scheme(top_level)) = (&result, &mut front_end)
                && let Some(request) = runtime.take_request()
            {
                let (mut paused, run) = runtime.pause();
                let room = run.max_bytes();
                progress = run.pause().2;
                paused.hand_over_symbols(&mut core.tables.symbols);
                self.builder.reopen(core);
                root = top_level.evaluation(&mut self.builder, &mut paused, request, halt.span(), room);
                self.paused = Some(paused);
                continue;
            }
            if result.is_err() {
                runtime.abandon_work();
            }
            let answer = runtime.conclude(result);
            let (mut paused, run) = runtime.pause();
            let outcome = run.finish(answer);
            paused.hand_over_symbols(&mut core.tables.symbols);
            let source = match &front_end {
                FrontEnd::Scheme(top_level) => top_level.source(),
                FrontEnd::WithoutEval(source) => source,
            };
            let outcome = with_suggestion(outcome, &core, source).located_in(source);
            self.builder.reopen(core);
            self.paused = Some(paused);
            return outcome;
        }
    }

    /// Each name whose latest global has a value of the program's own, with that value.
    fn defined(&self) -> Vec<(String, Value)> {
        let (Some(paused), tables) = (&self.paused, &self.builder.tables) else { return Vec::new() };
        let values = tables.globals.iter().zip(paused.heap().fields(GLOBALS)).enumerate().rev();
        let (own, mut seen): (FxHashSet<GlobalId>, _) =
            (self.builder.defined_globals().collect(), FxHashSet::default());
        let mut defined: Vec<_> = values
            .filter(|&(index, (_, &value))| value != Value::UNASSIGNED && own.contains(&GlobalId::new(index)))
            .filter(|(_, (global, _))| !tables.symbols.is_private(global.name) && seen.insert(global.name))
            .map(|(_, (global, &value))| (tables.symbols.text(global.name).to_owned(), value))
            .collect();
        defined.reverse();
        defined
    }

    pub(super) fn names(&self) -> Vec<String> {
        self.defined().into_iter().map(|(name, _)| name).collect()
    }

    /// Each name with the start of its value. Nothing is evaluated for that.
    pub(super) fn definitions(&mut self) -> Vec<(String, String)> {
        let (defined, options) = (self.defined(), RunOptions::new());
        let (Some(paused), Some(machine)) = (self.paused.take(), &self.machine) else { return Vec::new() };
        let nothing = self.builder.literal(Constant::Unspecified, Span::LIBRARY);
        let core = self.builder.finish(nothing);
        let mut runtime = Runtime::resume(&core, paused, Run::new(&options, None));
        runtime.function_site = Box::new(|label| machine.function_site(label));
        let mut describe = |value: Value| match value {
            _ if core.dialect.is_scheme() => print::excerpt(&mut runtime, value),
            _ if value.is(Tag::Pair) => "(by name)".to_owned(),
            _ if value.is(Tag::Promise) => "(by need)".to_owned(),
            _ => print::excerpt(&mut runtime, value),
        };
        let definitions = defined.into_iter().map(|(name, value)| (name, describe(value))).collect();
        self.paused = Some(runtime.pause().0);
        self.builder.take_back(core);
        definitions
    }
}
