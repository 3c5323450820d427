//! The kinds of short cut: quicker ways to make the commonest steps, which `quick` and `simple` carry out.

use std::sync::Arc;

use super::simple::evaluator_of;
use super::walker::Plan;
use crate::model::bounds::{LARGEST_SIMPLE, WIDEST_DIRECT};
use crate::runtime::Value;
use crate::runtime::primitive::inline::Inline;
use crate::syntax::{Core, Expr, ExprId, GlobalId, Kind, Logic, Order, VariableId};

#[repr(u8)]
pub(super) enum Shortcut {
    None,
    Simple(Simple),
    Branch {
        test: Simple,
        consequent: ExprId,
        alternative: ExprId,
    },
    /// A primitive of two operands that has to wait for one of them.
    Operation(Inline),
    /// These pass only simple expressions, so they need no stack.
    Call {
        parts: Box<[Simple]>,
    },
    Let {
        variables: Box<[VariableId]>,
        values: Box<[Simple]>,
        body: ExprId,
    },
}

#[derive(Clone)]
#[repr(u8)]
pub(super) enum Simple {
    /// Under static scope, a variable that always has a value: so many links out, in this field.
    Local {
        links: u8,
        field: u32,
    },
    Constant(Value),
    Compound(Arc<Compound>),
    Global(GlobalId, ExprId),
    /// A name that the scope has to find. It is not bound to a thunk.
    Name(ExprId),
}

pub(super) struct Compound {
    pub(super) evaluator: usize,
    pub(super) expr: ExprId,
    pub(super) operands: Box<[Simple]>,
    size: usize,
}

impl Plan {
    /// Finds the short cut of every expression. `of_name` gives that of a local or a global.
    pub(super) fn find_shortcuts(&mut self, core: &Core, of_name: impl Fn(&Expr) -> Option<Simple>) {
        self.shortcuts.reserve_exact(core.expressions.len());
        for expr in &core.expressions {
            let shortcut = match expr.kind {
                Kind::Constant(constant) => Some(Shortcut::Simple(Simple::Constant(self.image.constant(constant)))),
                Kind::Local(_) | Kind::Global(_) => {
                    of_name(expr).or(self.is_all_by_value.then_some(Simple::Name(expr.id))).map(Shortcut::Simple)
                }
                _ => self.compound(expr).map(Shortcut::Simple).or_else(|| self.step(expr)),
            };
            self.shortcuts.push(shortcut.unwrap_or(Shortcut::None));
        }
    }

    #[inline(always)]
    pub(super) fn simple(&self, expr: ExprId) -> Option<&Simple> {
        if let Shortcut::Simple(simple) = &self.shortcuts[expr.index()] { Some(simple) } else { None }
    }

    fn compound(&self, expr: &Expr) -> Option<Simple> {
        evaluator_of(expr, false)?;
        let operands = match expr.kind {
            Kind::Function(_) | Kind::Delay => Box::default(),
            Kind::And | Kind::Or if self.strategy.logic() == Logic::Strict => return None,
            Kind::Primitive(_) => self.passed(expr.children)?,
            _ => self.all_simple(expr.children)?,
        };
        let inner_size = |operand: &Simple| if let Simple::Compound(inner) = operand { inner.size } else { 0 };
        let size = 1 + operands.iter().map(inner_size).sum::<usize>();
        let is_flat = operands.iter().all(|operand| matches!(operand, Simple::Local { .. } | Simple::Constant(_)));
        let evaluator = evaluator_of(expr, is_flat).filter(|_| size <= LARGEST_SIMPLE)?;
        Some(Simple::Compound(Arc::new(Compound { evaluator, expr: expr.id, operands, size })))
    }

    fn step(&self, expr: &Expr) -> Option<Shortcut> {
        Some(match (expr.kind, expr.children) {
            (Kind::If, [test, consequent, alternative]) => {
                let test = self.simple(test.id)?.clone();
                Shortcut::Branch { test, consequent: consequent.id, alternative: alternative.id }
            }
            (Kind::Primitive(operator), [_, _]) => Shortcut::Operation(Inline::of(operator, 2)),
            (Kind::Call, parts) if self.is_all_by_value => Shortcut::Call { parts: self.passed(parts)? },
            (Kind::Let(variables), [values @ .., body]) if self.is_all_by_value => {
                Shortcut::Let { variables: variables.into(), values: self.passed(values)?, body: body.id }
            }
            _ => return None,
        })
    }

    /// Simple expressions that are evaluated in the strategy's order, if that is from left to right.
    fn passed(&self, exprs: &[&Expr]) -> Option<Box<[Simple]>> {
        (exprs.len() <= 1 || self.strategy.order() == Order::LeftToRight).then(|| self.all_simple(exprs))?
    }

    fn all_simple(&self, exprs: &[&Expr]) -> Option<Box<[Simple]>> {
        let are_simple = exprs.len() <= WIDEST_DIRECT && exprs.iter().all(|expr| self.simple(expr.id).is_some());
        are_simple.then(|| exprs.iter().filter_map(|expr| self.simple(expr.id).cloned()).collect())
    }
}
