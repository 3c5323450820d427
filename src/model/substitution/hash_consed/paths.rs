//! The paths from the top of a body to the variables of its binder: the only nodes that an instantiation rebuilds.
//!
//! Substituting for an outer variable changes leaves and nothing else, so every copy of a body has the same paths.
//! They are found once. An instance is one block of words, with its nodes side by side.

use std::cell::Cell;

use super::search::{Met, search};
use super::stencil::Stencil;
use super::table::Table;
use super::unrolled;
use crate::model::substitution::code::{Code, Scope};
use crate::runtime::{Runtime, Value};

/// Nodes are small, and copying this many words whatever their size is quicker than a loop.
const SHORT_NODE: usize = 4;

/// A body, and the epoch in which its handle meant that body.
pub(super) type Dated = (Value, u64);

pub(super) struct Paths {
    /// Each before those below it. The first is the body.
    nodes: Box<[PathNode]>,
    holes: Box<[Hole]>,
    /// A block in which to put nodes together before the table is asked for them.
    draft: Box<[Value]>,
    drafted: Dated,
    stencil: Stencil,
    stencilled: Dated,
    /// A body gets a stencil when it comes twice running, as a function's does and a `let`'s seldom does.
    last_copied: Value,
}

/// Places are in the block.
#[derive(Clone, Copy)]
struct PathNode {
    /// With its start in place of an address.
    reference: Value,
    size: u32,
    /// The place that refers to it. For the body, that is the last of [`SHORT_NODE`] spare words after the block.
    field: u32,
}

#[derive(Clone, Copy)]
struct Hole {
    field: u32,
    argument: u32,
}

impl Paths {
    #[cold]
    pub(super) fn find(runtime: &mut Runtime, code: &Code, scope: &Scope) -> Paths {
        let (found, searched) = search(&runtime.heap, code, scope);
        runtime.run.stats.nodes_visited += searched as u64;
        let size: usize = found.iter().map(|met| met.size as usize).sum();
        let draft = vec![Value::UNSPECIFIED; size + SHORT_NODE];
        let (mut nodes, mut holes, mut start) = (Vec::<PathNode>::new(), Vec::new(), 0);
        for Met { term, size, parent, position, argument } in found {
            let parent = nodes.get(parent as usize);
            let field = parent.map_or(draft.len() as u32 - 1, |parent| parent.reference.payload() + 1 + position);
            match size {
                0 => holes.push(Hole { field, argument }),
                _ => nodes.push(PathNode { reference: term.with_payload(start), size, field }),
            }
            start += size;
        }
        let (nodes, holes, draft, never) = (nodes.into(), holes.into(), draft.into(), (Value::UNASSIGNED, 0));
        let stencil = Stencil::default();
        Paths { nodes, holes, draft, drafted: never, stencil, stencilled: never, last_copied: never.0 }
    }

    #[inline(always)]
    pub(super) fn node_count(&self) -> usize {
        self.nodes.len()
    }

    /// How many words the nodes have in all.
    #[inline(always)]
    fn size(&self) -> usize {
        self.draft.len() - SHORT_NODE
    }

    /// Counts the stencil, whether or not it has been cut.
    pub(super) fn bytes(&self) -> usize {
        size_of::<Paths>() + size_of_val(&*self.nodes) + size_of_val(&*self.holes) + 3 * size_of_val(&*self.draft)
    }

    /// The instance of a body that is one of the variables, or mentions none.
    #[inline(always)]
    pub(super) fn without_rebuilding(&self, body: Value, arguments: &[Value]) -> Value {
        self.holes.first().map_or(body, |hole| arguments[hole.argument as usize])
    }

    /// The instance, made from the bottom up out of nodes that the table knows, and how many it did not know.
    #[inline(never)]
    pub(super) fn rebuild(
        &mut self,
        runtime: &mut Runtime,
        table: &mut Table,
        body: Dated,
        arguments: &[Value],
    ) -> (Value, usize) {
        let heap = runtime.heap.nursery_with_room(self.draft.len());
        self.draft_from(heap.words, body);
        fill_holes(&self.holes, &mut self.draft, arguments);
        table.grow_if_crowded();
        let (entered, mut top) = (table.entered(), *heap.top);
        for node in self.nodes.iter().rev() {
            let words = &self.draft[node.reference.payload() as usize..][..node.size as usize];
            let address = unrolled!(words => table.intern(heap.words, &mut top, words));
            self.draft[node.field as usize] = node.reference.with_payload(address);
        }
        *heap.top = top;
        let built = table.entered() - entered;
        self.count(runtime, built);
        (self.draft[self.draft.len() - 1], built)
    }

    /// The instance, with every node on the paths new.
    #[inline(always)]
    pub(super) fn rebuild_unshared(&mut self, runtime: &mut Runtime, body: Dated, arguments: &[Value]) -> Value {
        self.count(runtime, self.nodes.len());
        let heap = runtime.heap.nursery();
        let top = *heap.top;
        if self.stencilled == body
            && let Some(room) = heap.words.get_mut(top..top + self.stencil.size())
        {
            *heap.top += self.size();
            self.stamp(room, top, arguments);
        } else {
            self.copy(runtime, body, arguments);
        }
        body.0.with_payload(top as u32)
    }

    #[inline(never)]
    fn stamp(&self, room: &mut [Value], address: usize, arguments: &[Value]) {
        self.stencil.stamp(room, address);
        fill_holes(&self.holes, room, arguments);
    }

    /// Makes the instance at the top of the heap, node by node.
    #[inline(never)]
    fn copy(&mut self, runtime: &mut Runtime, body: Dated, arguments: &[Value]) {
        let heap = runtime.heap.nursery_with_room(self.draft.len());
        let top = *heap.top;
        *heap.top += self.size();
        let words = &mut heap.words[..top + self.draft.len()];
        words[top + self.draft.len() - 1] = body.0;
        for node in &self.nodes {
            let copy = Value::from_bits(node.reference.bits() + top as u64);
            let from = std::mem::replace(&mut words[top + node.field as usize], copy).payload() as usize;
            match node.size as usize {
                ..=SHORT_NODE => copy_words(words, from, copy.payload() as usize, SHORT_NODE),
                size => copy_words(words, from, copy.payload() as usize, size),
            }
        }
        let instance = &mut words[top..top + self.size()];
        fill_holes(&self.holes, instance, arguments);
        if std::mem::replace(&mut self.last_copied, body.0) == body.0 {
            self.stencil.cut(instance, self.nodes[1..].iter().map(|node| (node.field as usize, node.reference)));
            self.stencilled = body;
        }
    }

    /// Copies the nodes on the paths of `body`, unless the draft has them from last time.
    #[inline(always)]
    fn draft_from(&mut self, heap: &[Value], body: Dated) {
        if std::mem::replace(&mut self.drafted, body) == body {
            return;
        }
        self.draft[self.draft.len() - 1] = body.0;
        for node in &self.nodes {
            let (from, to) = (self.draft[node.field as usize].payload() as usize, node.reference.payload() as usize);
            match node.size as usize {
                ..=SHORT_NODE => self.draft[to..to + SHORT_NODE].copy_from_slice(&heap[from..from + SHORT_NODE]),
                size => self.draft[to..to + size].copy_from_slice(&heap[from..from + size]),
            }
        }
    }

    #[inline(always)]
    fn count(&self, runtime: &mut Runtime, built: usize) {
        let stats = &mut runtime.run.stats;
        stats.nodes_visited += (self.nodes.len() + self.holes.len()) as u64;
        stats.nodes_built += built as u64;
        stats.table_hits += (self.nodes.len() - built) as u64;
    }
}

/// One word at a time: the processor stalls on a wider read of words that have just been written apart.
#[inline(always)]
fn copy_words(words: &mut [Value], from: usize, to: usize, count: usize) {
    let cells = Cell::from_mut(words).as_slice_of_cells();
    for (target, source) in cells[to..to + count].iter().zip(&cells[from..from + count]) {
        target.set(source.get());
    }
}

#[inline(always)]
fn fill_holes(holes: &[Hole], words: &mut [Value], arguments: &[Value]) {
    for hole in holes {
        words[hole.field as usize] = arguments[hole.argument as usize];
    }
}
