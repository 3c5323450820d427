//! Simple expressions: a few primitives on literals and names, which wait for nothing and so need no stack.
//!
//! Each kind has a small function, as in the substitution machine, so that neither has the other at a disadvantage.

use seq_macro::seq;

use super::lexical::outer;
use super::observer::Observer;
use super::scope::Scope;
use super::shortcut::{Compound, Simple};
use super::walker::Walker;
use crate::model::bounds::WIDEST_DIRECT;
use crate::runtime::primitive::inline::{CASES, Inline, common_case, operand_count};
use crate::runtime::{Tag, Value};
use crate::syntax::{Expr, ExprId, Kind, Pass, Result};

type Evaluator<W> = fn(&mut W, &Compound) -> Result<Value>;

const FIRST_STRICT: usize = 6;
const FIRST_CASE: usize = FIRST_STRICT + 1 + WIDEST_DIRECT;

/// The evaluator for an expression with simple operands, if its kind has one. It is flat if they are all near.
pub(super) fn evaluator_of(expr: &Expr, is_flat: bool) -> Option<usize> {
    Some(match expr.kind {
        Kind::Function(_) | Kind::Delay => 0,
        Kind::Field(_) => 1,
        Kind::If => 2,
        Kind::And => 3,
        Kind::Or => 4,
        Kind::Sequence | Kind::AssignLocal(_) | Kind::AssignGlobal(_) => 5,
        Kind::Primitive(operator) if let Inline(Some(case)) = Inline::of(operator, expr.children.len()) => {
            FIRST_CASE + 2 * usize::from(case) + usize::from(is_flat)
        }
        Kind::Primitive(_) | Kind::Record(_) => FIRST_STRICT + expr.children.len(),
        _ => return None,
    })
}

impl<'r, S: Scope, O: Observer<'r>> Walker<'r, '_, S, O> {
    #[rustfmt::skip]
    const EVALUATORS: [Evaluator<Self>; FIRST_CASE + 2 * CASES.len()] = seq!(CASE in 0..40 { [
        Self::capture, Self::field, Self::choose, Self::logic::<false>, Self::logic::<true>, Self::effects,
        Self::strict::<0>, Self::strict::<1>, Self::strict::<2>, Self::strict::<3>, Self::strict::<4>,
        Self::strict::<5>, Self::strict::<6>, Self::strict::<7>, Self::strict::<8>,
        #(Self::primitive::<CASE, false>, Self::primitive::<CASE, true>,)*
    ] });

    #[inline(always)]
    pub(super) fn value_of(&mut self, simple: &Simple) -> Result<Value> {
        if let Simple::Compound(compound) = simple {
            return Self::EVALUATORS[compound.evaluator](self, compound);
        }
        self.near(simple).map_or_else(|| self.look_up(simple), Ok)
    }

    /// The value of a literal, or of a name whose place is known.
    #[inline(always)]
    fn near(&self, simple: &Simple) -> Option<Value> {
        let heap = &self.runtime.heap;
        match *simple {
            Simple::Local { links, field } => Some(heap.field(outer(heap, self.environment, links), field as usize)),
            Simple::Constant(value) => Some(value),
            _ => None,
        }
    }

    #[inline(never)]
    fn look_up(&mut self, name: &Simple) -> Result<Value> {
        match *name {
            Simple::Global(global, _) if let Some(value) = self.runtime.defined_global(global) => Ok(value),
            Simple::Global(_, name) | Simple::Name(name) => self.ask_scope(name),
            _ => unreachable!("only a name is looked up"),
        }
    }

    #[inline(never)]
    fn ask_scope(&mut self, name: ExprId) -> Result<Value> {
        self.at(name, |walker, name| walker.scope.read(&mut walker.runtime, walker.environment, name))
    }

    fn primitive<const CASE: usize, const IS_FLAT: bool>(&mut self, compound: &Compound) -> Result<Value> {
        let mut operand = |position: usize| match &compound.operands[position] {
            simple if IS_FLAT => Ok(self.near(simple).unwrap_or(Value::UNSPECIFIED)),
            simple => self.value_of(simple),
        };
        let first = operand(0)?;
        let is_refused = const { CASES[CASE].refuses_function_early() } && first.is(Tag::Closure);
        let second = if const { operand_count(CASE) == 1 } || is_refused { first } else { operand(1)? };
        common_case::<CASE>(&mut self.runtime, first, second).map_or_else(|| self.in_full(compound, first, second), Ok)
    }

    /// Runs a primitive on operands that are not its common case.
    #[cold]
    #[inline(never)]
    fn in_full(&mut self, compound: &Compound, first: Value, second: Value) -> Result<Value> {
        self.reduce_operands(compound, &[first, second][..compound.operands.len()])
    }

    /// A record, or a primitive with no common case.
    fn strict<const COUNT: usize>(&mut self, compound: &Compound) -> Result<Value> {
        let mut values = [Value::UNSPECIFIED; COUNT];
        for (value, operand) in values.iter_mut().zip(&compound.operands[..COUNT]) {
            *value = self.value_of(operand)?;
        }
        self.reduce_operands(compound, &values)
    }

    #[inline(always)]
    fn reduce_operands(&mut self, compound: &Compound, operands: &[Value]) -> Result<Value> {
        self.at(compound.expr, |walker, expr| match expr.kind {
            Kind::Primitive(operator) => walker.runtime.run_primitive(operator, operands),
            Kind::Record(shape) => Ok(walker.runtime.heap.object(Tag::Record, shape.0, operands)),
            _ => unreachable!("the evaluator follows from the kind"),
        })
    }

    /// A function or a promise.
    fn capture(&mut self, compound: &Compound) -> Result<Value> {
        self.at(compound.expr, |walker, expr| match expr.kind {
            Kind::Delay => walker.suspend(Tag::Promise, Pass::Need, expr.body()),
            _ => Ok(walker.scope.close(&mut walker.runtime.heap, expr, walker.environment)),
        })
    }

    fn field(&mut self, compound: &Compound) -> Result<Value> {
        let record = self.value_of(&compound.operands[0])?;
        self.at(compound.expr, |walker, expr| match expr.kind {
            Kind::Field(name) => walker.runtime.field(record, name),
            _ => unreachable!("the evaluator follows from the kind"),
        })
    }

    fn choose(&mut self, compound: &Compound) -> Result<Value> {
        let test = self.value_of(&compound.operands[0])?;
        self.value_of(&compound.operands[if self.runtime.is_true(test) { 1 } else { 2 }])
    }

    /// `or` stops at a true operand, and `and` at a false one.
    fn logic<const STOPS_AT: bool>(&mut self, compound: &Compound) -> Result<Value> {
        let mut value = Value::boolean(!STOPS_AT);
        for operand in &compound.operands {
            if self.runtime.is_true(value) == STOPS_AT {
                break;
            }
            value = self.value_of(operand)?;
        }
        Ok(value)
    }

    /// A sequence or an assignment.
    fn effects(&mut self, compound: &Compound) -> Result<Value> {
        let last = compound.operands.iter().try_fold(Value::UNSPECIFIED, |_, operand| self.value_of(operand))?;
        self.at(compound.expr, |walker, expr| match expr.kind {
            Kind::Sequence => Ok(last),
            _ => walker.scope.assign(&mut walker.runtime, walker.environment, expr, last).map(|()| Value::UNSPECIFIED),
        })
    }

    /// Reduces an expression, and blames it for an error.
    #[inline(always)]
    fn at(&mut self, expr: ExprId, reduce: impl FnOnce(&mut Self, &'r Expr<'r>) -> Result<Value>) -> Result<Value> {
        let expr = self.runtime.core.expr(expr);
        reduce(self, expr).map_err(|error| error.at(expr.span))
    }
}
