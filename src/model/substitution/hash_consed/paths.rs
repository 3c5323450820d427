//! The paths from the top of a body to the variables of its binder: the only nodes that an instantiation rebuilds.
//!
//! Substituting for an outer variable changes leaves and nothing else, so every copy of a body has the same paths.
//! They are found once, and their nodes are kept side by side in a draft, ready for the arguments.

use super::search::{Met, search};
use super::table::Table;
use super::unrolled;
use crate::model::substitution::code::{Code, Scope};
use crate::runtime::{Runtime, Tag, Value};

/// Nodes are small, and copying this many words whatever their size is quicker than a loop.
const SHORT_NODE: usize = 4;

pub(super) struct Paths {
    /// Each before those below it. The first is the body.
    nodes: Box<[PathNode]>,
    holes: Box<[Hole]>,
    /// The words of the nodes, and then [`SHORT_NODE`] spare ones, of which the last is the body's own field.
    draft: Box<[Value]>,
    /// The body that the draft was copied from, and when.
    drafted: (Value, u64),
}

/// Places are in the draft.
#[derive(Clone, Copy)]
struct PathNode {
    start: u32,
    size: u32,
    /// The place that refers to it.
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
        let words: u32 = found.iter().map(|met| met.size).sum();
        let draft = vec![Value::UNSPECIFIED; words as usize + SHORT_NODE];
        let (mut nodes, mut holes, mut start) = (Vec::<PathNode>::new(), Vec::new(), 0);
        for Met { size, parent, position, argument } in found {
            let field = nodes.get(parent as usize).map_or(draft.len() as u32 - 1, |parent| parent.start + 1 + position);
            match size {
                0 => holes.push(Hole { field, argument }),
                _ => nodes.push(PathNode { start, size, field }),
            }
            start += size;
        }
        Paths { nodes: nodes.into(), holes: holes.into(), draft: draft.into(), drafted: (Value::UNASSIGNED, 0) }
    }

    #[inline(always)]
    pub(super) fn node_count(&self) -> usize {
        self.nodes.len()
    }

    pub(super) fn bytes(&self) -> usize {
        size_of::<Paths>() + size_of_val(&*self.nodes) + size_of_val(&*self.holes) + size_of_val(&*self.draft)
    }

    /// The instance of a body that is one of the variables, or mentions none.
    #[inline(always)]
    pub(super) fn without_rebuilding(&self, body: Value, arguments: &[Value]) -> Value {
        self.holes.first().map_or(body, |hole| arguments[hole.argument as usize])
    }

    /// The instance, made from the bottom up out of nodes that the table knows, and how many it did not know.
    pub(super) fn rebuild(
        &mut self,
        runtime: &mut Runtime,
        table: &mut Table,
        body: Value,
        epoch: u64,
        arguments: &[Value],
    ) -> (Value, usize) {
        let heap = runtime.heap.nursery_with_room(self.draft.len());
        self.draft_from(heap.words, body, epoch);
        fill_holes(&self.holes, &mut self.draft, arguments);
        table.grow_if_crowded();
        let (entered, mut top) = (table.entered(), *heap.top);
        for node in self.nodes.iter().rev() {
            let words = &self.draft[node.start as usize..][..node.size as usize];
            self.draft[node.field as usize] = unrolled!(words => table.intern(heap.words, &mut top, words));
        }
        *heap.top = top;
        let built = table.entered() - entered;
        self.count(runtime, built);
        (self.draft[self.draft.len() - 1], built)
    }

    /// The instance, with every node on the paths new.
    pub(super) fn rebuild_unshared(
        &mut self,
        runtime: &mut Runtime,
        body: Value,
        epoch: u64,
        arguments: &[Value],
    ) -> Value {
        let heap = runtime.heap.nursery_with_room(self.draft.len());
        self.draft_from(heap.words, body, epoch);
        let top = *heap.top;
        let instance = &mut heap.words[top..top + self.draft.len()];
        instance.copy_from_slice(&self.draft);
        fill_holes(&self.holes, instance, arguments);
        let first = Value::tagged(Tag::Term, top as u32);
        for node in &self.nodes[1..] {
            instance[node.field as usize] = Value::from_bits(first.bits() + u64::from(node.start));
        }
        *heap.top += self.draft.len() - SHORT_NODE;
        self.count(runtime, self.nodes.len());
        first
    }

    /// Copies the nodes on the paths of `body`, unless the draft has them from last time.
    #[inline(always)]
    fn draft_from(&mut self, heap: &[Value], body: Value, epoch: u64) {
        if std::mem::replace(&mut self.drafted, (body, epoch)) == (body, epoch) {
            return;
        }
        self.draft[self.draft.len() - 1] = body;
        for node in &self.nodes {
            let (from, to) = (self.draft[node.field as usize].payload() as usize, node.start as usize);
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

#[inline(always)]
fn fill_holes(holes: &[Hole], words: &mut [Value], arguments: &[Value]) {
    for hole in holes {
        words[hole.field as usize] = arguments[hole.argument as usize];
    }
}
