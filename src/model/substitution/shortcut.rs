//! Short cuts past the stack, for small terms that wait for nothing. An observed machine does not take them.

use super::code::{FUNCTION, Rule, ScopeId, Site, SiteId, is_value};
use super::observer::Observer;
use super::reducer::{Reducer, Wanted};
use super::store::Store;
use crate::runtime::{Tag, Value};
use crate::syntax::Result;

/// The most nodes in a simple term, which bounds the depth of [`Reducer::simple`].
pub(super) const LARGEST_SIMPLE_TERM: u32 = 16;
/// The most children of a direct call or `let`.
pub(super) const WIDEST_DIRECT_NODE: usize = 8;

impl<S: Store, O: Observer> Reducer<'_, S, O> {
    /// The value of `term`, if it needs no waiting.
    #[inline(always)]
    pub(super) fn at_once(&mut self, term: Value) -> Result<Option<Value>> {
        if is_value(term) {
            return Ok(Some(term));
        }
        let site = &self.code[SiteId::of(&self.runtime.heap, term)];
        if O::IS_WATCHING || !site.is_simple { Ok(None) } else { self.simple(site, term).map(Some) }
    }

    /// A call whose callee and arguments are all simple.
    #[inline(always)]
    pub(super) fn call_directly(&mut self, site: SiteId, count: usize, node: Value) -> Result<Value> {
        let callee = self.simple_child(node, 0)?;
        if callee.is(Tag::Closure) {
            let id = self.scope_at(SiteId::of(&self.runtime.heap, callee));
            let scope = &self.code[id];
            let first_bound = usize::from(!scope.binds_own_name);
            if scope.is_plain && first_bound + scope.variables.len() == count {
                let mut parts = [callee; WIDEST_DIRECT_NODE];
                for (position, part) in parts[..count].iter_mut().enumerate().skip(1) {
                    *part = self.simple_child(node, position)?;
                }
                self.runtime.run.meter.call()?;
                let body = self.child(self.child(callee, FUNCTION), 0);
                return self.store.instantiate(&mut self.runtime, self.code, id, body, &parts[first_bound..count]);
            }
        }
        let call = self.open(site, node, Wanted::Callee);
        self.wait(call, callee)
    }

    /// A `let` whose values are all simple, and whose variables are never assigned.
    pub(super) fn bind_directly(&mut self, scope: ScopeId, node: Value) -> Result<Value> {
        let (mut values, count) = ([Value::UNSPECIFIED; WIDEST_DIRECT_NODE], self.code[scope].variables.len());
        for (position, value) in values[..count].iter_mut().enumerate() {
            *value = self.simple_child(node, position)?;
        }
        let body = self.child(node, count);
        self.store.instantiate(&mut self.runtime, self.code, scope, body, &values[..count])
    }

    #[inline(always)]
    fn simple_child(&mut self, node: Value, position: usize) -> Result<Value> {
        let child = self.child(node, position);
        if is_value(child) { Ok(child) } else { self.simple(&self.code[SiteId::of(&self.runtime.heap, child)], child) }
    }

    /// The value of a simple node. A global that has one needs no more than a look.
    #[inline(always)]
    pub(super) fn simple(&mut self, site: &Site, node: Value) -> Result<Value> {
        let reduced = match site.rule {
            Rule::Global(global) => self.runtime.global(global),
            _ => self.reduce_simple(site, node),
        };
        reduced.map_err(|error| self.blame(error, SiteId::of(&self.runtime.heap, node)))
    }

    fn reduce_simple(&mut self, site: &Site, node: Value) -> Result<Value> {
        match site.rule {
            Rule::Primitive(operator) if site.count == 2 => {
                let left = self.simple_child(node, 0)?;
                self.refuse_function_early(site.rule, left)?;
                let right = self.simple_child(node, 1)?;
                site.inline.run(&mut self.runtime, operator, &[left, right])
            }
            Rule::Primitive(operator) if site.count == 1 => {
                let only = self.simple_child(node, 0)?;
                site.inline.run(&mut self.runtime, operator, &[only])
            }
            _ => self.reduce_other_simple(site, node),
        }
    }

    /// Apart from the commonest cases, so that those need few registers.
    #[inline(never)]
    fn reduce_other_simple(&mut self, site: &Site, node: Value) -> Result<Value> {
        match site.rule {
            Rule::Field(name) => self.simple_child(node, 0).and_then(|record| self.runtime.field(record, name)),
            Rule::Fetch(variable) => self.fetch(variable, node),
            Rule::Function(_) => Ok(self.closure(SiteId::of(&self.runtime.heap, node), node)),
            Rule::If => {
                let test = self.simple_child(node, 0)?;
                self.simple_child(node, if self.runtime.is_true(test) { 1 } else { 2 })
            }
            Rule::And | Rule::Or => {
                let last = site.count as usize - 1;
                for position in 0..last {
                    let value = self.simple_child(node, position)?;
                    if self.runtime.is_true(value) == matches!(site.rule, Rule::Or) {
                        return Ok(value);
                    }
                }
                self.simple_child(node, last)
            }
            rule => {
                let mut operands = [Value::UNSPECIFIED; WIDEST_DIRECT_NODE];
                let operands = &mut operands[..site.count as usize];
                for (position, operand) in operands.iter_mut().enumerate() {
                    *operand = self.simple_child(node, position)?;
                }
                match rule {
                    Rule::Primitive(operator) => self.runtime.run_primitive(operator, operands),
                    Rule::Record(shape) => Ok(self.runtime.heap.object(Tag::Record, shape.0, operands)),
                    _ => unreachable!("no other node is simple"),
                }
            }
        }
    }
}
