//! Normal-order reduction over either store of terms: always the leftmost, outermost redex.
//!
//! What lies left of that redex can never change again. The machine writes it out as it passes, and keeps only the rest.

use super::arena::Handle;
use super::budget::Budget;
use crate::syntax::Result;
use crate::syntax::lambda::{Level, Term, Token};

/// A term, one node deep.
pub(crate) enum Shape {
    Variable,
    Lambda,
    Apply { function: Handle, argument: Handle },
}

/// A way of keeping terms and of substituting in them.
pub(crate) trait Store {
    fn load(&mut self, term: &Term) -> Handle;

    fn shape(&self, term: Handle) -> Shape;

    /// `(\x.body) argument` becomes `body[x := argument]`.
    fn beta(&mut self, lambda: Handle, argument: Handle, budget: &mut Budget) -> Result<Handle>;

    /// Goes under a lambda of the normal form, and gives its token and its body.
    fn enter(&mut self, lambda: Handle, depth: Level) -> (Token, Handle);

    /// Comes out of all the lambdas entered, but for the outermost `depth`.
    fn leave(&mut self, depth: Level);

    /// The token of a variable under `depth` binders.
    fn variable(&self, variable: Handle, depth: Level) -> Token;

    fn collect(&mut self, roots: &mut [Pending]);

    fn nodes(&self) -> usize;

    fn bytes(&self) -> usize;
}

/// A term that is still to be normalised, under `depth` binders.
#[derive(Clone, Copy)]
pub(crate) struct Pending {
    term: Handle,
    depth: Level,
}

impl AsMut<Handle> for Pending {
    fn as_mut(&mut self) -> &mut Handle {
        &mut self.term
    }
}

/// In prefix order the whole term is `written`, then `arguments` times `Apply`, then `pending` from the top down.
pub(crate) struct NormalOrder<S> {
    store: S,
    written: Vec<Token>,
    /// The head is on top.
    pending: Vec<Pending>,
    /// How many of the terms below the head it is applied to.
    arguments: usize,
    collect_at: Option<usize>,
}

impl<S: Store> NormalOrder<S> {
    pub(crate) fn new(store: S) -> NormalOrder<S> {
        NormalOrder { store, written: Vec::new(), pending: Vec::new(), arguments: 0, collect_at: None }
    }

    /// The term before, if there was one, is finished and its normal form taken.
    pub(crate) fn start(&mut self, term: &Term) {
        self.pending.push(Pending { term: self.store.load(term), depth: Level(0) });
    }

    /// Moves on until the head is a lambda with an argument. Gives `false` if the normal form is complete instead.
    pub(crate) fn find_redex(&mut self, budget: &mut Budget) -> Result<bool> {
        self.reclaim(budget)?;
        while let Some(head) = self.pending.last_mut() {
            let Pending { term, depth } = *head;
            match self.store.shape(term) {
                Shape::Apply { function, argument } => {
                    head.term = argument;
                    self.pending.push(Pending { term: function, depth });
                    self.arguments += 1;
                }
                Shape::Lambda if self.arguments > 0 => return Ok(true),
                Shape::Lambda => {
                    let (token, body) = self.store.enter(term, depth);
                    *head = Pending { term: body, depth: Level(depth.0 + 1) };
                    self.written.push(token);
                }
                Shape::Variable => {
                    self.written.extend(std::iter::repeat_n(Token::Apply, std::mem::take(&mut self.arguments)));
                    self.written.push(self.store.variable(term, depth));
                    self.pending.pop();
                    self.store.leave(self.pending.last().map_or(Level(0), |next| next.depth));
                    self.check_memory(budget)?;
                }
            }
            budget.spend(1)?;
        }
        Ok(false)
    }

    /// Takes the beta step that [`NormalOrder::find_redex`] found.
    pub(crate) fn contract(&mut self, budget: &mut Budget) -> Result<()> {
        budget.run.meter.call()?;
        let lambda = self.pending.pop().expect("the lambda of a redex");
        let argument = self.pending.last_mut().expect("the argument of a redex");
        argument.term = self.store.beta(lambda.term, argument.term, budget)?;
        self.arguments -= 1;
        Ok(())
    }

    pub(crate) fn take_normal_form(&mut self) -> Vec<Token> {
        std::mem::take(&mut self.written)
    }

    pub(crate) fn store(&self) -> &S {
        &self.store
    }

    /// The tokens of the whole term that come before the head.
    pub(crate) fn before_head(&self) -> impl Iterator<Item = Token> {
        self.written.iter().copied().chain(std::iter::repeat_n(Token::Apply, self.arguments))
    }

    /// The head, and the subterms to its right.
    pub(crate) fn head_and_rest(&self) -> impl Iterator<Item = Handle> {
        self.pending.iter().rev().map(|pending| pending.term)
    }

    #[inline]
    fn check_memory(&self, budget: &mut Budget) -> Result<()> {
        budget.machine_bytes = size_of_val(&self.written[..]) + size_of_val(&self.pending[..]);
        budget.hold(self.store.bytes())
    }

    #[inline]
    fn reclaim(&mut self, budget: &mut Budget) -> Result<()> {
        self.check_memory(budget)?;
        let next_collection = |store: &S, budget: &Budget| budget.next_collection(store.nodes(), store.bytes());
        if self.store.nodes() >= *self.collect_at.get_or_insert_with(|| next_collection(&self.store, budget)) {
            budget.spend(self.store.nodes())?;
            budget.run.stats.collections += 1;
            self.store.collect(&mut self.pending);
            self.collect_at = Some(next_collection(&self.store, budget));
        }
        Ok(())
    }
}
