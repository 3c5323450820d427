//! Short cuts past the stacks, for small expressions that call nothing. An observed machine takes none.

use super::call::remembered;
use super::observer::Observer;
use super::scope::Scope;
use super::walker::Walker;
use crate::runtime::primitive::{self, Inline};
use crate::runtime::{Tag, Value};
use crate::syntax::{Core, Expr, Kind, Operator, Result};

/// The most nodes in a simple expression, which bounds the depth of [`Walker::simple`].
const LARGEST_SIMPLE: usize = 12;

/// For each expression, what its primitive does in line.
pub(super) fn inlines(core: &Core) -> Vec<Inline> {
    let inline = |expr: &&Expr| match expr.kind {
        Kind::Primitive(operator) => primitive::get(operator).intrinsic.map_or(Inline::None, Inline::of),
        _ => Inline::None,
    };
    core.expressions.iter().map(inline).collect()
}

/// For each expression, whether it is small and made only of literals, names, fields and primitives done in line.
pub(super) fn simple_expressions(core: &Core, inlines: &[Inline]) -> Vec<bool> {
    let mut sizes: Vec<usize> = Vec::with_capacity(inlines.len());
    for (expr, &inline) in core.expressions.iter().zip(inlines) {
        let is_plain = matches!(expr.kind, Kind::Constant(_) | Kind::Local(_) | Kind::Global(_) | Kind::Field(_));
        let own_size = if is_plain || inline != Inline::None { 1 } else { usize::MAX };
        sizes.push(expr.children.iter().map(|child| sizes[child.id.index()]).fold(own_size, usize::saturating_add));
    }
    sizes.into_iter().map(|size| size <= LARGEST_SIMPLE).collect()
}

impl<'r, S: Scope, O: Observer<'r>> Walker<'r, '_, S, O> {
    /// The value of `expr`, if it is ready, or is any primitive on one or two operands that are.
    #[inline(always)]
    pub(super) fn at_once(&mut self, expr: &Expr) -> Result<Option<Value>> {
        match expr.kind {
            Kind::Primitive(operator) if !O::IS_WATCHING && !self.runtime.heap.is_due() => {
                self.primitive_at_once(expr, operator).map_err(|error| error.at(expr.span))
            }
            _ => Ok(self.ready(expr)),
        }
    }

    #[inline(never)]
    fn primitive_at_once(&mut self, expr: &Expr, operator: Operator) -> Result<Option<Value>> {
        let inline = self.plan.inlines[expr.id.index()];
        match *expr.children {
            [only] if let Some(only) = self.ready(only) => inline.run(&mut self.runtime, operator, &[only]).map(Some),
            [left, right]
                if let Some(left) = self.ready(left)
                    && let Some(right) = self.ready(right) =>
            {
                inline.run(&mut self.runtime, operator, &[left, right]).map(Some)
            }
            _ => Ok(None),
        }
    }

    /// The value of a literal, a name or a simple expression, if nothing has to be forced for it.
    /// Trying has no effect, and leaves errors to `evaluate`.
    #[inline(always)]
    pub(super) fn ready(&mut self, expr: &Expr) -> Option<Value> {
        match expr.kind {
            _ if O::IS_WATCHING => None,
            Kind::Constant(constant) => Some(self.plan.image.constant(constant)),
            Kind::Local(_) | Kind::Global(_) => {
                let bound = self.scope.read(&mut self.runtime, self.environment, expr).ok()?;
                if bound.is(Tag::Thunk) { remembered(&self.runtime.heap, bound) } else { Some(bound) }
            }
            _ if self.plan.is_simple[expr.id.index()] => self.simple(expr),
            _ => None,
        }
    }

    #[inline(never)]
    fn simple(&mut self, expr: &Expr) -> Option<Value> {
        let (inline, first) = (self.plan.inlines[expr.id.index()], self.ready(expr.children.first()?)?);
        match (expr.kind, expr.children) {
            (Kind::Field(name), _) => self.runtime.field(first, name).ok(),
            (_, [_]) => inline.common_case(&mut self.runtime, &[first]),
            (_, [_, right]) => {
                let right = self.ready(right)?;
                inline.common_case(&mut self.runtime, &[first, right])
            }
            _ => None,
        }
    }
}
