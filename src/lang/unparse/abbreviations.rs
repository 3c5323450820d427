//! Short names for the functions of a trace. One name stands for one function, from the first step to the last.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::syntax::term::{Term, TermKind};

/// A function with fewer nodes reads better in full.
const SMALLEST: usize = 8;
/// A function with more nodes is too costly to examine.
const LARGEST: usize = 100_000;

#[derive(Default)]
pub(crate) struct Abbreviations {
    /// A function that mentions a variable from outside has no label, since it is not yet a value.
    labels: FxHashMap<Term, Option<Arc<str>>>,
    counts: FxHashMap<Arc<str>, usize>,
    unexplained: Vec<(Arc<str>, Term)>,
}

impl Abbreviations {
    /// The labels made since the last call, such as `‹fact›` or `‹fact#2›`, and the functions that they stand for.
    pub(crate) fn take_new(&mut self) -> Vec<(Arc<str>, Term)> {
        std::mem::take(&mut self.unexplained)
    }

    pub(super) fn label(&mut self, term: &Term) -> Option<Arc<str>> {
        let name = function_name(term).filter(|_| (SMALLEST..=LARGEST).contains(&term.size()))?;
        let label = self.labels.entry(term.clone()).or_insert_with(|| {
            if term.free_uses().any(|variable| matches!(variable.kind(), TermKind::Local(_))) {
                return None;
            }
            let count = self.counts.entry(name.clone()).or_default();
            *count += 1;
            let label: Arc<str> = if *count == 1 { format!("‹{name}›") } else { format!("‹{name}#{count}›") }.into();
            self.unexplained.push((label.clone(), term.clone()));
            Some(label)
        });
        label.clone()
    }
}

/// The name of a named function, or of one that is picked out of a recursive group.
fn function_name(term: &Term) -> Option<&Arc<str>> {
    match (term.kind(), term.children().last()?.kind()) {
        (TermKind::Function(signature), _) => signature.name.as_ref(),
        (TermKind::Recursive(_), TermKind::Local(name)) => Some(&name.text),
        _ => None,
    }
}
