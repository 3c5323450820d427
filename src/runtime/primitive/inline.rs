//! The common cases of the commonest primitives, which the machines that walk trees do without a call.
//!
//! A machine compiles a small function for each entry of [`CASES`], in which only that case is left.

use seq_macro::seq;

use super::Arithmetic::{Add, Divide, Modulo, Multiply, Quotient, Remainder, Subtract};
use super::Comparison::{Equal, Greater, GreaterOrEqual, Less, LessOrEqual};
use super::Intrinsic::{self, *};
use super::numbers::{FLOATS, Numbers};
use crate::runtime::{Runtime, Tag, Value};
use crate::syntax::{Operator, Result};

/// Those of one operand, and then those of two.
#[rustfmt::skip]
pub(crate) const CASES: [Intrinsic; 40] = [
    PairPath("a"), PairPath("d"), PairPath("aa"), PairPath("ad"), PairPath("da"), PairPath("dd"), PairPath("add"),
    IsEmptyList, HasTag(Tag::Pair), HasTag(Tag::Symbol), Not, Sign(Equal), IsEven, IsOdd,

    Arithmetic(Add), Arithmetic(Subtract), Arithmetic(Multiply), Arithmetic(Divide),
    Arithmetic(Remainder), Arithmetic(Modulo), Arithmetic(Quotient),
    FloatArithmetic(Add), FloatArithmetic(Subtract), FloatArithmetic(Multiply), FloatArithmetic(Divide),
    FloatArithmetic(Remainder),
    Comparison(Less), Comparison(LessOrEqual), Comparison(Equal), Comparison(GreaterOrEqual), Comparison(Greater),
    FloatComparison(Less), FloatComparison(LessOrEqual), FloatComparison(GreaterOrEqual), FloatComparison(Greater),
    StrictEqual, StrictNotEqual, Identical, Cons, VectorRef,
];

pub(crate) const fn operand_count(case: usize) -> usize {
    if case < 14 { 1 } else { 2 }
}

/// The entry of [`CASES`] for a primitive, if it has one.
#[derive(Clone, Copy)]
pub(crate) struct Inline(pub(crate) Option<u8>);

impl Inline {
    pub(crate) fn of(operator: Operator, count: usize) -> Inline {
        let case = super::get(operator).intrinsic.and_then(|it| CASES.iter().position(|&case| case == it));
        Inline(case.filter(|&case| operand_count(case) == count).map(|case| case as u8))
    }

    /// Runs a primitive of two operands, unless they are its common case.
    #[inline(always)]
    pub(crate) fn run_on_two(
        self,
        runtime: &mut Runtime,
        operator: Operator,
        [left, right]: [Value; 2],
    ) -> Result<Value> {
        type Case = fn(&mut Runtime, Value, Value) -> Option<Value>;
        static FUNCTIONS: [Case; CASES.len()] = seq!(CASE in 0..40 { [#(common_case::<CASE>,)*] });
        let result = self.0.and_then(|case| FUNCTIONS[usize::from(case)](runtime, left, right));
        result.map_or_else(|| runtime.run_primitive(operator, &[left, right]), Ok)
    }
}

/// The result, if the operands are the common case of `CASES[CASE]`. It has no effect that a program could see.
/// A primitive of one operand ignores `second`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn common_case<const CASE: usize>(runtime: &mut Runtime, first: Value, second: Value) -> Option<Value> {
    let heap = &mut runtime.heap;
    let truth = match const { CASES[CASE] } {
        Arithmetic(operation) => return Numbers::<true>.operate(operation, first, second),
        FloatArithmetic(operation) => return FLOATS.operate(operation, first, second),
        Cons => return Some(heap.pair(first, second)),
        PairPath(letters) => {
            return letters.bytes().try_rfold(first, |pair, letter| {
                pair.is(Tag::Pair).then(|| if letter == b'a' { heap.car(pair) } else { heap.cdr(pair) })
            });
        }
        VectorRef if first.is(Tag::Vector) => {
            return heap.fields(first).get(usize::try_from(second.as_small_integer()?).ok()?).copied();
        }
        Comparison(comparison) => comparison.holds_of(Numbers::<true>.difference(first, second)? as i64),
        FloatComparison(comparison) => comparison.holds_of(FLOATS.difference(first, second)? as i64),
        Sign(comparison) => comparison.holds_of(first.as_small_integer()?),
        IsEven => first.as_small_integer()? % 2 == 0,
        IsOdd => first.as_small_integer()? % 2 != 0,
        StrictEqual => strictly_equal(first, second)?,
        StrictNotEqual => !strictly_equal(first, second)?,
        Identical => first == second,
        IsEmptyList => first == Value::EMPTY_LIST,
        HasTag(tag) => first.is(tag),
        Not => !runtime.is_true(first),
        _ => return None,
    };
    Some(Value::boolean(truth))
}

#[inline(always)]
fn strictly_equal(left: Value, right: Value) -> Option<bool> {
    match (left.as_float(), right.as_float()) {
        (Some(left), Some(right)) => Some(left == right),
        _ => left.is_told_by_bits_from(right).then_some(left == right),
    }
}
