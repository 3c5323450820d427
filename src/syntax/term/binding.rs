//! What the courses teach about names: free variables, renaming and capture-avoiding substitution.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Binder, Name, Term, TermKind};
use crate::syntax::with_stack;

/// One event of a walk over a term, from left to right.
pub(super) enum Visit<'t> {
    Node(&'t Term),
    Enter(&'t [Binder]),
    Leave(&'t [Binder]),
}

/// Something known about each bound name. An inner binder hides an outer one.
pub(crate) struct Scope<T>(FxHashMap<Name, Vec<T>>);

impl<T> Default for Scope<T> {
    fn default() -> Scope<T> {
        Scope(FxHashMap::default())
    }
}

impl<T> Scope<T> {
    pub(crate) fn enter(&mut self, binders: &[Binder], facts: impl IntoIterator<Item = T>) {
        for (binder, fact) in binders.iter().zip(facts) {
            self.0.entry(binder.name.clone()).or_default().push(fact);
        }
    }

    pub(crate) fn leave(&mut self, binders: &[Binder]) {
        for binder in binders {
            self.0.get_mut(&binder.name).and_then(Vec::pop);
        }
    }

    /// What is known of each binder of `name`, innermost last.
    pub(crate) fn bindings(&self, name: &Name) -> &[T] {
        self.0.get(name).map_or(&[], Vec::as_slice)
    }

    /// What is known of `term`, if it is a bound variable.
    pub(super) fn binding_of(&self, term: &Term) -> Option<&T> {
        if let TermKind::Local(name) = term.kind() { self.bindings(name).last() } else { None }
    }
}

/// Makes names that are not taken, by adding a number.
#[derive(Default)]
pub(crate) struct FreshNames {
    pub(crate) taken: FxHashSet<Arc<str>>,
    counts: FxHashMap<Arc<str>, usize>,
}

impl FreshNames {
    pub(crate) fn like(&mut self, text: &Arc<str>) -> Arc<str> {
        let count = self.counts.entry(text.clone()).or_default();
        loop {
            *count += 1;
            let candidate: Arc<str> = format!("{text}_{count}").into();
            if self.taken.insert(candidate.clone()) {
                return candidate;
            }
        }
    }
}

impl Term {
    pub(super) fn visits(&self) -> impl Iterator<Item = Visit<'_>> {
        let mut pending = vec![Visit::Node(self)];
        std::iter::from_fn(move || {
            let visit = pending.pop()?;
            if let Visit::Node(term) = visit {
                let (outside, inside) = term.children().split_at(term.kind().unscoped_children());
                let binders = Some(term.kind().binders()).filter(|binders| !binders.is_empty());
                pending.extend(binders.map(Visit::Leave));
                pending.extend(inside.iter().rev().map(Visit::Node));
                pending.extend(binders.map(Visit::Enter));
                pending.extend(outside.iter().rev().map(Visit::Node));
            }
            Some(visit)
        })
    }

    /// The name of a local or a global.
    pub(crate) fn variable(&self) -> Option<&Name> {
        if let TermKind::Local(name) | TermKind::Global(name) = self.kind() { Some(name) } else { None }
    }

    /// Each use of a variable that no binder in this term binds, from left to right.
    pub(crate) fn free_uses(&self) -> impl Iterator<Item = &Term> {
        let mut scope = Scope::default();
        self.visits().filter_map(move |visit| {
            match visit {
                Visit::Node(term) if term.variable().is_some() && scope.binding_of(term).is_none() => {
                    return Some(term);
                }
                Visit::Node(_) => {}
                Visit::Enter(binders) => scope.enter(binders, std::iter::repeat(())),
                Visit::Leave(binders) => scope.leave(binders),
            }
            None
        })
    }

    /// The names that the term's top-level definitions bind.
    pub(crate) fn defined_names(&self) -> FxHashSet<&Name> {
        let statements = if *self.kind() == TermKind::Sequence { self.children() } else { std::slice::from_ref(self) };
        statements
            .iter()
            .filter_map(|it| if let TermKind::Define(name) = it.kind() { Some(name) } else { None })
            .collect()
    }

    /// FV(e), in order of first use. What the term defines at its top level is not free.
    pub(crate) fn free_variables(&self) -> Vec<&Name> {
        let mut seen = self.defined_names();
        self.free_uses().filter_map(Term::variable).filter(|&name| !name.is_private && seen.insert(name)).collect()
    }

    /// Whether an assignment has something other than a variable or a location as its target.
    pub(crate) fn assigns_to_expression(&self) -> bool {
        let is_place = |target: &Term| target.variable().is_some() || matches!(target.kind(), TermKind::Location(_));
        self.visits().any(|visit| {
            matches!(visit, Visit::Node(term) if *term.kind() == TermKind::Assign && !is_place(&term.children()[0]))
        })
    }

    /// Gives each binder the name that `propose` makes of its own. One that would capture a variable is numbered.
    pub(crate) fn rename(&self, propose: &mut dyn FnMut(&str) -> Arc<str>) -> Term {
        Rewriting::new(self, None, propose).rewrite(self)
    }

    /// `self[replacement/name]`. A binder that would capture a free variable of `replacement` is renamed.
    pub(crate) fn substitute(&self, name: &Name, replacement: &Term) -> Term {
        if !self.free_variables().contains(&name) {
            return self.clone();
        }
        Rewriting::new(self, Some((name, replacement)), &mut |text| text.into()).rewrite(self)
    }
}

/// One pass that renames binders and replaces at most one free name.
struct Rewriting<'r> {
    substitution: Option<(&'r Name, &'r Term)>,
    propose: &'r mut dyn FnMut(&str) -> Arc<str>,
    /// Knows every name that the term has, and every name that a binder was given.
    fresh: FreshNames,
    /// For each name given to a binder in scope, the names that those binders had.
    given: Scope<Name>,
    renamed: Scope<Name>,
    /// The free variables of the term, and of the replacement.
    free: [FxHashSet<Name>; 2],
    /// The subterms that have the replaced name free.
    affected: FxHashSet<*const super::Node>,
}

impl<'r> Rewriting<'r> {
    fn new(
        term: &Term,
        substitution: Option<(&'r Name, &'r Term)>,
        propose: &'r mut dyn FnMut(&str) -> Arc<str>,
    ) -> Rewriting<'r> {
        let free_in = |term: &Term| term.free_uses().filter_map(Term::variable).cloned().collect::<FxHashSet<_>>();
        let free = [free_in(term), substitution.map(|(_, replacement)| free_in(replacement)).unwrap_or_default()];
        let mut fresh = FreshNames::default();
        fresh.taken.extend(free.iter().flatten().map(|name| name.text.clone()));
        for visit in term.visits() {
            if let Visit::Enter(binders) = visit {
                fresh.taken.extend(binders.iter().map(|binder| binder.name.text.clone()));
            }
        }
        let mut affected = FxHashSet::default();
        if let Some((name, _)) = substitution {
            find_affected(term, name, false, &mut affected);
        }
        Rewriting { substitution, propose, fresh, given: Scope::default(), renamed: Scope::default(), free, affected }
    }

    fn rewrite(&mut self, term: &Term) -> Term {
        if let Some(name) = self.renamed.binding_of(term) {
            return Term::leaf(TermKind::Local(name.clone()));
        }
        match self.substitution {
            Some((name, replacement)) if term.variable() == Some(name) => return replacement.clone(),
            _ if term.children().is_empty() => return term.clone(),
            _ => {}
        }
        let (outside, inside) = term.children().split_at(term.kind().unscoped_children());
        let mut children: Vec<Term> = outside.iter().map(|child| with_stack(|| self.rewrite(child))).collect();
        let receives_replacement = inside.iter().any(|child| self.affected.contains(&Arc::as_ptr(&child.0)));
        let mut kind = term.kind().clone();
        for (binder, old) in kind.binders_mut().iter_mut().zip(term.kind().binders()) {
            binder.name = self.new_name(&old.name, receives_replacement);
            self.given.enter(std::slice::from_ref(binder), [old.name.clone()]);
            self.renamed.enter(std::slice::from_ref(old), [binder.name.clone()]);
        }
        children.extend(inside.iter().map(|child| with_stack(|| self.rewrite(child))));
        self.given.leave(kind.binders());
        self.renamed.leave(term.kind().binders());
        Term::written_as(term.form(), kind, children)
    }

    fn new_name(&mut self, old: &Name, receives_replacement: bool) -> Name {
        if old.is_private {
            return old.clone();
        }
        let proposed = Name { text: (self.propose)(&old.text), is_private: false };
        let may_capture = self.given.bindings(&proposed).last().is_some_and(|owner| owner != old)
            || (proposed != *old && self.free[0].contains(&proposed))
            || (receives_replacement && self.free[1].contains(&proposed));
        self.fresh.taken.insert(proposed.text.clone());
        if may_capture { Name { text: self.fresh.like(&proposed.text), ..proposed } } else { proposed }
    }
}

/// Whether `name` is free in `term`. If it is, the term and its subterms of which that is true go into `affected`.
fn find_affected(term: &Term, name: &Name, is_bound: bool, affected: &mut FxHashSet<*const super::Node>) -> bool {
    let binds = term.kind().binders().iter().any(|binder| binder.name == *name);
    let mut is_free = term.variable() == Some(name) && !(is_bound && matches!(term.kind(), TermKind::Local(_)));
    for (position, child) in term.children().iter().enumerate() {
        let is_bound = is_bound || (binds && position >= term.kind().unscoped_children());
        is_free |= with_stack(|| find_affected(child, name, is_bound, affected));
    }
    affected.extend(is_free.then_some(Arc::as_ptr(&term.0)));
    is_free
}
