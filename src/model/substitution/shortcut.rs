//! Short cuts past the stack for small terms that call nothing, and past the table of primitives for their common
//! cases. They change no result, and an observed machine takes none of the first kind.

use super::code::{Rule, SiteId, is_value};
use super::observer::Observer;
use super::reducer::Reducer;
use super::store::Store;
use crate::runtime::primitive::{Arithmetic, Comparison, Intrinsic};
use crate::runtime::{Runtime, Tag, Value};
use crate::syntax::{Operator, Result};

/// The most nodes in a simple term, which bounds the depth of [`Reducer::simple`].
pub(super) const LARGEST_SIMPLE_TERM: u32 = 12;

impl<S: Store, O: Observer> Reducer<'_, S, O> {
    /// The value of `term`, if it needs no waiting.
    #[inline(always)]
    pub(super) fn at_once(&mut self, term: Value) -> Result<Option<Value>> {
        if is_value(term) {
            return Ok(Some(term));
        }
        if O::IS_WATCHING || !self.code[SiteId::of(&self.runtime.heap, term)].is_simple {
            return Ok(None);
        }
        self.simple(term).map(Some)
    }

    /// The value of a simple node.
    pub(super) fn simple(&mut self, node: Value) -> Result<Value> {
        let id = SiteId::of(&self.runtime.heap, node);
        self.reduce_simple(id, node).map_err(|error| self.blame(error, id))
    }

    #[inline(always)]
    fn reduce_simple(&mut self, id: SiteId, node: Value) -> Result<Value> {
        let site = &self.code[id];
        match site.rule {
            Rule::Primitive(operator) if site.count == 2 => {
                let left = self.simple_child(node, 0)?;
                self.refuse_function_early(site.rule, left)?;
                let right = self.simple_child(node, 1)?;
                site.inline.run(&mut self.runtime, operator, &[left, right])
            }
            Rule::Primitive(operator) => {
                let only = self.simple_child(node, 0)?;
                site.inline.run(&mut self.runtime, operator, &[only])
            }
            Rule::Global(global) => self.runtime.global(global),
            Rule::Field(name) => self.simple_child(node, 0).and_then(|record| self.runtime.field(record, name)),
            Rule::Fetch(variable) => self.fetch(variable, node),
            Rule::Function(_) => Ok(self.closure(id, node)),
            _ => unreachable!("no other node is simple"),
        }
    }

    #[inline(always)]
    fn simple_child(&mut self, node: Value, position: usize) -> Result<Value> {
        let child = self.child(node, position);
        if is_value(child) { Ok(child) } else { self.simple(child) }
    }
}

/// The [`Intrinsic`]s that this machine does in line, flattened so that one jump chooses among them.
#[derive(Clone, Copy)]
pub(super) enum Inline {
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
    pub(super) fn of(intrinsic: Intrinsic) -> Inline {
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
    pub(super) fn run(self, runtime: &mut Runtime, operator: Operator, operands: &[Value]) -> Result<Value> {
        let common = match *operands {
            [only] => self.on_one(runtime, only),
            [left, right] => self.on_two(runtime, left, right),
            _ => None,
        };
        common.map_or_else(|| runtime.run_primitive(operator, operands), Ok)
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
