//! The common cases of the commonest primitives, which the machines that walk trees do without a call.

use super::{Arithmetic, Comparison, Intrinsic};
use crate::runtime::{Runtime, Tag, Value};
use crate::syntax::{Operator, Result};

/// The [`Intrinsic`]s that are done in line, flattened so that one jump chooses among them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Inline {
    None,
    Add,
    Subtract,
    Multiply,
    Remainder,
    Less,
    LessOrEqual,
    Equal,
    GreaterOrEqual,
    Greater,
    Cons,
    Identical,
    Car,
    Cdr,
    IsEmptyList,
    Not,
}

impl Inline {
    /// JavaScripty has no exact integers, so its operators share the cases of Scheme's.
    pub(crate) fn of(intrinsic: Intrinsic) -> Inline {
        match intrinsic {
            Intrinsic::Arithmetic(operation) | Intrinsic::FloatArithmetic(operation) => match operation {
                Arithmetic::Add => Inline::Add,
                Arithmetic::Subtract => Inline::Subtract,
                Arithmetic::Multiply => Inline::Multiply,
                Arithmetic::Remainder => Inline::Remainder,
                _ => Inline::None,
            },
            Intrinsic::Comparison(comparison) | Intrinsic::FloatComparison(comparison) => match comparison {
                Comparison::Less => Inline::Less,
                Comparison::LessOrEqual => Inline::LessOrEqual,
                Comparison::Equal => Inline::Equal,
                Comparison::GreaterOrEqual => Inline::GreaterOrEqual,
                Comparison::Greater => Inline::Greater,
            },
            Intrinsic::StrictEqual => Inline::Equal,
            Intrinsic::Cons => Inline::Cons,
            Intrinsic::Identical => Inline::Identical,
            Intrinsic::PairPath("a") => Inline::Car,
            Intrinsic::PairPath("d") => Inline::Cdr,
            Intrinsic::IsEmptyList => Inline::IsEmptyList,
            Intrinsic::Not => Inline::Not,
            _ => Inline::None,
        }
    }

    /// Runs the primitive, unless its operands are the common case.
    #[inline(always)]
    pub(crate) fn run(self, runtime: &mut Runtime, operator: Operator, operands: &[Value]) -> Result<Value> {
        self.common_case(runtime, operands).map_or_else(|| runtime.run_primitive(operator, operands), Ok)
    }

    /// The result, if the operands are the common case. It has no effect that a program could see.
    #[inline(always)]
    pub(crate) fn common_case(self, runtime: &mut Runtime, operands: &[Value]) -> Option<Value> {
        match *operands {
            [only] => self.on_one(runtime, only),
            [left, right] => self.on_two(runtime, left, right),
            _ => None,
        }
    }

    #[inline(always)]
    fn on_one(self, runtime: &Runtime, only: Value) -> Option<Value> {
        match self {
            Inline::Car if only.is(Tag::Pair) => Some(runtime.heap.car(only)),
            Inline::Cdr if only.is(Tag::Pair) => Some(runtime.heap.cdr(only)),
            Inline::IsEmptyList => Some(Value::boolean(only == Value::EMPTY_LIST)),
            Inline::Not => Some(Value::boolean(!runtime.is_true(only))),
            _ => None,
        }
    }

    #[inline(always)]
    fn on_two(self, runtime: &mut Runtime, left: Value, right: Value) -> Option<Value> {
        macro_rules! on_numbers {
            ($exact:expr, $inexact:expr) => {
                match (left.as_small_integer(), right.as_small_integer()) {
                    (Some(left), Some(right)) => $exact(left, right),
                    _ => $inexact(left.as_float()?, right.as_float()?),
                }
            };
        }
        macro_rules! arithmetic {
            ($checked:ident, $operator:tt) => {
                on_numbers!(
                    |left: i64, right| left.$checked(right).and_then(Value::small_integer),
                    |left, right| Some(Value::float(left $operator right))
                )
            };
        }
        macro_rules! comparison {
            ($operator:tt) => {
                on_numbers!(|left, right| Some(left $operator right), |left, right| Some(left $operator right))
                    .map(Value::boolean)
            };
        }
        match self {
            Inline::Add => arithmetic!(checked_add, +),
            Inline::Subtract => arithmetic!(checked_sub, -),
            Inline::Multiply => arithmetic!(checked_mul, *),
            Inline::Remainder => Value::small_integer(left.as_small_integer()?.checked_rem(right.as_small_integer()?)?),
            Inline::Less => comparison!(<),
            Inline::LessOrEqual => comparison!(<=),
            Inline::Equal => comparison!(==),
            Inline::GreaterOrEqual => comparison!(>=),
            Inline::Greater => comparison!(>),
            Inline::Cons => Some(runtime.heap.pair(left, right)),
            Inline::Identical => Some(Value::boolean(left == right)),
            _ => None,
        }
    }
}
