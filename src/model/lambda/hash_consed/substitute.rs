//! Substitution on de Bruijn terms. It rebuilds only the paths to loose indices: a closed subterm comes back untouched.

use super::cache::{Cache, Key};
use super::{HashConsedStore, Node};
use crate::model::lambda::arena::Handle;
use crate::model::lambda::budget::Budget;
use crate::model::lambda::normal_order::Store;
use crate::model::lambda::rewrite::{Rewrite, Visit};
use crate::syntax::Result;
use crate::syntax::lambda::Index;

impl HashConsedStore {
    /// `body` with `argument` for index 0, and without the binder of that index.
    #[inline]
    pub(super) fn instantiate(&mut self, body: Handle, argument: Handle, budget: &mut Budget) -> Result<Handle> {
        let mut stack = std::mem::take(&mut self.instantiation_stack);
        let result = Walk { store: self, budget, depth: 0, change: Instantiate(argument) }.rewrite(body, &mut stack);
        self.instantiation_stack = stack;
        result
    }

    /// `term` as it reads under `binders` more binders.
    #[inline]
    fn shift(&mut self, term: Handle, binders: u32, budget: &mut Budget) -> Result<Handle> {
        if binders == 0 || self.get(term).loose == 0 {
            return Ok(term);
        }
        let mut stack = std::mem::take(&mut self.shift_stack);
        let result = Walk { store: self, budget, depth: 0, change: Shift(binders) }.rewrite(term, &mut stack);
        self.shift_stack = stack;
        result
    }
}

/// What happens to the loose indices of a term.
trait Change: Copy {
    /// What `index` becomes, where it points out past the `depth` binders that the walk is under.
    fn replace(self, index: Index, depth: u32, store: &mut HashConsedStore, budget: &mut Budget) -> Result<Handle>;

    /// Tells this change from the others in its cache.
    fn operand(self) -> u32;

    fn cache(store: &mut HashConsedStore) -> &mut Cache;
}

#[derive(Clone, Copy)]
struct Instantiate(Handle);

impl Change for Instantiate {
    #[inline]
    fn replace(self, index: Index, depth: u32, store: &mut HashConsedStore, budget: &mut Budget) -> Result<Handle> {
        if index.0 == depth { store.shift(self.0, depth, budget) } else { Ok(Handle::variable(index.0 - 1)) }
    }

    fn operand(self) -> u32 {
        self.0.bits() as u32
    }

    fn cache(store: &mut HashConsedStore) -> &mut Cache {
        &mut store.instantiations
    }
}

#[derive(Clone, Copy)]
struct Shift(u32);

impl Change for Shift {
    #[inline]
    fn replace(self, index: Index, _: u32, _: &mut HashConsedStore, _: &mut Budget) -> Result<Handle> {
        Ok(Handle::variable(index.0 + self.0))
    }

    fn operand(self) -> u32 {
        self.0
    }

    fn cache(store: &mut HashConsedStore) -> &mut Cache {
        &mut store.shifts
    }
}

struct Walk<'a, 'r, C> {
    store: &'a mut HashConsedStore,
    budget: &'a mut Budget<'r>,
    depth: u32,
    change: C,
}

impl<C: Change> Walk<'_, '_, C> {
    #[inline]
    fn key(&self, term: Handle) -> Key {
        Key { term, depth: self.depth, operand: self.change.operand() }
    }

    #[inline]
    fn rebuild(&mut self, old: Handle, node: Node) -> Handle {
        let (key, result) = (self.key(old), self.store.intern(node, &mut self.budget.run.stats));
        C::cache(self.store).set(key, result);
        result
    }
}

impl<C: Change> Rewrite for Walk<'_, '_, C> {
    #[inline]
    fn visit(&mut self, term: Handle) -> Result<Visit> {
        self.budget.visit(|| self.store.bytes())?;
        let stored = self.store.get(term);
        if stored.loose <= self.depth {
            return Ok(Visit::Done(term));
        }
        if let Node::Bound(index) = stored.node {
            return self.change.replace(index, self.depth, self.store, self.budget).map(Visit::Done);
        }
        let key = self.key(term);
        if let Some(result) = C::cache(self.store).get(key) {
            self.budget.run.stats.cache_hits += 1;
            return Ok(Visit::Done(result));
        }
        if let Node::Apply { function, argument } = stored.node {
            return Ok(Visit::Operands(function, argument));
        }
        self.depth += 1;
        Ok(Visit::Body(self.store.body(term)))
    }

    #[inline]
    fn lambda(&mut self, lambda: Handle, body: Handle) -> Result<Handle> {
        self.depth -= 1;
        Ok(self.rebuild(lambda, Node::Lambda { body }))
    }

    #[inline]
    fn apply(&mut self, application: Handle, function: Handle, argument: Handle) -> Handle {
        self.rebuild(application, Node::Apply { function, argument })
    }
}
