//! Binding: calls, `let` and recursive groups substitute their arguments into a body, and go on with the result.

use super::code::{FUNCTION, STAMP, ScopeId, SiteId};
use super::objects::closure;
use super::observer::{Observer, Reduction};
use super::reducer::{Reducer, Waiting, Wanted};
use super::store::Store;
use crate::runtime::{Tag, Value};
use crate::syntax::{ExprId, Function, Kind, Pass, Result};

impl<'r, S: Store, O: Observer> Reducer<'r, S, O> {
    #[inline(always)]
    pub(super) fn call(&mut self, call: Waiting, callee: Value) -> Result<Value> {
        if !callee.is_function() && self.runtime.core.dialect.checks_callee_first() {
            return Err(self.runtime.not_a_function(callee));
        }
        self.values.push(callee);
        self.arguments(Waiting { wanted: Wanted::Argument, ..call })
    }

    /// Passes the remaining arguments onto the stack, above the callee. Then it calls.
    #[inline(always)]
    pub(super) fn arguments(&mut self, call: Waiting) -> Result<Value> {
        let (node, count, order) = (self.node(call), self.code[call.site].count - 1, self.code.strategy.order());
        for turn in call.turn..count {
            let position = order.position(turn as usize, count as usize);
            let pass = if self.code.is_all_by_value { Pass::Value } else { self.pass_of_argument(call, position) };
            let argument = self.child(node, 1 + position);
            if !self.pass(pass, argument)? {
                return self.wait_after_parts(call, turn, argument);
            }
        }
        self.put_in_source_order(order, call.base as usize + 2);
        self.apply(call)
    }

    fn pass_of_argument(&self, call: Waiting, position: usize) -> Pass {
        let callee = self.values.values()[call.base as usize + 1];
        if !callee.is(Tag::Closure) {
            return Pass::Value;
        }
        let site = self.site_of(callee);
        let scope = &self.code[self.scope_at(site)];
        match scope.passes.get(position + usize::from(scope.binds_own_name)) {
            Some(&pass) => pass,
            None if self.function_at(site).has_rest => Pass::Value,
            None => self.code.strategy.pass(),
        }
    }

    /// DoCall and DoCallRec. Nothing waits for the body, so tail calls take no room.
    pub(super) fn apply(&mut self, call: Waiting) -> Result<Value> {
        let first = call.base as usize + 2;
        let callee = self.values.values()[first - 1];
        if !callee.is(Tag::Closure) {
            let value = self.runtime.call_primitive(callee, &self.values.values()[first..])?;
            return self.close(call, Reduction::Plain, value);
        }
        let site = self.site_of(callee);
        let id = self.scope_at(site);
        let scope = &self.code[id];
        let first_bound = first - usize::from(scope.binds_own_name);
        if !scope.is_plain || self.values.len() - first_bound != scope.variables.len() {
            self.runtime.fit_arguments(self.function_at(site), &mut self.values, first)?;
            self.locate_assigned(id, first_bound);
        }
        self.runtime.run.meter.call()?;
        let body = self.instantiate(id, self.child(self.child(callee, FUNCTION), 0), first_bound)?;
        self.close(call, Reduction::Call, body)
    }

    /// Calls the first operand on the items of the second.
    pub(super) fn apply_to_list(&mut self, call: Waiting) -> Result<Value> {
        let arguments = self.runtime.spread(self.values.pop())?;
        self.values.extend(&arguments);
        self.apply(call)
    }

    /// Passes the remaining values of a `let` onto the stack. Then comes DoConst.
    pub(super) fn initialisers(&mut self, binding: Waiting, id: ScopeId) -> Result<Value> {
        let (node, scope, order) = (self.node(binding), &self.code[id], self.code.strategy.order());
        let (count, first) = (scope.passes.len(), binding.base as usize + 1);
        for turn in binding.turn..count as u32 {
            let position = order.position(turn as usize, count);
            let value = self.child(node, position);
            if !self.pass(scope.passes[position], value)? {
                return self.wait_after_parts(binding, turn, value);
            }
        }
        self.put_in_source_order(order, first);
        if !scope.is_plain {
            self.locate_assigned(id, first);
        }
        let body = self.instantiate(id, self.child(node, count), first)?;
        self.close(binding, Reduction::Plain, body)
    }

    /// Ties the knot: the closures are substituted into their own functions, and into the body.
    pub(super) fn bind_recursively(&mut self, site: SiteId, node: Value, id: ScopeId) -> Result<Value> {
        let (bundle, count, first) = (self.child(node, 0), self.code[id].variables.len(), self.values.len());
        for position in 0..count {
            let function = self.child(bundle, position);
            self.values.push(closure(&mut self.runtime.heap, function));
        }
        let bundle = self.instantiate(id, bundle, first)?;
        if O::IS_WATCHING {
            self.note_group(site, first);
        }
        for position in (0..count).rev() {
            self.runtime.heap.set_field_for_good(
                self.values.pop(),
                FUNCTION,
                self.runtime.heap.field(bundle, position),
            );
        }
        self.reduced(Reduction::Plain, self.child(bundle, count))
    }

    /// Stamps each closure from `first` up with all of them, so that it can be shown as one of its group.
    fn note_group(&mut self, site: SiteId, first: usize) {
        let members = &self.values.values()[first..];
        let group = self.runtime.heap.object(Tag::Vector, site.0, members);
        members.iter().for_each(|&member| self.runtime.heap.set_field_for_good(member, STAMP, group));
    }

    /// Substitutes into the next stage of a long run what it mentions of the declarations so far.
    pub(super) fn stage(&mut self, stages: Waiting) -> Result<Value> {
        let stage = self.child(self.node(stages), stages.turn as usize);
        let (id, first) = (self.scope_at(self.site_of(stage)), self.values.len());
        for &import in &self.code[id].imports {
            self.values.push(self.values.values()[(stages.base + 1 + import) as usize]);
        }
        let body = self.instantiate(id, self.child(stage, 0), first)?;
        self.values.truncate(first);
        if stages.turn + 1 == self.code[stages.site].count {
            return self.close(stages, Reduction::Plain, body);
        }
        self.wait(stages, body)
    }

    pub(super) fn bundle(&mut self, node: Value) -> Value {
        let first = self.values.len();
        self.values.extend(self.runtime.heap.fields(node));
        let bundle = self.runtime.heap.object(Tag::Vector, 0, &self.values.values()[first..]);
        self.values.truncate(first);
        bundle
    }

    /// `body` with the terms on the stack, from `first` up, in place of the variables of `scope`.
    #[inline(always)]
    pub(super) fn instantiate(&mut self, scope: ScopeId, body: Value, first: usize) -> Result<Value> {
        self.store.instantiate(&mut self.runtime, self.code, scope, body, &self.values.values()[first..])
    }

    /// An assigned variable stands for a new location, which holds its argument.
    fn locate_assigned(&mut self, scope: ScopeId, first: usize) {
        for (argument, &variable) in self.values.values_from(first).iter_mut().zip(&self.code[scope].variables) {
            if self.runtime.core[variable].is_assigned {
                *argument = self.runtime.heap.object(Tag::Location, variable.0, &[*argument]);
            }
        }
    }

    #[inline(always)]
    pub(super) fn scope_at(&self, site: SiteId) -> ScopeId {
        self.code[site].rule.scope().expect("the site of a binding form")
    }

    fn function_at(&self, site: SiteId) -> &'r Function<'r> {
        match self.runtime.core.expr(ExprId(site.0)).kind {
            Kind::Function(function) => function,
            _ => unreachable!("a closure is labelled with its function"),
        }
    }
}
