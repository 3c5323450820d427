//! The steps that take a [`Shortcut`]. An observed machine takes none.

use super::call::remembered;
use super::observer::Observer;
use super::scope::Scope;
use super::shortcut::{Shortcut, Simple};
use super::walker::Control::{self, Return};
use super::walker::Walker;
use crate::model::bounds::WIDEST_DIRECT;
use crate::runtime::{Tag, Value};
use crate::syntax::{Expr, ExprId, Kind, Result};

impl<'r, S: Scope, O: Observer<'r>> Walker<'r, '_, S, O> {
    /// Goes from short cut to short cut, until there is a value or an expression that has none.
    #[inline(always)]
    pub(super) fn begin_quickly(&mut self, mut id: ExprId) -> Result<Control<'r>> {
        let (plan, core) = (self.plan, self.runtime.core);
        while !self.runtime.heap.is_due() {
            let next = match &plan.shortcuts[id.index()] {
                Shortcut::None | Shortcut::Operation(_) => break,
                Shortcut::Simple(simple) => return self.value_of(simple).map(Return),
                Shortcut::Branch { test, consequent, alternative } => self.runtime.run.meter.work(1).and_then(|()| {
                    let test = self.value_of(test)?;
                    Ok(Some(if self.runtime.is_true(test) { *consequent } else { *alternative }))
                }),
                Shortcut::Call { parts } => match parts.len() {
                    2 => self.call_directly::<2>(parts),
                    3 => self.call_directly::<3>(parts),
                    4 => self.call_directly::<4>(parts),
                    _ => self.call_directly::<WIDEST_DIRECT>(parts),
                },
                Shortcut::Let { variables, values, body } => {
                    self.values_of(values, &mut [Value::UNSPECIFIED; WIDEST_DIRECT]).and_then(|values| {
                        self.environment = self.scope.bind(&mut self.runtime, self.environment, variables, values)?;
                        Ok(Some(*body))
                    })
                }
            };
            match next.map_err(|error| error.at(core.expr(id).span))? {
                Some(next) => id = next,
                None => return self.arguments(core.expr(id), 0).map_err(|error| error.at(core.expr(id).span)),
            }
        }
        self.begin(core.expr(id))
    }

    /// Enters the callee and gives its body. For any but a plain call of a closure, it just pushes the callee.
    #[inline(always)]
    fn call_directly<const ROOM: usize>(&mut self, parts: &[Simple]) -> Result<Option<ExprId>> {
        let callee = self.value_of(&parts[0])?;
        if let Some((body, function)) = self.function_of(callee)
            && let first_bound = usize::from(!function.binds_own_name)
            && first_bound + function.binders.len() == parts.len()
            && !function.has_rest
        {
            let values = &mut [callee; ROOM][..parts.len()];
            self.values_of(&parts[1..], &mut values[1..])?;
            self.runtime.run.meter.call()?;
            let parent = self.scope.environment_of_call(&mut self.runtime.heap, callee, self.environment);
            // Apart, so that each knows how many values it copies.
            self.environment = if function.binds_own_name {
                self.scope.bind(&mut self.runtime, parent, function.binders, values)?
            } else {
                self.scope.bind(&mut self.runtime, parent, function.binders, &values[1..])?
            };
            return Ok(Some(body.id));
        }
        self.push_callee(callee).map(|()| None)
    }

    #[inline(always)]
    fn values_of<'v>(&mut self, simples: &[Simple], values: &'v mut [Value]) -> Result<&'v [Value]> {
        let values = &mut values[..simples.len()];
        for (value, simple) in values.iter_mut().zip(simples) {
            *value = self.value_of(simple)?;
        }
        Ok(values)
    }

    /// The value of `expr`, if it needs no waiting.
    #[inline(always)]
    pub(super) fn at_once(&mut self, expr: &Expr) -> Result<Option<Value>> {
        // A wide expression has to let the limits be checked between its parts.
        if const { O::IS_WATCHING } || self.runtime.heap.is_due() {
            return Ok(None);
        }
        match self.plan.simple(expr.id) {
            Some(simple) => self.value_of(simple).map(Some),
            None if self.plan.is_all_by_value => Ok(None),
            None => self.already_forced(expr).map_err(|error| error.at(expr.span)),
        }
    }

    /// The value of a name whose thunk has been forced, or of a primitive on one or two such names or literals.
    #[inline(never)]
    fn already_forced(&mut self, expr: &Expr) -> Result<Option<Value>> {
        match (expr.kind, expr.children) {
            (Kind::Primitive(operator), [only]) if let Some(only) = self.forced_leaf(only) => {
                self.runtime.run_primitive(operator, &[only]).map(Some)
            }
            (Kind::Primitive(_), [left, right])
                if let Some(left) = self.forced_leaf(left)
                    && let Some(right) = self.forced_leaf(right) =>
            {
                self.operate(expr, left, right).map(Some)
            }
            _ => Ok(self.forced_leaf(expr)),
        }
    }

    #[inline(always)]
    fn forced_leaf(&mut self, expr: &Expr) -> Option<Value> {
        match expr.kind {
            Kind::Constant(constant) => Some(self.plan.image.constant(constant)),
            Kind::Local(_) | Kind::Global(_) => {
                let bound = self.scope.read(&mut self.runtime, self.environment, expr).ok()?;
                if bound.is(Tag::Thunk) { remembered(&self.runtime.heap, bound) } else { Some(bound) }
            }
            _ => None,
        }
    }
}
