//! The textbook's capture-avoiding substitution.
//!
//! It walks the whole body, and copies the paths to the variable. If it puts the argument under a binder, it also
//! walks the argument for its free variables. If a binder would capture one, it renames and starts again.

use rustc_hash::FxHashSet;

use super::names::Facts;
use super::{NamedStore, Node};
use crate::model::lambda::arena::Handle;
use crate::model::lambda::budget::Budget;
use crate::model::lambda::normal_order::Store;
use crate::model::lambda::rewrite::{Rewrite, Visit};
use crate::syntax::lambda::Token;
use crate::syntax::{Result, Symbol};

/// What is left of a search for free variables.
pub(super) enum Search {
    Term(Handle),
    EndOfScope(Symbol),
}

impl NamedStore {
    /// `body[variable := argument]`.
    pub(super) fn substitute(
        &mut self,
        body: Handle,
        variable: Symbol,
        argument: Handle,
        budget: &mut Budget,
    ) -> Result<Handle> {
        let mut stack = std::mem::take(&mut self.stack);
        self.step += 1;
        self.renamed.clear();
        let mut walk = Substitute { store: self, budget, variable, argument, is_searched: false, captures: false };
        let mut result = walk.rewrite(body, &mut stack)?;
        if walk.captures {
            walk.store.choose_new_names(body, walk.budget)?;
            let body = Rename { store: walk.store, budget: walk.budget }.rewrite(body, &mut stack)?;
            result = walk.rewrite(body, &mut stack)?;
        }
        self.stack = stack;
        Ok(result)
    }

    fn mark_free_variables(&mut self, mut term: Handle, budget: &mut Budget) -> Result<()> {
        loop {
            budget.visit(|| self.bytes())?;
            term = match self.node(term) {
                Node::Lambda { parameter, body } => {
                    self.names[parameter].open_binders += 1;
                    self.searches.push(Search::EndOfScope(parameter));
                    body
                }
                Node::Apply { function, argument } => {
                    self.searches.push(Search::Term(argument));
                    function
                }
                Node::Variable(name) => {
                    if self.names[name].open_binders == 0 {
                        self.names[name].free_at_step = self.step;
                    }
                    loop {
                        match self.searches.pop() {
                            Some(Search::EndOfScope(name)) => self.names[name].open_binders -= 1,
                            Some(Search::Term(next)) => break next,
                            None => return Ok(()),
                        }
                    }
                }
            };
        }
    }

    /// Gives each binder in `body` that is named like a free variable of the argument a name that neither uses.
    fn choose_new_names(&mut self, body: Handle, budget: &mut Budget) -> Result<()> {
        let step = self.step;
        let (mut taken, mut clashing) = (FxHashSet::default(), FxHashSet::default());
        for token in self.tokens(body) {
            budget.visit(|| self.bytes())?;
            if let Token::Lambda(Some(name)) | Token::Named(name) = token {
                taken.insert(name);
            }
            if let Token::Lambda(Some(name)) = token
                && self.names[name].free_at_step == step
            {
                clashing.insert(name);
            }
        }
        for name in clashing {
            let fresh =
                self.names.fresh(name, |name, facts: Facts| facts.free_at_step == step || taken.contains(&name));
            taken.insert(fresh);
            self.renamed.insert(name, fresh);
            budget.spend(taken.len())?;
        }
        Ok(())
    }
}

/// Replaces the free occurrences of `variable`, and notes whether that captured anything.
struct Substitute<'a, 'r> {
    store: &'a mut NamedStore,
    budget: &'a mut Budget<'r>,
    variable: Symbol,
    argument: Handle,
    /// Whether the free variables of `argument` have been marked.
    is_searched: bool,
    captures: bool,
}

impl Rewrite for Substitute<'_, '_> {
    #[inline]
    fn visit(&mut self, term: Handle) -> Result<Visit> {
        self.budget.visit(|| self.store.bytes())?;
        Ok(match self.store.node(term) {
            Node::Variable(name) => Visit::Done(if name == self.variable { self.argument } else { term }),
            Node::Lambda { parameter, .. } if parameter == self.variable => Visit::Done(term),
            Node::Lambda { body, .. } => Visit::Body(body),
            Node::Apply { function, argument } => Visit::Operands(function, argument),
        })
    }

    #[inline]
    fn lambda(&mut self, lambda: Handle, body: Handle) -> Result<Handle> {
        let (parameter, old_body) = self.store.open(lambda);
        if body == old_body {
            return Ok(lambda);
        }
        if !std::mem::replace(&mut self.is_searched, true) {
            self.store.mark_free_variables(self.argument, self.budget)?;
        }
        self.captures |= self.store.names[parameter].free_at_step == self.store.step;
        Ok(self.store.rebuild(lambda, Node::Lambda { parameter, body }, self.budget))
    }

    #[inline]
    fn apply(&mut self, application: Handle, function: Handle, argument: Handle) -> Handle {
        self.store.rebuild(application, Node::Apply { function, argument }, self.budget)
    }
}

/// Alpha-conversion: gives the chosen binders, and the variables that they bind, their new names.
struct Rename<'a, 'r> {
    store: &'a mut NamedStore,
    budget: &'a mut Budget<'r>,
}

impl Rename<'_, '_> {
    fn new_name(&self, name: Symbol) -> Symbol {
        self.store.renamed.get(&name).copied().unwrap_or(name)
    }
}

impl Rewrite for Rename<'_, '_> {
    fn visit(&mut self, term: Handle) -> Result<Visit> {
        self.budget.visit(|| self.store.bytes())?;
        Ok(match self.store.node(term) {
            Node::Variable(name) if self.store.names[name].open_binders == 0 => Visit::Done(term),
            Node::Variable(name) => Visit::Done(Handle::variable(self.new_name(name).0)),
            Node::Lambda { parameter, body } => {
                self.store.names[parameter].open_binders += 1;
                Visit::Body(body)
            }
            Node::Apply { function, argument } => Visit::Operands(function, argument),
        })
    }

    fn lambda(&mut self, lambda: Handle, body: Handle) -> Result<Handle> {
        let (parameter, _) = self.store.open(lambda);
        self.store.names[parameter].open_binders -= 1;
        Ok(self.store.rebuild(lambda, Node::Lambda { parameter: self.new_name(parameter), body }, self.budget))
    }

    fn apply(&mut self, application: Handle, function: Handle, argument: Handle) -> Handle {
        self.store.rebuild(application, Node::Apply { function, argument }, self.budget)
    }
}
