//! The objects that terms reduce to or refer to: closures, thunks, promises and locations.

use super::code::Rule;
use crate::runtime::{Heap, Runtime, Tag, Value};
use crate::syntax::{Result, VariableId};

/// A closed function, as a value.
#[inline(always)]
pub(super) fn closure(heap: &mut Heap, function: Value) -> Value {
    heap.object(Tag::Closure, heap.label(function), &[function, Value::ZERO])
}

/// What the location in a [`Rule::Fetch`] holds.
#[inline(always)]
pub(super) fn fetch(runtime: &Runtime, variable: VariableId, node: Value) -> Result<Value> {
    match runtime.heap.field(runtime.heap.field(node, 0), 0) {
        Value::UNASSIGNED => Err(runtime.used_too_early(runtime.core[variable].name)),
        content => Ok(content),
    }
}

#[inline(always)]
pub(super) fn suspend(heap: &mut Heap, tag: Tag, term: Value) -> Value {
    heap.object(tag, 0, &[Value::UNASSIGNED, term])
}

/// Reduces a [`Rule::AssignLocal`] or a [`Rule::AssignGlobal`].
#[inline(always)]
pub(super) fn assign(runtime: &mut Runtime, rule: Rule, node: Value, value: Value) -> Result<Value> {
    match rule {
        Rule::AssignGlobal(global) => runtime.assign_global(global, value)?,
        _ => runtime.heap.set_field(runtime.heap.field(node, 1), 0, value),
    }
    Ok(Value::UNSPECIFIED)
}
