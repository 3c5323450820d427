//! The rule of each kind of node, in two halves: the search for a part to reduce, and what is done with its value.

use super::code::{Rule, SiteId};
use super::objects::{assign, closure, fetch, suspend};
use super::observer::{Observer, Reduction};
use super::reducer::{Reducer, Waiting, Wanted};
use super::store::Store;
use crate::runtime::{Tag, Value, primitive};
use crate::syntax::{Logic, Order, Result};

impl<S: Store, O: Observer> Reducer<'_, S, O> {
    #[inline(never)]
    pub(super) fn begin(&mut self, node: Value) -> Result<Value> {
        let site = self.site_of(node);
        match self.code[site].rule {
            Rule::Global(global) => self.runtime.global(global).and_then(|value| self.reduced(Reduction::Plain, value)),
            Rule::Fetch(variable) => fetch(&self.runtime, variable, node).and_then(|content| self.read(site, content)),
            Rule::Demand => self.demand(site, self.child(node, 0)),
            Rule::Function(_) => Ok(closure(&mut self.runtime.heap, node)),
            Rule::Call => {
                let (call, callee) = (self.open(site, node, Wanted::Callee), self.child(node, 0));
                match self.at_once(callee)? {
                    Some(callee) => self.call(call, callee),
                    None => self.wait(call, callee),
                }
            }
            Rule::If => match self.at_once(self.child(node, 0))? {
                Some(test) => self.branch(node, test),
                None => self.wait_for_first(site, node, Wanted::Test),
            },
            Rule::And | Rule::Or if self.code.strategy.logic() == Logic::Short => {
                self.wait_for_first(site, node, Wanted::Alternative)
            }
            Rule::Sequence => self.wait_for_first(site, node, Wanted::Statement),
            Rule::Let(scope) => {
                let binding = self.open(site, node, Wanted::Initialiser);
                self.initialisers(binding, scope)
            }
            Rule::Recursive(scope) => self.bind_recursively(site, node, scope),
            Rule::Delay => {
                let term = self.child(node, 0);
                Ok(suspend(&mut self.runtime.heap, Tag::Promise, term))
            }
            Rule::While => {
                let repetition = self.open(site, node, Wanted::LoopTest);
                self.test_loop(repetition)
            }
            Rule::Continue => self.continue_loop(),
            Rule::NdAnd => {
                self.runtime.begin_choice();
                self.wait_for_first(site, node, Wanted::Choice)
            }
            Rule::Bundle => Ok(self.bundle(node)),
            Rule::Stages => {
                let stages = self.open(site, node, Wanted::Stage);
                self.stage(stages)
            }
            Rule::Stage(_) => unreachable!("a stage is entered by its run"),
            Rule::Apply
            | Rule::Primitive(_)
            | Rule::Record(_)
            | Rule::Field(_)
            | Rule::And
            | Rule::Or
            | Rule::AssignLocal
            | Rule::AssignGlobal(_)
            | Rule::Define(_)
            | Rule::Force
            | Rule::Break => {
                let strict = self.open(site, node, Wanted::Operand);
                self.operands(strict)
            }
        }
    }

    #[inline(never)]
    pub(super) fn resume(&mut self, waiting: Waiting, value: Value) -> Result<Value> {
        let next = Waiting { turn: waiting.turn + 1, ..waiting };
        match waiting.wanted {
            Wanted::Operand => {
                self.values.push(value);
                self.operands(next)
            }
            Wanted::Callee => self.call(waiting, value),
            Wanted::Argument => {
                self.values.push(value);
                self.arguments(next)
            }
            Wanted::Initialiser => {
                self.values.push(value);
                self.initialisers(next, self.scope_at(waiting.site))
            }
            Wanted::Test => {
                let node = self.values.pop();
                self.branch(node, value)
            }
            Wanted::Alternative => {
                let test = Reduction::Test(self.runtime.is_true(value));
                if self.decides(waiting, value) { self.close(waiting, test, value) } else { self.in_turn(next, test) }
            }
            Wanted::Statement => self.in_turn(next, Reduction::Plain),
            Wanted::Forced => self.remember(value),
            Wanted::LoopTest => self.after_loop_test(waiting, value),
            Wanted::LoopBody => self.repeat_loop(waiting),
            Wanted::Choice => self.continue_choice(waiting, Ok(value)),
            Wanted::Stage => {
                self.values.extend(self.runtime.heap.fields(value));
                self.stage(next)
            }
            Wanted::Left | Wanted::Right | Wanted::Part => unreachable!("a short cut goes on as it began"),
        }
    }

    #[inline(always)]
    fn wait_for_first(&mut self, site: SiteId, node: Value, wanted: Wanted) -> Result<Value> {
        let waiting = self.open(site, node, wanted);
        self.wait(waiting, self.child(node, 0))
    }

    /// DoIfTrue and DoIfFalse.
    #[inline(always)]
    pub(super) fn branch(&mut self, node: Value, test: Value) -> Result<Value> {
        let truth = self.runtime.is_true(test);
        self.reduced(Reduction::Test(truth), self.child(node, if truth { 1 } else { 2 }))
    }

    /// Whether `value` ends an `and` or an `or`.
    #[inline(always)]
    fn decides(&self, logic: Waiting, value: Value) -> bool {
        self.runtime.is_true(value) == matches!(self.code[logic.site].rule, Rule::Or)
    }

    /// DoSeq, DoAndTrue and DoOrFalse drop a part and go on to the next. Nothing waits for the last.
    #[inline(always)]
    fn in_turn(&mut self, waiting: Waiting, reduction: Reduction) -> Result<Value> {
        let node = self.node(waiting);
        let part = self.child(node, waiting.turn as usize);
        if waiting.turn as usize + 1 == self.runtime.heap.field_count(node) {
            return self.close(waiting, reduction, part);
        }
        self.observer.reduce(reduction, self.waiting.len());
        self.wait(waiting, part)
    }

    /// The order in which a waiting node's parts are evaluated.
    #[inline(always)]
    pub(super) fn order_at(&self, site: SiteId) -> Order {
        match self.code.strategy.order() {
            Order::RightToLeft if !matches!(self.code[site].rule, Rule::Apply | Rule::Record(_)) => Order::RightToLeft,
            _ => Order::LeftToRight,
        }
    }

    /// Evaluates the remaining children of a strict node onto the stack, and reduces it.
    #[inline(always)]
    fn operands(&mut self, strict: Waiting) -> Result<Value> {
        let (site, node, order) = (&self.code[strict.site], self.node(strict), self.order_at(strict.site));
        let first = strict.base as usize + 1;
        for turn in strict.turn..site.count {
            if turn == 1 && order == Order::LeftToRight {
                self.refuse_function_early(strict.site, self.values.values()[first])?;
            }
            let operand = self.child(node, order.position(turn as usize, site.count as usize));
            match self.at_once(operand)? {
                Some(value) => self.values.push(value),
                None => return self.wait_after_parts(strict, turn, operand),
            }
        }
        self.put_in_source_order(order, first);
        let Rule::Primitive(operator) = site.rule else { return self.reduce_strict(strict, node) };
        let value = self.runtime.run_primitive(operator, &self.values.values()[first..])?;
        self.close(strict, Reduction::Plain, value)
    }

    /// TypeErrorEquality1: `===` does not wait for its right operand to refuse a function.
    #[inline(always)]
    pub(super) fn refuse_function_early(&mut self, site: SiteId, left: Value) -> Result<()> {
        if left.is(Tag::Closure)
            && let Rule::Primitive(operator) = self.code[site].rule
            && primitive::get(operator).refuses_function_early()
        {
            self.runtime.run_primitive(operator, &[left, left])?;
        }
        Ok(())
    }

    /// Finishes a strict node other than a primitive.
    fn reduce_strict(&mut self, strict: Waiting, node: Value) -> Result<Value> {
        let operands = &self.values.values()[strict.base as usize + 1..];
        let value = match self.code[strict.site].rule {
            Rule::Apply => return self.apply_to_list(strict),
            Rule::Break => return self.break_loop(operands[0]),
            Rule::Force if operands[0].is(Tag::Promise) => return self.force_promise(strict, operands[0]),
            Rule::Force => operands[0],
            Rule::Record(shape) => {
                // An object of values is a value already, so making it is no reduction.
                let record = self.runtime.heap.object(Tag::Record, shape.0, operands);
                self.values.truncate(strict.base as usize);
                return Ok(record);
            }
            Rule::Field(name) => self.runtime.field(operands[0], name)?,
            rule @ (Rule::And | Rule::Or) => {
                let value = self.runtime.first_deciding(operands, matches!(rule, Rule::Or));
                return self.close(strict, Reduction::Test(self.runtime.is_true(operands[0])), value);
            }
            rule @ (Rule::AssignLocal | Rule::AssignGlobal(_)) => assign(&mut self.runtime, rule, node, operands[0])?,
            Rule::Define(global) => {
                self.runtime.define_global(global, operands[0]);
                Value::UNSPECIFIED
            }
            _ => unreachable!("only strict nodes have operands"),
        };
        self.close(strict, Reduction::Plain, value)
    }

    /// Waits for the `turn`-th part. Those just put on the stack count towards the next look at its height.
    #[inline(always)]
    pub(super) fn wait_after_parts(&mut self, waiting: Waiting, turn: u32, part: Value) -> Result<Value> {
        self.patience -= (turn - waiting.turn) as isize;
        self.wait(Waiting { turn, ..waiting }, part)
    }

    /// Arranges the values from `first` up, which were computed in `order`.
    #[inline(always)]
    pub(super) fn put_in_source_order(&mut self, order: Order, first: usize) {
        if order == Order::RightToLeft {
            self.values.values_from(first).reverse();
        }
    }
}
