//! The names of the named normaliser: which are in scope, which are free in an argument, and which are still unused.

use crate::syntax::lambda::Level;
use crate::syntax::{Symbol, Symbols};

/// What is known of one name.
#[derive(Clone, Copy, Default)]
pub(super) struct Facts {
    /// The level of its innermost binder in the normal form.
    pub(super) level: Option<Level>,
    /// How many of its binders the current walk is under.
    pub(super) open_binders: u32,
    /// The last beta step in whose argument it was found free. Steps count from 1.
    pub(super) free_at_step: u64,
    successor: Option<Symbol>,
}

pub(super) struct Names {
    pub(super) symbols: Symbols,
    facts: Vec<Facts>,
}

impl Names {
    pub(super) fn new(symbols: &Symbols) -> Names {
        Names { symbols: symbols.clone(), facts: vec![Facts::default(); symbols.len()] }
    }

    /// The first variant of `name` that is not taken: after `y` come `y1`, `y2`, and so on.
    ///
    /// Variants are reused from step to step, so an endless reduction does not make endless names.
    pub(super) fn fresh(&mut self, mut name: Symbol, mut is_taken: impl FnMut(Symbol, Facts) -> bool) -> Symbol {
        loop {
            name = self[name].successor.unwrap_or_else(|| self.make_successor(name));
            if !is_taken(name, self[name]) {
                return name;
            }
        }
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.facts[..])
    }

    fn make_successor(&mut self, name: Symbol) -> Symbol {
        let text = self.symbols.text(name);
        let stem = text.trim_end_matches(|character: char| character.is_ascii_digit());
        let number = text[stem.len()..].parse::<u32>().map_or(1, |number| u64::from(number) + 1);
        let successor = self.symbols.intern(&format!("{stem}{number}"));
        self.facts.resize(self.symbols.len(), Facts::default());
        self[name].successor = Some(successor);
        successor
    }
}

impl std::ops::Index<Symbol> for Names {
    type Output = Facts;

    #[inline]
    fn index(&self, name: Symbol) -> &Facts {
        &self.facts[name.index()]
    }
}

impl std::ops::IndexMut<Symbol> for Names {
    #[inline]
    fn index_mut(&mut self, name: Symbol) -> &mut Facts {
        &mut self.facts[name.index()]
    }
}
