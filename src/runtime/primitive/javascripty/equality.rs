//! `===`: numbers by value, strings and objects by content, and never functions.

use rustc_hash::FxHashSet;

use super::compare_texts;
use crate::runtime::{Runtime, Tag, Value};
use crate::syntax::{Error, ErrorKind, Result, ShapeId};

/// How many pairs of objects are compared before it pays to remember them.
const SMALL_COMPARISON: usize = 64;

/// DoEquality
#[inline]
pub(super) fn strictly_equal(runtime: &mut Runtime, operator: &str, operands: &[Value]) -> Result<bool> {
    let (left, right) = (operands[0], operands[1]);
    if let (Some(left), Some(right)) = (left.as_float(), right.as_float()) {
        return Ok(left == right);
    }
    if left.is_function() || right.is_function() {
        return Err(compared_function(operator));
    }
    if left.is_text() && right.is_text() && left != right {
        let are_both_literals = left.is(Tag::InternedText) && right.is(Tag::InternedText);
        let may_be_equal = !are_both_literals && runtime.heap.text_length(left) == runtime.heap.text_length(right);
        return Ok(may_be_equal && compare_texts(runtime, left, right)?.is_eq());
    }
    if left.is(Tag::Record) && right.is(Tag::Record) {
        return objects_equal(runtime, operator, [left, right]);
    }
    Ok(left == right)
}

/// TypeErrorEquality
#[cold]
fn compared_function(operator: &str) -> Error {
    Error::new(ErrorKind::Type, format!("`{operator}` cannot compare a function"))
}

/// Compares fields depth first, in the left object's order. An object is not equal to itself if it holds NaN, so
/// identity is no shortcut; but no pair needs comparing twice, which keeps shared data from taking exponential time.
#[inline(never)]
fn objects_equal(runtime: &mut Runtime, operator: &str, objects: [Value; 2]) -> Result<bool> {
    let mut pending = vec![objects];
    let mut compared = FxHashSet::default();
    let mut count = 0;
    while let Some(pair) = pending.pop() {
        runtime.run.meter.work(4)?;
        if !pair.iter().all(|value| value.is(Tag::Record)) {
            if strictly_equal(runtime, operator, &pair)? {
                continue;
            }
            return Ok(false);
        }
        count += 1;
        if count > SMALL_COMPARISON && !compared.insert(pair) {
            continue;
        }
        runtime.check_room(size_of_val(&pair) * (pending.capacity() + 2 * compared.capacity()))?;
        if !push_fields(runtime, pair, &mut pending) {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Pairs up the fields of two objects, last first, if they have the same names.
fn push_fields(runtime: &Runtime, objects: [Value; 2], pending: &mut Vec<[Value; 2]>) -> bool {
    let [left_names, right_names] = objects.map(|object| &runtime.core[ShapeId(runtime.heap.label(object))].fields);
    let [left_values, right_values] = objects.map(|object| runtime.heap.fields(object));
    if left_names.len() != right_names.len() {
        return false;
    }
    if left_names == right_names {
        pending.extend(left_values.iter().zip(right_values).rev().map(|(&left, &right)| [left, right]));
        return true;
    }
    let mut right_fields: Vec<_> = right_names.iter().zip(right_values).collect();
    right_fields.sort_unstable_by_key(|&(name, _)| name);
    left_names.iter().zip(left_values).rev().all(|(name, &left)| {
        let found = right_fields.binary_search_by_key(&name, |&(name, _)| name);
        found.map(|place| pending.push([left, *right_fields[place].1])).is_ok()
    })
}
