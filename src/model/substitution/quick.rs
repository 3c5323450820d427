//! The loop of a machine that is not observed. It takes each node's [`Shortcut`], and otherwise makes the usual move.

use seq_macro::seq;

use super::code::{FUNCTION, Rule, ScopeId, SiteId, is_value};
use super::observer::Unobserved;
use super::reducer::{Reducer, Waiting, Wanted};
use super::shortcut::Shortcut;
use super::simple::{GLOBAL, global, simplify};
use super::store::Store;
use crate::runtime::{Tag, Value};
use crate::syntax::Result;

seq!(SIZE in 1..=8 { #(const DIRECT_CALL~SIZE: Shortcut = Shortcut::direct_call(SIZE);)* });

impl<S: Store> Reducer<'_, S, Unobserved> {
    pub(super) fn reduce_quickly(&mut self, mut focus: Value) -> Result<Value> {
        loop {
            if self.must_pause() {
                focus = self.pause(focus)?;
            }
            // Each arm leaves the loop by itself, which spares the others a test.
            macro_rules! next {
                ($move:expr) => {
                    $move.map_err(|error| self.blame(error, self.site_of(focus)))?
                };
            }
            focus = seq!(SIZE in 1..=8 {
                match Shortcut::of(focus) {
                    Shortcut::BRANCH => next!(self.branch_directly(focus)),
                    Shortcut::AND => next!(self.pass_over(focus, Some(false))),
                    Shortcut::OR => next!(self.pass_over(focus, Some(true))),
                    Shortcut::SEQUENCE => next!(self.pass_over(focus, None)),
                    Shortcut::OPERATION => next!(self.left_operand(focus)),
                    Shortcut::CALL => next!(self.begin_call(focus)),
                    Shortcut::LET => next!(self.begin_let(focus)),
                    Shortcut::DIRECT_LET => next!(self.bind_directly(focus)),
                    #(DIRECT_CALL~SIZE => next!(self.call_directly::<SIZE>(focus)),)*
                    Shortcut::NONE => next!(self.begin(focus)),
                    _ => {
                        let value = next!(self.simplify(focus));
                        let Some(waiting) = self.waiting.pop() else { return Ok(value) };
                        self.resume_quickly(waiting, value).map_err(|error| self.blame(error, waiting.site))?
                    }
                }
            });
        }
    }

    #[inline(always)]
    fn resume_quickly(&mut self, waiting: Waiting, value: Value) -> Result<Value> {
        match waiting.wanted {
            Wanted::Left => {
                let right = self.values.pop();
                self.right_operand(waiting.site, value, right)
            }
            Wanted::Right => {
                let left = self.values.pop();
                self.operate(waiting.site, left, value)
            }
            Wanted::Test => {
                let node = self.values.pop();
                self.branch(node, value)
            }
            Wanted::Part => {
                self.values.push(value);
                self.gather(Waiting { turn: waiting.turn + 1, ..waiting }, self.node(waiting))
            }
            _ => self.resume(waiting, value),
        }
    }

    #[inline(always)]
    fn simplify(&mut self, term: Value) -> Result<Value> {
        simplify(&mut self.runtime, self.code, term)
    }

    /// Nearly every callee is a value already, or a global.
    #[inline(always)]
    fn callee(&mut self, term: Value) -> Result<Value> {
        if Shortcut::of(term) == GLOBAL { global(&mut self.runtime, self.code, term) } else { self.simplify(term) }
    }

    #[inline(always)]
    fn branch_directly(&mut self, node: Value) -> Result<Value> {
        let [test, consequent, alternative] = self.runtime.heap.first_fields(node);
        match self.simplify(test)? {
            Value::TRUE => Ok(consequent),
            Value::FALSE => Ok(alternative),
            test => {
                let branch = self.open(self.site_of(node), node, Wanted::Test);
                self.wait(branch, test)
            }
        }
    }

    /// Passes over the simple parts of a sequence, or of an `and` or `or` up to one whose truth `stops_at`.
    #[inline(always)]
    fn pass_over(&mut self, node: Value, stops_at: Option<bool>) -> Result<Value> {
        let last = self.runtime.heap.field_count(node) - 1;
        for turn in 0..last {
            let part = self.simplify(self.child(node, turn))?;
            if !is_value(part) {
                let wanted = if stops_at.is_some() { Wanted::Alternative } else { Wanted::Statement };
                let waiting = self.open(self.site_of(node), node, wanted);
                return self.wait(Waiting { turn: turn as u32, ..waiting }, part);
            }
            if stops_at.is_some_and(|truth| self.runtime.is_true(part) == truth) {
                return Ok(part);
            }
        }
        Ok(self.child(node, last))
    }

    #[inline(always)]
    fn call_directly<const SIZE: usize>(&mut self, node: Value) -> Result<Value> {
        let callee = self.callee(self.child(node, 0))?;
        if let Some((scope, first_bound, body)) = self.plain_callee(callee, SIZE) {
            let mut parts = [callee; SIZE];
            for (position, part) in (1..).zip(&mut parts[1..]) {
                *part = self.simplify(self.child(node, position))?;
            }
            self.runtime.run.meter.call()?;
            return self.store.instantiate(&mut self.runtime, self.code, scope, body, &parts[first_bound..]);
        }
        self.wait_for_callee(node, callee)
    }

    /// For a closure that takes the parts of a call as they are: its scope, the first part that it binds, and its body.
    #[inline(always)]
    fn plain_callee(&self, callee: Value, part_count: usize) -> Option<(ScopeId, usize, Value)> {
        let heap = &self.runtime.heap;
        let (label, function) = callee.is(Tag::Closure).then(|| heap.label_and_field(callee, FUNCTION))?;
        let entry = self.code[SiteId(label)].entry;
        (usize::from(entry.part_count) == part_count)
            .then(|| (entry.scope, usize::from(!entry.binds_own_name), heap.field(function, 0)))
    }

    fn wait_for_callee(&mut self, node: Value, callee: Value) -> Result<Value> {
        let call = self.open(self.site_of(node), node, Wanted::Callee);
        self.wait(call, callee)
    }

    #[inline(always)]
    fn bind_directly(&mut self, node: Value) -> Result<Value> {
        let (scope, [value, body]) = (self.scope_at(self.site_of(node)), self.runtime.heap.first_fields(node));
        let value = self.simplify(value)?;
        self.store.instantiate(&mut self.runtime, self.code, scope, body, &[value])
    }

    #[inline(always)]
    fn begin_call(&mut self, node: Value) -> Result<Value> {
        let callee = self.callee(self.child(node, 0))?;
        if !callee.is_function() {
            return self.wait_for_callee(node, callee);
        }
        let call = self.open(self.site_of(node), node, Wanted::Part);
        self.values.push(callee);
        self.gather(Waiting { turn: 1, ..call }, node)
    }

    #[inline(always)]
    fn begin_let(&mut self, node: Value) -> Result<Value> {
        let binding = self.open(self.site_of(node), node, Wanted::Part);
        self.gather(binding, node)
    }

    /// Evaluates the remaining arguments of a call or values of a `let` onto the stack, and substitutes them.
    #[inline(always)]
    fn gather(&mut self, waiting: Waiting, node: Value) -> Result<Value> {
        let site = &self.code[waiting.site];
        let count = site.count - u32::from(matches!(site.rule, Rule::Let(_)));
        for turn in waiting.turn..count {
            let part = self.simplify(self.child(node, turn as usize))?;
            if !is_value(part) {
                return self.wait(Waiting { turn, ..waiting }, part);
            }
            self.values.push(part);
        }
        let first = waiting.base as usize + 1;
        let (scope, first_bound, body) = match site.rule {
            Rule::Let(scope) => (scope, 0, self.child(node, count as usize)),
            _ if let Some(callee) = self.plain_callee(self.values.values()[first], count as usize) => {
                self.runtime.run.meter.call().map(|()| callee)?
            }
            _ => return self.apply(waiting),
        };
        let body = self.instantiate(scope, body, first + first_bound);
        self.values.truncate(waiting.base as usize);
        body
    }

    /// An operation keeps only its other operand on the stack, in place of its node.
    #[inline(always)]
    fn left_operand(&mut self, node: Value) -> Result<Value> {
        let (site, [left, right]) = (self.site_of(node), self.runtime.heap.first_fields(node));
        let left = self.simplify(left)?;
        if is_value(left) {
            return self.right_operand(site, left, right);
        }
        let operation = self.open(site, right, Wanted::Left);
        self.wait(operation, left)
    }

    #[inline(always)]
    fn right_operand(&mut self, site: SiteId, left: Value, right: Value) -> Result<Value> {
        self.refuse_function_early(site, left)?;
        let right = self.simplify(right)?;
        if is_value(right) {
            return self.operate(site, left, right);
        }
        let operation = self.open(site, left, Wanted::Right);
        self.wait(operation, right)
    }

    #[inline(always)]
    fn operate(&mut self, site: SiteId, left: Value, right: Value) -> Result<Value> {
        let site = &self.code[site];
        let Rule::Primitive(operator) = site.rule else { unreachable!("only a primitive has a left and a right") };
        site.inline.run_on_two(&mut self.runtime, operator, [left, right])
    }
}
