//! The rule of each kind of expression, in two halves: how it begins, and how it goes on with the value of a part.

use super::call::remembered;
use super::observer::Observer;
use super::scope::Scope;
use super::walker::Control::{self, Evaluate, Return};
use super::walker::{Waiting, Walker, Wanted};
use crate::runtime::{Tag, Value, primitive};
use crate::syntax::{Expr, Kind, Logic, Order, Pass, Result};

impl<'r, S: Scope, O: Observer<'r>> Walker<'r, '_, S, O> {
    #[inline(always)]
    pub(super) fn evaluate(&mut self, expr: &'r Expr<'r>) -> Result<Control<'r>> {
        match expr.kind {
            Kind::Constant(constant) => Ok(Return(self.plan.image.constant(constant))),
            Kind::Local(_) | Kind::Global(_) => {
                let bound = self.scope.read(&mut self.runtime, self.environment, expr)?;
                if bound.is(Tag::Thunk) { self.force(expr, bound) } else { Ok(Return(bound)) }
            }
            Kind::Function(_) => Ok(Return(self.scope.close(&mut self.runtime.heap, expr, self.environment))),
            Kind::Call => match self.leaf(expr.children[0]) {
                Some(callee) => self.call(expr, callee),
                None => self.wait(expr, Wanted::Callee, expr.children[0]),
            },
            Kind::If => match self.at_once(expr.children[0])? {
                Some(test) => self.branch(expr, test),
                None => self.wait(expr, Wanted::Test, expr.children[0]),
            },
            Kind::And | Kind::Or if self.plan.strategy.logic() == Logic::Short => {
                self.in_turn(expr, 0, Wanted::Alternative { turn: 0 })
            }
            Kind::Sequence => self.in_turn(expr, 0, Wanted::Statement { turn: 0 }),
            Kind::Let(_) => self.initialisers(expr, 0),
            Kind::Recursive(variables) => self.bind_recursively(expr, variables),
            Kind::Delay => self.suspend(Tag::Promise, Pass::Need, expr.body()).map(Return),
            Kind::While => self.test_loop(expr),
            Kind::Continue => self.continue_loop(),
            Kind::NdAnd => self.begin_choice(expr),
            Kind::Apply
            | Kind::Primitive(_)
            | Kind::Record(_)
            | Kind::Field(_)
            | Kind::And
            | Kind::Or
            | Kind::AssignLocal(_)
            | Kind::AssignGlobal(_)
            | Kind::Define(_)
            | Kind::Force
            | Kind::Break => self.operands(expr, 0),
        }
    }

    #[inline(always)]
    pub(super) fn resume(&mut self, Waiting { expr, wanted }: Waiting<'r>, value: Value) -> Result<Control<'r>> {
        match wanted {
            Wanted::Operand { turn } => {
                self.values.push(value);
                self.operands(expr, turn as usize + 1)
            }
            Wanted::Callee => self.call(expr, value),
            Wanted::Argument { turn } => {
                self.values.push(value);
                self.arguments(expr, turn as usize + 1)
            }
            Wanted::Initialiser { turn } => {
                self.values.push(value);
                self.initialisers(expr, turn as usize + 1)
            }
            Wanted::Test => self.branch(expr, value),
            Wanted::Alternative { .. } if self.runtime.is_true(value) == matches!(expr.kind, Kind::Or) => {
                Ok(Return(value))
            }
            Wanted::Alternative { turn } => self.in_turn(expr, turn + 1, Wanted::Alternative { turn: turn + 1 }),
            Wanted::Statement { turn } => self.in_turn(expr, turn + 1, Wanted::Statement { turn: turn + 1 }),
            Wanted::Forced => Ok(Return(self.remember(value))),
            Wanted::LoopTest { height } if self.runtime.is_true(value) => {
                self.wait(expr, Wanted::LoopBody { height }, expr.children[1])
            }
            Wanted::LoopTest { .. } => Ok(Evaluate(expr.children[2])),
            Wanted::LoopBody { .. } => self.test_loop(expr),
            Wanted::Choice { .. } => self.continue_choice(expr, Ok(value)),
        }
    }

    #[inline(always)]
    fn branch(&self, expr: &'r Expr<'r>, test: Value) -> Result<Control<'r>> {
        Ok(Evaluate(expr.children[if self.runtime.is_true(test) { 1 } else { 2 }]))
    }

    /// Evaluates the `turn`-th child. The last is in tail position: nothing waits for it.
    #[inline(always)]
    fn in_turn(&mut self, expr: &'r Expr<'r>, turn: u32, wanted: Wanted) -> Result<Control<'r>> {
        let child = expr.children[turn as usize];
        if turn as usize + 1 == expr.children.len() { Ok(Evaluate(child)) } else { self.wait(expr, wanted, child) }
    }

    /// Evaluates the children of a strict expression onto the stack, from the `first`-th in its order, and reduces it.
    #[inline(always)]
    fn operands(&mut self, expr: &'r Expr<'r>, first: usize) -> Result<Control<'r>> {
        let count = expr.children.len();
        let order = match expr.kind {
            Kind::Apply | Kind::Record(_) => Order::LeftToRight,
            _ => self.plan.strategy.order(),
        };
        for turn in first..count {
            if turn == 1 && order == Order::LeftToRight && self.last_values(1)[0].is_function() {
                self.refuse_function_early(expr)?;
            }
            let operand = expr.children[order.position(turn, count)];
            match self.at_once(operand)? {
                Some(value) => self.values.push(value),
                None => return self.wait(expr, Wanted::Operand { turn: turn as u32 }, operand),
            }
        }
        let base = self.put_in_source_order(order, count);
        if let Kind::Primitive(operator) = expr.kind {
            let value = self.runtime.run_primitive(operator, &self.values.values()[base..])?;
            self.values.truncate(base);
            return Ok(Return(value));
        }
        self.reduce(expr, base)
    }

    #[cold]
    fn refuse_function_early(&mut self, expr: &Expr) -> Result<()> {
        if let Kind::Primitive(operator) = expr.kind
            && primitive::get(operator).refuses_function_early()
        {
            let function = self.last_values(1)[0];
            self.runtime.run_primitive(operator, &[function, function])?;
        }
        Ok(())
    }

    /// Finishes a strict expression other than a primitive. Its operands are on the stack, from `base` up.
    fn reduce(&mut self, expr: &'r Expr<'r>, base: usize) -> Result<Control<'r>> {
        let operands = &self.values.values()[base..];
        let value = match expr.kind {
            Kind::Apply => return self.apply_to_list(base),
            Kind::Break => return self.break_loop(),
            Kind::Force if operands[0].is(Tag::Promise) => {
                let promise = self.values.pop();
                return self.force(expr, promise);
            }
            Kind::Force => operands[0],
            Kind::Record(shape) => self.runtime.heap.object(Tag::Record, shape.0, operands),
            Kind::Field(name) => self.runtime.field(operands[0], name)?,
            Kind::And => self.runtime.first_deciding(operands, false),
            Kind::Or => self.runtime.first_deciding(operands, true),
            Kind::AssignLocal(_) | Kind::AssignGlobal(_) => {
                self.scope.assign(&mut self.runtime, self.environment, expr, operands[0])?;
                Value::UNSPECIFIED
            }
            Kind::Define(global) => {
                self.runtime.define_global(global, operands[0]);
                Value::UNSPECIFIED
            }
            _ => unreachable!("only strict expressions are reduced"),
        };
        self.values.truncate(base);
        Ok(Return(value))
    }

    /// A short cut past the stacks, for a leaf or a primitive on one or two leaves.
    #[inline(always)]
    pub(super) fn at_once(&mut self, expr: &Expr) -> Result<Option<Value>> {
        let Kind::Primitive(operator) = expr.kind else { return Ok(self.leaf(expr)) };
        if self.runtime.heap.is_due() {
            return Ok(None);
        }
        let result = match *expr.children {
            [only] if let Some(only) = self.leaf(only) => self.runtime.run_primitive(operator, &[only]),
            [left, right]
                if let Some(left) = self.leaf(left)
                    && let Some(right) = self.leaf(right) =>
            {
                self.runtime.run_primitive(operator, &[left, right])
            }
            _ => return Ok(None),
        };
        result.map(Some).map_err(|error| error.at(expr.span))
    }

    /// The value of a literal, or of a name that has one ready. It has no effect, and leaves errors to `evaluate`.
    #[inline(always)]
    fn leaf(&mut self, expr: &Expr) -> Option<Value> {
        match expr.kind {
            _ if O::IS_WATCHING => None,
            Kind::Constant(constant) => Some(self.plan.image.constant(constant)),
            Kind::Local(_) | Kind::Global(_) => {
                let bound = self.scope.read(&mut self.runtime, self.environment, expr).ok()?;
                if bound.is(Tag::Thunk) { remembered(&self.runtime.heap, bound) } else { Some(bound) }
            }
            _ => None,
        }
    }

    #[inline(always)]
    pub(super) fn last_values(&self, count: usize) -> &[Value] {
        &self.values.values()[self.values.len() - count..]
    }

    /// Arranges the last `count` values, which were computed in `order`, and returns where they start.
    #[inline(always)]
    pub(super) fn put_in_source_order(&mut self, order: Order, count: usize) -> usize {
        let base = self.values.len() - count;
        if order == Order::RightToLeft {
            self.values.values_from(base).reverse();
        }
        base
    }
}
