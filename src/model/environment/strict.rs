//! Expressions that evaluate all their operands first.

use super::observer::Observer;
use super::scope::Scope;
use super::shortcut::Shortcut;
use super::walker::Control::{self, Return};
use super::walker::{Walker, Wanted};
use crate::runtime::{Tag, Value, primitive};
use crate::syntax::{Expr, Kind, Order, Result};

impl<'r, S: Scope, O: Observer<'r>> Walker<'r, '_, S, O> {
    /// Evaluates the children of a strict expression onto the stack, from the `first`-th in its order, and reduces it.
    #[inline(always)]
    pub(super) fn operands(&mut self, expr: &'r Expr<'r>, first: usize) -> Result<Control<'r>> {
        let count = expr.children.len();
        let order = match expr.kind {
            Kind::Apply | Kind::Record(_) => Order::LeftToRight,
            _ => self.plan.strategy.order(),
        };
        for turn in first..count {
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

    /// Goes on with a primitive of two operands, left to right, once the first is known.
    #[inline(always)]
    pub(super) fn right_operand(&mut self, expr: &'r Expr<'r>, left: Value) -> Result<Control<'r>> {
        if left.is_function() && matches!(expr.kind, Kind::Primitive(it) if primitive::get(it).refuses_function_early())
        {
            self.operate(expr, left, left)?;
        }
        if let Some(right) = self.at_once(expr.children[1])? {
            return self.operate(expr, left, right).map(Return);
        }
        self.values.push(left);
        self.wait(expr, Wanted::Right, expr.children[1])
    }

    #[inline(always)]
    pub(super) fn operate(&mut self, expr: &Expr, left: Value, right: Value) -> Result<Value> {
        let Kind::Primitive(operator) = expr.kind else { unreachable!("only primitives have a left and a right") };
        match self.plan.shortcuts[expr.id.index()] {
            Shortcut::Operation(inline) => inline.run_on_two(&mut self.runtime, operator, [left, right]),
            _ => self.runtime.run_primitive(operator, &[left, right]),
        }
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
