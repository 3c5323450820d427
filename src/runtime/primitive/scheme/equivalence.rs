//! `eq?`, `eqv?` and `equal?`, and the types that have no procedures of their own.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Call, Primitive, strings};
use crate::runtime::primitive::Intrinsic;
use crate::runtime::{Heap, Tag, Value};
use crate::syntax::{Dialect, Result};

pub(super) static PRIMITIVES: &[Primitive] = &[
    primitive!("eq?", 2, |call| Ok(call[0] == call[1])).known_as(Intrinsic::Identical),
    primitive!("eqv?", 2, |call| is_eqv(call, call[0], call[1])).known_as(Intrinsic::Equivalent),
    primitive!("equal?", 2, |call| is_equal(call, call[0], call[1])).known_as(Intrinsic::Equivalent),
    primitive!("not", 1, |call| Ok(call[0] == Value::FALSE)).known_as(Intrinsic::Not),
    primitive!("boolean?", 1, |call| Ok(call[0].is_boolean())),
    primitive!("procedure?", 1, |call| Ok(call[0].is_function())),
    primitive!("symbol?", 1, |call| Ok(call[0].is(Tag::Symbol))).known_as(Intrinsic::HasTag(Tag::Symbol)),
    primitive!("boolean=?", 2.., |call| all_same(call, "a boolean", Value::is_boolean)),
    primitive!("symbol=?", 2.., |call| all_same(call, "a symbol", |value| value.is(Tag::Symbol))),
];

fn all_same(call: &mut Call, wanted: &str, has_type: fn(Value) -> bool) -> Result<bool> {
    match call.operands.iter().find(|&&operand| !has_type(operand)) {
        Some(&operand) => Err(call.wrong_type(wanted, operand)),
        None => Ok(call.operands.iter().all(|&operand| operand == call[0])),
    }
}

#[inline]
pub(super) fn is_eqv(call: &mut Call, left: Value, right: Value) -> Result<bool> {
    let both = |tag| left.is(tag) && right.is(tag);
    if both(Tag::BigInteger) || both(Tag::Ratio) { is_same_number(call, left, right) } else { Ok(left == right) }
}

fn is_same_number(call: &mut Call, left: Value, right: Value) -> Result<bool> {
    if left.is(Tag::BigInteger) {
        return have_same_bits(call, left, right);
    }
    let heap = &call.runtime.heap;
    let [above, below] = [0, 1].map(|index| (heap.field(left, index), heap.field(right, index)));
    Ok(is_eqv(call, above.0, above.1)? && is_eqv(call, below.0, below.1)?)
}

fn have_same_bits(call: &mut Call, left: Value, right: Value) -> Result<bool> {
    let heap = &call.runtime.heap;
    call.runtime.run.meter.work(heap.raw_words(left).len()).map(|()| heap.raw_words(left) == heap.raw_words(right))
}

#[inline]
pub(super) fn is_equal(call: &mut Call, left: Value, right: Value) -> Result<bool> {
    if left == right || !left.is_reference() || !right.is_reference() {
        return Ok(left == right);
    }
    let mut steps_left = QUICK_STEPS;
    let answer = compare_small_trees(&call.runtime.heap, [left, right], &mut steps_left, QUICK_DEPTH);
    call.runtime.run.meter.work(QUICK_STEPS - steps_left)?;
    answer.map_or_else(|| have_equal_content(call, left, right), Ok)
}

const QUICK_STEPS: usize = 1 << 10;
const QUICK_DEPTH: usize = 32;

/// Most comparisons are of a few pairs. It gives up at any other kind of object, and on a tree that is large or deep.
fn compare_small_trees(heap: &Heap, trees: [Value; 2], steps_left: &mut usize, depth_left: usize) -> Option<bool> {
    let [mut left, mut right] = trees;
    while left.is(Tag::Pair) && right.is(Tag::Pair) && left != right {
        *steps_left = steps_left.checked_sub(1)?;
        let (left_item, right_item);
        ([left_item, left], [right_item, right]) = (heap.halves(left), heap.halves(right));
        if left_item != right_item
            && !compare_small_trees(heap, [left_item, right_item], steps_left, depth_left.checked_sub(1)?)?
        {
            return Some(false);
        }
    }
    (left == right || !left.is_reference() || !right.is_reference()).then_some(left == right)
}

/// Compares as trees at first. A walk longer than the heap has met sharing or a cycle, so from then on objects
/// that have been compared are taken to be equal, which makes the rest of the walk nearly linear.
fn have_equal_content(call: &mut Call, left: Value, right: Value) -> Result<bool> {
    let mut words_left = call.runtime.heap.bytes() / size_of::<Value>();
    let mut compared = Classes::default();
    let mut pending = SmallVec::<[(Value, Value); 16]>::from_slice(&[(left, right)]);
    while let Some((mut left, mut right)) = pending.pop() {
        // A stretch of pairs needs none of the checks below.
        let (heap, stretch) = (&call.runtime.heap, QUICK_STEPS.min(words_left / 2));
        let mut steps = 0;
        while steps < stretch && left.is(Tag::Pair) && right.is(Tag::Pair) {
            let ([left_item, left_rest], [right_item, right_rest]) = (heap.halves(left), heap.halves(right));
            (left, right) = match (left_item == right_item, left_rest == right_rest) {
                (true, true) => pending.pop().unwrap_or((Value::TRUE, Value::TRUE)),
                (true, false) => (left_rest, right_rest),
                (false, true) => (left_item, right_item),
                (false, false) => {
                    pending.push((left_rest, right_rest));
                    (left_item, right_item)
                }
            };
            steps += 1;
        }
        words_left -= 2 * steps;
        call.runtime.run.meter.work(steps)?;
        let both = |tag| left.is(tag) && right.is(tag);
        if !(both(Tag::Pair) || both(Tag::Vector) || both(Tag::String) || are_open_alike(call, left, right)) {
            if if both(Tag::Bytevector) { have_same_bits(call, left, right)? } else { is_eqv(call, left, right)? } {
                continue;
            }
            return Ok(false);
        }
        if words_left == 0 && !compared.join(left, right) {
            continue;
        }
        let (size, may_be_equal) = if both(Tag::String) {
            (call.runtime.heap.string_length(left) / 2, strings::are_equal(call, left, right)?)
        } else {
            let heap = &call.runtime.heap;
            (if both(Tag::Pair) { 2 } else { heap.field_count(left) }, push_parts(heap, left, right, &mut pending))
        };
        if !may_be_equal {
            return Ok(false);
        }
        words_left = words_left.saturating_sub(size);
        call.runtime.run.meter.work(size + 1)?;
        if pending.spilled() || words_left == 0 {
            call.runtime.check_room(size_of::<(Value, Value)>() * (pending.len() + compared.0.capacity()))?;
        }
    }
    Ok(true)
}

/// Whether they are records of one type that is not opaque, or Racket's boxes.
fn are_open_alike(call: &Call, left: Value, right: Value) -> bool {
    let Some(kind) = call.runtime.type_of(left).filter(|_| right.is(Tag::Instance)) else {
        return left.is(Tag::Cell) && right.is(Tag::Cell) && call.runtime.core.dialect == Dialect::Racket;
    };
    call.runtime.heap.field(left, 0) == call.runtime.heap.field(right, 0) && !kind.is_opaque()
}

/// Adds the parts of two pairs, vectors or records that are not identical. It is false if their lengths differ.
fn push_parts(heap: &Heap, left: Value, right: Value, pending: &mut impl Extend<(Value, Value)>) -> bool {
    let differ = |(left, right): &(Value, Value)| left != right;
    if left.is(Tag::Pair) {
        let parts = [(heap.cdr(left), heap.cdr(right)), (heap.car(left), heap.car(right))];
        pending.extend(parts.into_iter().filter(differ));
        return true;
    }
    let (left, right) = (heap.fields(left), heap.fields(right));
    if bytemuck::cast_slice::<_, u64>(left) != bytemuck::cast_slice::<_, u64>(right) {
        pending.extend(left.iter().copied().zip(right.iter().copied()).rev().filter(differ));
    }
    left.len() == right.len()
}

/// Union-find over objects: each points towards the one that stands for its class.
#[derive(Default)]
struct Classes(FxHashMap<Value, Value>);

impl Classes {
    fn representative(&mut self, mut object: Value) -> Value {
        while let Some(&parent) = self.0.get(&object) {
            let Some(&grandparent) = self.0.get(&parent) else { return parent };
            self.0.insert(object, grandparent);
            object = grandparent;
        }
        object
    }

    /// Whether the two were in different classes.
    fn join(&mut self, left: Value, right: Value) -> bool {
        let (left, right) = (self.representative(left), self.representative(right));
        left != right && self.0.insert(left, right).is_none()
    }
}
