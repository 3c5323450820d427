//! When two terms are the same: exactly, or but for the names of their bound variables.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::binding::{Scope, Visit};
use super::{Atom, Binder, Term, TermKind};
use crate::syntax::Constant;

impl PartialEq for Atom {
    fn eq(&self, other: &Atom) -> bool {
        match (&self.0, &other.0) {
            (Constant::Float(left), Constant::Float(right)) => {
                left.to_bits() == right.to_bits() || (left.is_nan() && right.is_nan())
            }
            (left, right) => left == right,
        }
    }
}

impl Eq for Atom {}

impl Hash for Atom {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match &self.0 {
            Constant::Float(number) if !number.is_nan() => number.to_bits().hash(state),
            Constant::Integer(number) => number.hash(state),
            Constant::Text(units) | Constant::String(units) => units.hash(state),
            other => std::mem::discriminant(other).hash(state),
        }
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Term) -> bool {
        let mut pending = vec![(self, other)];
        let mut compared = FxHashSet::default();
        while let Some((Term(left), Term(right))) = pending.pop() {
            let is_shared = Arc::strong_count(left) > 1 || Arc::strong_count(right) > 1;
            if Arc::ptr_eq(left, right) || (is_shared && !compared.insert((Arc::as_ptr(left), Arc::as_ptr(right)))) {
                continue;
            }
            if (left.fingerprint, left.children.len(), &left.kind)
                != (right.fingerprint, right.children.len(), &right.kind)
            {
                return false;
            }
            pending.extend(left.children.iter().zip(&right.children));
        }
        true
    }
}

impl Eq for Term {}

impl Hash for Term {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.fingerprint.hash(state);
    }
}

impl Term {
    /// Whether the terms have one shape, and each variable has the same binder in both, or is free with one name.
    pub(crate) fn is_alpha_equivalent(&self, other: &Term) -> bool {
        let (mut left_scope, mut right_scope) = (Scope::default(), Scope::default());
        self.visits().zip(other.visits()).enumerate().all(|(turn, visits)| match visits {
            (Visit::Node(left), Visit::Node(right)) => match (left.variable(), right.variable()) {
                (Some(left_name), Some(right_name)) => {
                    let binder = left_scope.binding_of(left);
                    binder == right_scope.binding_of(right) && (binder.is_some() || left_name.text == right_name.text)
                }
                _ => left.children().len() == right.children().len() && differ_only_in_names(left.kind(), right.kind()),
            },
            (Visit::Enter(left), Visit::Enter(right)) => {
                left_scope.enter(left, (0..).map(|position| (turn, position)));
                right_scope.enter(right, (0..).map(|position| (turn, position)));
                true
            }
            (Visit::Leave(left), Visit::Leave(right)) => {
                left_scope.leave(left);
                right_scope.leave(right);
                true
            }
            _ => false,
        })
    }
}

fn differ_only_in_names(left: &TermKind, right: &TermKind) -> bool {
    let are_alike =
        |left: &Binder, right: &Binder| (left.passing, &left.annotation) == (right.passing, &right.annotation);
    let (left_binders, right_binders) = (left.binders(), right.binders());
    let binders_match = left_binders.len() == right_binders.len()
        && left_binders.iter().zip(right_binders).all(|(left, right)| are_alike(left, right));
    match (left, right) {
        (TermKind::Function(left), TermKind::Function(right)) => {
            binders_match
                && (left.binds_own_name, left.has_rest, &left.annotation)
                    == (right.binds_own_name, right.has_rest, &right.annotation)
        }
        (TermKind::Let(_), TermKind::Let(_)) | (TermKind::Recursive(_), TermKind::Recursive(_)) => binders_match,
        _ => left == right,
    }
}
