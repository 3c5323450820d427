//! Binding: calls, `let` and recursive groups, and the three ways of passing an argument.

use super::observer::Observer;
use super::scope::Scope;
use super::walker::Control::{self, Evaluate, Return};
use super::walker::{Walker, Wanted};
use crate::runtime::{Heap, Tag, Value};
use crate::syntax::{Expr, ExprId, Function, Kind, Pass, Result, VariableId};

/// A thunk or a promise is `[result, what its scope keeps]`, labelled with the expression to evaluate.
const RESULT: usize = 0;
const KEPT: usize = 1;
/// In place of the result, in a thunk that is passed by name.
const NEVER_REMEMBERED: Value = Value::tagged(Tag::Mark, 0);

/// The expression of a thunk or a promise, and the environment that it has kept until its result is remembered.
pub(crate) fn suspended_parts(heap: &Heap, suspended: Value) -> (ExprId, Value) {
    (ExprId(heap.label(suspended)), heap.field(suspended, KEPT))
}

/// The result of a thunk or a promise that need not be evaluated again.
#[inline]
pub(crate) fn remembered(heap: &Heap, suspended: Value) -> Option<Value> {
    let result = heap.field(suspended, RESULT);
    (result != Value::UNASSIGNED && result != NEVER_REMEMBERED).then_some(result)
}

impl<'r, S: Scope, O: Observer<'r>> Walker<'r, '_, S, O> {
    #[inline(always)]
    pub(super) fn call(&mut self, expr: &'r Expr<'r>, callee: Value) -> Result<Control<'r>> {
        self.push_callee(callee)?;
        self.arguments(expr, 0)
    }

    #[inline(always)]
    pub(super) fn push_callee(&mut self, callee: Value) -> Result<()> {
        if !callee.is_function() && self.runtime.core.dialect.checks_callee_first() {
            return Err(self.runtime.not_a_function(callee));
        }
        self.values.push(callee);
        Ok(())
    }

    /// Passes a call's arguments onto the stack, above the callee, from the `first`-th in order. Then it calls.
    #[inline(always)]
    pub(super) fn arguments(&mut self, expr: &'r Expr<'r>, first: usize) -> Result<Control<'r>> {
        let (arguments, order) = (&expr.children[1..], self.plan.strategy.order());
        for turn in first..arguments.len() {
            let position = order.position(turn, arguments.len());
            let pass = if self.plan.is_all_by_value {
                Pass::Value
            } else {
                self.pass_of_argument(self.last_values(turn + 1)[0], position)
            };
            if !self.pass(pass, arguments[position])? {
                return self.wait(expr, Wanted::Argument { turn: turn as u32 }, arguments[position]);
            }
        }
        let base = self.put_in_source_order(order, arguments.len());
        self.apply(base - 1)
    }

    fn pass_of_argument(&self, callee: Value, position: usize) -> Pass {
        let Some((_, function)) = self.function_of(callee) else { return Pass::Value };
        match function.parameters().get(position) {
            Some(&parameter) => self.pass_of(parameter),
            None if function.has_rest => Pass::Value,
            None => self.plan.strategy.pass(),
        }
    }

    #[inline]
    fn pass_of(&self, variable: VariableId) -> Pass {
        self.plan.strategy.resolve(self.runtime.core[variable].passing)
    }

    /// The body and the parameters of a closure.
    #[inline(always)]
    pub(super) fn function_of(&self, callee: Value) -> Option<(&'r Expr<'r>, &'r Function<'r>)> {
        if !callee.is(Tag::Closure) {
            return None;
        }
        let expr = self.runtime.core.expr(ExprId(self.runtime.heap.label(callee)));
        let Kind::Function(function) = expr.kind else { return None };
        Some((expr.children[0], function))
    }

    /// Calls the value at `base` on the values above it. Nothing waits for the body, so tail calls take no room.
    #[inline(always)]
    fn apply(&mut self, base: usize) -> Result<Control<'r>> {
        let callee = self.values.values()[base];
        let Some((body, function)) = self.function_of(callee) else {
            let value = self.runtime.call_primitive(callee, &self.values.values()[base + 1..])?;
            self.values.truncate(base);
            return Ok(Return(value));
        };
        let first_bound = base + usize::from(!function.binds_own_name);
        if function.has_rest || self.values.len() - first_bound != function.binders.len() {
            self.runtime.fit_arguments(function, &mut self.values, base + 1)?;
        }
        self.runtime.run.meter.call()?;
        let parent = self.scope.environment_of_call(&mut self.runtime.heap, callee, self.environment);
        self.extend(parent, function.binders, first_bound)?;
        self.values.truncate(base);
        Ok(Evaluate(body))
    }

    /// Calls the value at `base` on the items of the list above it.
    pub(super) fn apply_to_list(&mut self, base: usize) -> Result<Control<'r>> {
        let arguments = self.runtime.spread(self.values.pop())?;
        self.values.extend(&arguments);
        self.apply(base)
    }

    /// Passes the values of a `let` onto the stack, from the `first`-th in order. Then it binds them.
    pub(super) fn initialisers(&mut self, expr: &'r Expr<'r>, first: usize) -> Result<Control<'r>> {
        let (variables, order) = (expr.binders_over(expr.children.len() - 1), self.plan.strategy.order());
        for turn in first..variables.len() {
            let position = order.position(turn, variables.len());
            if !self.pass(self.pass_of(variables[position]), expr.children[position])? {
                return self.wait(expr, Wanted::Initialiser { turn: turn as u32 }, expr.children[position]);
            }
        }
        let base = self.put_in_source_order(order, variables.len());
        self.extend(self.environment, variables, base)?;
        self.values.truncate(base);
        Ok(Evaluate(expr.body()))
    }

    /// Continues in `parent`, extended with `variables` bound to the values from `base` up.
    #[inline(always)]
    fn extend(&mut self, parent: Value, variables: &[VariableId], base: usize) -> Result<()> {
        let values = &self.values.values()[base..];
        self.environment = self.scope.bind(&mut self.runtime, parent, variables, values)?;
        self.observer.extend(&mut self.runtime, parent, self.environment, variables, values);
        Ok(())
    }

    /// The functions are evaluated in the very environment that binds them.
    pub(super) fn bind_recursively(&mut self, expr: &'r Expr<'r>, variables: &[VariableId]) -> Result<Control<'r>> {
        let (parent, base) = (self.environment, self.values.len());
        variables.iter().for_each(|_| self.values.push(Value::UNASSIGNED));
        let functions = self.values.values_from(base);
        self.environment = self.scope.bind(&mut self.runtime, parent, variables, functions)?;
        for (position, &variable) in variables.iter().enumerate() {
            functions[position] = self.scope.close(&mut self.runtime.heap, expr.children[position], self.environment);
            self.scope.tie(&mut self.runtime.heap, self.environment, position, variable, functions[position]);
        }
        self.observer.extend(&mut self.runtime, parent, self.environment, variables, functions);
        self.values.truncate(base);
        Ok(Evaluate(expr.body()))
    }

    /// Pushes what a variable is bound to when `argument` is passed to it, unless that must be waited for.
    #[inline(always)]
    fn pass(&mut self, pass: Pass, argument: &Expr) -> Result<bool> {
        let passed = if pass == Pass::Value { self.at_once(argument)? } else { Some(self.put_off(pass, argument)?) };
        Ok(passed.map(|passed| self.values.push(passed)).is_some())
    }

    /// A thunk for `argument`. A literal needs none, and a variable that cannot change hands on what it has, so
    /// that passing it down a recursion builds no chain.
    fn put_off(&mut self, pass: Pass, argument: &Expr) -> Result<Value> {
        match argument.kind {
            Kind::Constant(constant) => return Ok(self.plan.image.constant(constant)),
            Kind::Local(variable) if self.scope.is_fixed(&mut self.runtime, self.environment, variable)? => {
                let bound = self.scope.read(&mut self.runtime, self.environment, argument)?;
                let is_by_name = bound.is(Tag::Thunk) && self.runtime.heap.field(bound, RESULT) == NEVER_REMEMBERED;
                if pass == Pass::Name || !is_by_name {
                    return Ok(bound);
                }
            }
            _ => {}
        }
        self.suspend(Tag::Thunk, pass, argument)
    }

    /// A thunk or a promise that will evaluate `body` in the present environment.
    pub(super) fn suspend(&mut self, tag: Tag, pass: Pass, body: &Expr) -> Result<Value> {
        let kept = if O::IS_WATCHING {
            self.environment
        } else {
            self.scope.keep(&mut self.runtime, self.environment, body)?
        };
        let result = if pass == Pass::Name { NEVER_REMEMBERED } else { Value::UNASSIGNED };
        Ok(self.runtime.heap.object(tag, body.id.0, &[result, kept]))
    }

    /// The value of a thunk or a promise, for `expr`.
    pub(super) fn force(&mut self, expr: &'r Expr<'r>, suspended: Value) -> Result<Control<'r>> {
        if let Some(value) = remembered(&self.runtime.heap, suspended) {
            return Ok(Return(value));
        }
        let heap = &mut self.runtime.heap;
        let body = self.runtime.core.expr(ExprId(heap.label(suspended)));
        self.environment = self.scope.reopen(heap, heap.field(suspended, KEPT));
        if heap.field(suspended, RESULT) == NEVER_REMEMBERED {
            return Ok(Evaluate(body));
        }
        self.values.push(suspended);
        self.wait(expr, Wanted::Forced, body)
    }

    /// Keeps the first result to arrive, and lets go of the environment so that a stream does not leak.
    pub(super) fn remember(&mut self, value: Value) -> Value {
        let suspended = self.values.pop();
        remembered(&self.runtime.heap, suspended).unwrap_or_else(|| {
            self.runtime.heap.set_field(suspended, RESULT, value);
            self.runtime.heap.set_field(suspended, KEPT, Value::UNSPECIFIED);
            value
        })
    }
}
