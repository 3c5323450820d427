//! Static scope: a function captures its environment, and a variable is found by its lexical address.
//!
//! An environment is a frame `[parent, values...]`, labelled with its depth.

use smallvec::SmallVec;

use super::scope::Scope;
use super::shortcut::Simple;
use crate::runtime::{Generation, Heap, Roots, Runtime, Tag, Value};
use crate::syntax::{Core, Expr, Kind, Pass, Result, Strategy, VariableId};

const PARENT: usize = 0;

/// A frame whose depth is a multiple of this ends with a link to a distant ancestor. Under thousands of
/// declarations, a variable is then a logarithmic number of links away.
const LONG_LINK_SPACING: u32 = 16;

/// A variable is in the enclosing frame of this depth, in this field.
#[derive(Clone, Copy, Default)]
struct Address {
    depth: u32,
    field: u32,
}

pub(super) struct Addresses {
    of_variables: Vec<Address>,
    /// For each expression, the depth of the environment that it is evaluated in.
    depths: Vec<u32>,
}

impl Addresses {
    pub(super) fn new(core: &Core) -> Addresses {
        let mut addresses = vec![Address::default(); core.variables.len()];
        let (mut depths, mut pending) = (vec![0; core.expressions.len()], vec![(core.root, 0)]);
        while let Some((expr, depth)) = pending.pop() {
            depths[expr.id.index()] = depth;
            let Some((&last, others)) = expr.children.split_last() else { continue };
            for (variable, field) in expr.binders_over(others.len()).iter().zip(1..) {
                addresses[variable.index()] = Address { depth: depth + 1, field };
            }
            let (others_depth, last_depth) = match expr.kind {
                Kind::Function(_) | Kind::Recursive(_) => (depth + 1, depth + 1),
                Kind::Let(_) => (depth, depth + 1),
                _ => (depth, depth),
            };
            pending.extend(others.iter().map(|&child| (child, others_depth)));
            pending.push((last, last_depth));
        }
        Addresses { of_variables: addresses, depths }
    }

    /// The quickest way to the value of a name, unless it may be bound to a thunk.
    pub(super) fn simple_name(&self, core: &Core, strategy: Strategy, name: &Expr) -> Option<Simple> {
        match name.kind {
            Kind::Global(global) => Some(Simple::Global(global, name.id)),
            Kind::Local(variable) if strategy.resolve(core[variable].passing) == Pass::Value => {
                let Address { depth, field } = self.of_variables[variable.index()];
                let links = self.depths[name.id.index()].wrapping_sub(depth);
                let is_near = links < LONG_LINK_SPACING && !core[variable].is_assigned;
                Some(if is_near { Simple::Local { links: links as u8, field } } else { Simple::Name(name.id) })
            }
            _ => None,
        }
    }
}

/// The environment that a closure has captured. Under dynamic scope it has none.
pub(crate) fn captured_environment(heap: &Heap, closure: Value) -> Option<Value> {
    heap.fields(closure).first().copied()
}

pub(super) struct LexicalScope<'p>(pub(super) &'p Addresses);

impl LexicalScope<'_> {
    /// The frame and the field that hold `variable`.
    #[inline(always)]
    pub(super) fn locate(&self, heap: &Heap, environment: Value, variable: VariableId) -> (Value, usize) {
        let address = self.0.of_variables[variable.index()];
        (ancestor(heap, environment, address.depth), address.field as usize)
    }
}

#[inline(always)]
pub(super) fn outer(heap: &Heap, frame: Value, links: u8) -> Value {
    (0..links).fold(frame, |frame, _| heap.field(frame, PARENT))
}

/// The frame of depth `wanted`, among `frame` and those around it.
#[inline(always)]
fn ancestor(heap: &Heap, mut frame: Value, wanted: u32) -> Value {
    loop {
        let depth = heap.label(frame);
        if depth == wanted {
            return frame;
        }
        let takes_long_link = depth.is_multiple_of(LONG_LINK_SPACING) && long_link_depth(depth) >= wanted;
        frame = heap.field(frame, if takes_long_link { heap.field_count(frame) - 1 } else { PARENT });
    }
}

#[inline(never)]
fn frame_with_long_link(heap: &mut Heap, depth: u32, parent: Value, values: &[Value]) -> Value {
    let long_link = ancestor(heap, parent, long_link_depth(depth));
    let fields: SmallVec<[Value; 8]> = [parent].iter().chain(values).chain([&long_link]).copied().collect();
    heap.object(Tag::Frame, depth, &fields)
}

/// As in a Fenwick tree: the depth without its lowest set bit.
#[inline]
fn long_link_depth(depth: u32) -> u32 {
    depth & (depth - 1)
}

impl Scope for LexicalScope<'_> {
    fn empty(&mut self, heap: &mut Heap) -> Value {
        heap.object(Tag::Frame, 0, &[])
    }

    #[inline]
    fn close(&self, heap: &mut Heap, function: &Expr, environment: Value) -> Value {
        heap.object(Tag::Closure, function.id.0, &[environment])
    }

    #[inline]
    fn environment_of_call(&self, heap: &mut Heap, closure: Value, _caller: Value) -> Value {
        heap.field(closure, 0)
    }

    #[inline(always)]
    fn bind(&mut self, runtime: &mut Runtime, parent: Value, _: &[VariableId], values: &[Value]) -> Result<Value> {
        let heap = &mut runtime.heap;
        let depth = heap.label(parent) + 1;
        if depth.is_multiple_of(LONG_LINK_SPACING) {
            return Ok(frame_with_long_link(heap, depth, parent, values));
        }
        let (frame, fields) = heap.object_to_fill(Tag::Frame, depth, 1 + values.len());
        fields[PARENT] = parent;
        for (field, &value) in fields[1..].iter_mut().zip(values) {
            *field = value;
        }
        Ok(frame)
    }

    fn tie(&mut self, heap: &mut Heap, environment: Value, position: usize, _: VariableId, function: Value) {
        heap.set_field_for_good(environment, 1 + position, function);
    }

    #[inline(always)]
    fn read(&mut self, runtime: &mut Runtime, environment: Value, mention: &Expr) -> Result<Value> {
        match mention.kind {
            Kind::Local(variable) => {
                let (frame, field) = self.locate(&runtime.heap, environment, variable);
                match runtime.heap.field(frame, field) {
                    Value::UNASSIGNED => Err(runtime.used_too_early(runtime.core[variable].name)),
                    bound => Ok(bound),
                }
            }
            Kind::Global(global) => runtime.global(global),
            _ => unreachable!("only names are read"),
        }
    }

    fn assign(&mut self, runtime: &mut Runtime, environment: Value, assignment: &Expr, value: Value) -> Result<()> {
        match assignment.kind {
            Kind::AssignLocal(variable) => {
                let (frame, field) = self.locate(&runtime.heap, environment, variable);
                runtime.heap.set_field(frame, field, value);
                Ok(())
            }
            Kind::AssignGlobal(global) => runtime.assign_global(global, value),
            _ => unreachable!("only assignments assign"),
        }
    }

    #[inline]
    fn is_fixed(&mut self, runtime: &mut Runtime, _: Value, variable: VariableId) -> Result<bool> {
        Ok(!runtime.core[variable].is_assigned)
    }
}

impl Roots for LexicalScope<'_> {
    fn visit(&mut self, _: Generation, _: &mut impl FnMut(&mut Value)) {}
}
