//! The machine's state and its loop. The whole program is the term in focus, plugged into the nodes that wait for it.

use super::code::{Code, SiteId, is_value};
use super::observer::{Observer, Reduction};
use super::simple::simplify;
use super::store::Store;
use crate::runtime::{Generation, Outcome, Roots, Run, Runtime, Stack, Value};
use crate::syntax::{Core, Error, Result, Span};

/// How many moves and operands pass between two looks at the clock and at the height of the stack.
const PATIENCE: isize = 1 << 12;

/// A node that waits for the value of one part. The node is on the value stack at `base`, under its parts so far.
#[derive(Clone, Copy)]
pub(super) struct Waiting {
    pub(super) site: SiteId,
    pub(super) base: u32,
    /// How many parts came before this one.
    pub(super) turn: u32,
    pub(super) wanted: Wanted,
}

/// As wide as the other fields of [`Waiting`], so that it moves as whole words.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(u32)]
pub(super) enum Wanted {
    Operand,
    Callee,
    Argument,
    Initialiser,
    Test,
    Alternative,
    Statement,
    /// The result of a thunk or a promise, which is on the stack in place of the node.
    Forced,
    LoopTest,
    LoopBody,
    Choice,
    Stage,
    /// Only short cuts wait for these: the operands of an operation, and a part of a call or a `let`.
    Left,
    Right,
    Part,
}

pub(super) struct Reducer<'r, S, O> {
    pub(super) runtime: Runtime<'r>,
    pub(super) code: &'r Code,
    pub(super) values: Stack,
    pub(super) waiting: Vec<Waiting>,
    pub(super) store: S,
    pub(super) observer: O,
    pub(super) patience: isize,
}

impl<'r, S: Store, O: Observer> Reducer<'r, S, O> {
    pub(super) fn new(core: &'r Core<'r>, code: &'r Code, run: Run<'r>, store: S, observer: O) -> Self {
        let runtime = Runtime::new(core, &code.image, run);
        Reducer { runtime, code, values: Stack::default(), waiting: Vec::new(), store, observer, patience: PATIENCE }
    }

    /// Runs the program with `reduce`, which stops at a value or at an error that an `nd-and` may catch.
    pub(super) fn run_by(mut self, reduce: fn(&mut Self, Value) -> Result<Value>) -> Outcome {
        let root = self.code.root;
        let mut result = reduce(&mut self, root);
        while let Err(error) = result {
            match self.recover(error) {
                Ok(focus) => result = reduce(&mut self, focus),
                Err(error) => return self.runtime.finish(Err(error)),
            }
        }
        self.runtime.finish(result)
    }

    #[inline(always)]
    pub(super) fn is_finished(&self, focus: Value) -> bool {
        is_value(focus) && self.waiting.is_empty()
    }

    /// One move: it begins on a node, or hands a value to the node that waits for it. The result is the next focus.
    pub(super) fn advance(&mut self, focus: Value) -> Result<Value> {
        let focus = if self.must_pause() { self.pause(focus)? } else { focus };
        if !is_value(focus) {
            return self.begin(focus).map_err(|error| self.blame(error, self.site_of(focus)));
        }
        let Some(waiting) = self.waiting.pop() else { return Ok(focus) };
        self.resume(waiting, focus).map_err(|error| self.blame(error, waiting.site))
    }

    /// Asked before each move.
    #[inline(always)]
    pub(super) fn must_pause(&mut self) -> bool {
        self.patience -= 1;
        self.patience < 0 || self.runtime.heap.is_due()
    }

    /// The value of `term`, if it needs no waiting. An observed machine waits for all but values.
    #[inline(always)]
    pub(super) fn at_once(&mut self, term: Value) -> Result<Option<Value>> {
        let term = if O::IS_WATCHING { term } else { simplify(&mut self.runtime, self.code, term)? };
        Ok(is_value(term).then_some(term))
    }

    /// Puts `node` on the stack, where its parts will gather.
    #[inline(always)]
    pub(super) fn open(&mut self, site: SiteId, node: Value, wanted: Wanted) -> Waiting {
        let base = self.values.len() as u32;
        self.values.push(node);
        Waiting { site, base, turn: 0, wanted }
    }

    /// Focuses on `part`, for which a node waits.
    #[inline(always)]
    pub(super) fn wait(&mut self, waiting: Waiting, part: Value) -> Result<Value> {
        self.waiting.push(waiting);
        Ok(part)
    }

    /// Takes a node off the stack, with its parts: it has been reduced to `result`.
    #[inline(always)]
    pub(super) fn close(&mut self, waiting: Waiting, reduction: Reduction, result: Value) -> Result<Value> {
        self.values.truncate(waiting.base as usize);
        self.reduced(reduction, result)
    }

    #[inline(always)]
    pub(super) fn reduced(&mut self, reduction: Reduction, result: Value) -> Result<Value> {
        self.observer.reduce(reduction, self.waiting.len());
        Ok(result)
    }

    #[inline(always)]
    pub(super) fn node(&self, waiting: Waiting) -> Value {
        self.values.values()[waiting.base as usize]
    }

    #[inline(always)]
    pub(super) fn child(&self, node: Value, position: usize) -> Value {
        self.runtime.heap.field(node, position)
    }

    #[inline(always)]
    pub(super) fn site_of(&self, node: Value) -> SiteId {
        SiteId::of(&self.runtime.heap, node)
    }

    pub(super) fn span(&self, site: SiteId) -> Span {
        self.code.span(self.runtime.core, site)
    }

    #[cold]
    pub(super) fn blame(&self, error: Error, site: SiteId) -> Error {
        self.code.blame(self.runtime.core, error, site)
    }

    /// Checks the limits. Between two moves, the machine holds no term but the focus and its stack.
    #[cold]
    pub(super) fn pause(&mut self, focus: Value) -> Result<Value> {
        self.patience = PATIENCE;
        let mut held = Held { focus, bytes: size_of_val(&*self.waiting) + self.store.bytes() };
        let checked = if !self.values.make_headroom(&mut self.waiting) {
            Err(self.runtime.run.out_of_memory())
        } else if self.runtime.heap.is_due() || self.values.is_due() {
            self.store.forget();
            self.runtime.collect(&mut (&mut (&mut held, self.observer.roots()), &mut self.values))
        } else {
            self.runtime.run.meter.check_clock()
        };
        match checked {
            Ok(()) => Ok(held.focus),
            Err(error) if is_value(held.focus) => Err(error),
            Err(error) => Err(self.blame(error, self.site_of(held.focus))),
        }
    }
}

struct Held {
    focus: Value,
    bytes: usize,
}

impl Roots for Held {
    fn visit(&mut self, _: Generation, visit: &mut impl FnMut(&mut Value)) {
        visit(&mut self.focus);
    }

    fn bytes(&self) -> usize {
        self.bytes
    }
}
