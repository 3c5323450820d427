//! Long runs of declarations. Substituting each into all that follows it would take quadratic time, so such a run is
//! cut into stages, and each stage gets all of its substitutions at once, when it is reached. The terms are the same.

use std::iter::successors;

use rustc_hash::FxHashMap;

use super::{Loaded, Loader};
use crate::model::substitution::code::Rule;
use crate::syntax::{Expr, Kind, VariableId};

/// Shorter runs, which is to say those that people write, are reduced one declaration at a time.
const SHORTEST_LONG_RUN: usize = 200;

fn has_a_rest(expr: &Expr) -> bool {
    matches!(expr.kind, Kind::Let(_) | Kind::Recursive(_) | Kind::Sequence)
}

/// `expr`, what follows its declarations or effects, and so on to the expression that gives the value.
fn run_from<'e>(expr: &'e Expr<'e>) -> impl Iterator<Item = &'e Expr<'e>> {
    successors(Some(expr), |expr| has_a_rest(expr).then(|| expr.body()))
}

pub(super) fn starts_long_run(expr: &Expr) -> bool {
    !matches!(expr.kind, Kind::Sequence) && run_from(expr).nth(SHORTEST_LONG_RUN).is_some()
}

impl Loader<'_> {
    pub(super) fn stages(&mut self, first: &Expr) -> Loaded {
        let mut declared = FxHashMap::default();
        let stages: Vec<Loaded> = run_from(first).map(|expr| self.stage(expr, &mut declared)).collect();
        let site = self.new_site(first);
        self.node(site, Rule::Stages, &stages)
    }

    /// `declared` numbers the variables of the earlier stages.
    fn stage(&mut self, expr: &Expr, declared: &mut FxHashMap<VariableId, u32>) -> Loaded {
        let own_parts = if has_a_rest(expr) { &expr.children[..expr.children.len() - 1] } else { &[expr] };
        let mentions = own_parts.iter().flat_map(|part| part.descendants()).filter_map(|inner| match inner.kind {
            Kind::Local(variable) | Kind::AssignLocal(variable) => declared.contains_key(&variable).then_some(variable),
            _ => None,
        });
        let mut imported: Vec<VariableId> = mentions.collect();
        imported.sort_unstable();
        imported.dedup();

        self.enter(&imported);
        let body = if has_a_rest(expr) { self.declaring(expr, declared) } else { self.expr(expr) };
        self.depth -= imported.len() as u32;
        let (site, scope) = (self.new_site(expr), self.scope(&imported, &[body]));
        self.code.scopes[scope.index()].imports = imported.iter().map(|variable| declared[variable]).collect();
        self.node(site, Rule::Stage(scope), &[body])
    }

    /// `expr`, with a bundle of its variables in place of what follows it.
    fn declaring(&mut self, expr: &Expr, declared: &mut FxHashMap<VariableId, u32>) -> Loaded {
        let variables = expr.binders_over(expr.children.len() - 1);
        let count = declared.len() as u32;
        declared.extend(variables.iter().copied().zip(count..));
        self.ending_in(expr, &mut |loader| {
            let uses: Vec<Loaded> = variables.iter().map(|&variable| loader.variable(variable)).collect();
            let site = loader.new_site(expr);
            Some(loader.node(site, Rule::Bundle, &uses))
        })
    }
}
