//! How names are shown. Each keeps its own text, unless a first printing shows that it would capture another.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::syntax::Passing;
use crate::syntax::term::{Binder, FreshNames, Name, Scope};

#[derive(Clone)]
pub(in crate::lang) struct Shown {
    pub(in crate::lang) text: Arc<str>,
    pub(in crate::lang) passing: Passing,
    /// How many binders were printed before this one.
    turn: usize,
}

#[derive(Default)]
pub(super) struct Naming {
    pub(super) scope: Scope<Shown>,
    turns: usize,
    /// The turns of the binders that have in their scope a global or a keyword of their own name.
    capturing: FxHashSet<usize>,
    /// The text for each private name.
    private: FxHashMap<Name, Arc<str>>,
    fresh: FreshNames,
    is_resolved: bool,
}

impl Naming {
    pub(super) fn declare(&mut self, binder: &Binder) -> Shown {
        self.turns += 1;
        let text = self.text(&binder.name);
        let text = if self.is_resolved && self.capturing.contains(&self.turns) { self.fresh.like(&text) } else { text };
        Shown { text, passing: binder.passing, turn: self.turns }
    }

    pub(super) fn local(&mut self, name: &Name) -> Arc<str> {
        self.scope.bindings(name).last().map(|shown| shown.text.clone()).unwrap_or_else(|| self.text(name))
    }

    /// A name that belongs to no binder. A private one is the library's, and goes by its public name.
    pub(super) fn outside(&mut self, name: &Name) -> Arc<str> {
        let name = Name { text: name.text.clone(), is_private: false };
        // The binders outside one that is known to capture are known too.
        for shown in self.scope.bindings(&name).iter().rev() {
            if !self.capturing.insert(shown.turn) {
                break;
            }
        }
        self.text(&name)
    }

    fn text(&mut self, name: &Name) -> Arc<str> {
        if name.is_private {
            return self.private.entry(name.clone()).or_insert_with(|| name.text.clone()).clone();
        }
        self.fresh.taken.insert(name.text.clone());
        name.text.clone()
    }

    /// Ends the first printing, and says whether the term must be printed again with other names.
    pub(super) fn resolve_clashes(&mut self) -> bool {
        let mut clashing: Vec<_> =
            self.private.values_mut().filter(|it| !self.fresh.taken.insert(Arc::clone(it))).collect();
        for text in &mut clashing {
            **text = self.fresh.like(text);
        }
        (self.turns, self.is_resolved) = (0, true);
        !(clashing.is_empty() && self.capturing.is_empty())
    }
}
