//! `hashcons`: de Bruijn terms that are each stored once, so that alpha-equivalent terms are one handle.

mod cache;
mod substitute;

use hashbrown::HashTable;

use self::cache::Cache;
use super::arena::{Arena, Children, Handle};
use super::budget::Budget;
use super::normal_order::{Pending, Shape, Store};
use super::rewrite::Waiting;
use crate::runtime::Stats;
use crate::syntax::lambda::{self, Index, Level, Term, Token};
use crate::syntax::{Result, Symbol};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Node {
    Bound(Index),
    Free(Symbol),
    Lambda { body: Handle },
    Apply { function: Handle, argument: Handle },
}

impl Node {
    #[inline]
    fn hash(self) -> u64 {
        scatter(match self {
            Node::Bound(Index(number)) | Node::Free(Symbol(number)) => number.into(),
            Node::Lambda { body } => !body.bits(),
            Node::Apply { function, argument } => function.bits() << 32 | argument.bits(),
        })
    }
}

/// Spreads a key over all 64 bits, by one multiplication.
#[inline]
fn scatter(key: u64) -> u64 {
    let product = u128::from(key) * 0x9e37_79b9_7f4a_7c15;
    product as u64 ^ (product >> 64) as u64
}

#[derive(Clone, Copy)]
struct Stored {
    node: Node,
    /// Every index that points out of the term is below this, so 0 means that it is closed.
    loose: u32,
}

impl Children for Stored {
    #[inline]
    fn map_children(self, mut map: impl FnMut(Handle) -> Handle) -> Stored {
        let node = match self.node {
            Node::Bound(_) | Node::Free(_) => self.node,
            Node::Lambda { body } => Node::Lambda { body: map(body) },
            Node::Apply { function, argument } => Node::Apply { function: map(function), argument: map(argument) },
        };
        Stored { node, ..self }
    }
}

pub(super) struct HashConsedStore {
    arena: Arena<Stored>,
    /// Every node of the arena. A collection makes it anew, so it stays as small as the live terms.
    table: HashTable<Handle>,
    instantiations: Cache,
    shifts: Cache,
    instantiation_stack: Vec<Waiting>,
    shift_stack: Vec<Waiting>,
}

impl HashConsedStore {
    pub(super) fn new() -> HashConsedStore {
        HashConsedStore {
            arena: Arena::new(),
            table: HashTable::new(),
            instantiations: Cache::new(),
            shifts: Cache::new(),
            instantiation_stack: Vec::new(),
            shift_stack: Vec::new(),
        }
    }

    #[inline]
    fn get(&self, term: Handle) -> Stored {
        match term.as_variable() {
            Some(index) => Stored { node: Node::Bound(Index(index)), loose: index + 1 },
            None => self.arena.get(term),
        }
    }

    /// The one handle of `node`.
    #[inline]
    fn intern(&mut self, node: Node, stats: &mut Stats) -> Handle {
        let loose = match node {
            Node::Bound(index) => return Handle::variable(index.0),
            Node::Free(_) => 0,
            Node::Lambda { body } => self.get(body).loose.saturating_sub(1),
            Node::Apply { function, argument } => self.get(function).loose.max(self.get(argument).loose),
        };
        let hash = node.hash();
        if let Some(&known) = self.table.find(hash, |&known| self.arena.get(known).node == node) {
            stats.table_hits += 1;
            return known;
        }
        stats.nodes_built += 1;
        let handle = self.arena.add(Stored { node, loose });
        self.table.insert_unique(hash, handle, |&known| self.arena.get(known).node.hash());
        handle
    }

    #[inline]
    fn body(&self, lambda: Handle) -> Handle {
        let Node::Lambda { body } = self.arena.get(lambda).node else { unreachable!("a lambda") };
        body
    }
}

impl Store for HashConsedStore {
    fn load(&mut self, term: &Term) -> Handle {
        let mut handles: Vec<Handle> = Vec::with_capacity(term.nodes.len());
        let mut uncounted = Stats::default();
        for &node in &term.nodes {
            let node = match node {
                lambda::Node::Bound { index, .. } => Node::Bound(index),
                lambda::Node::Free(name) => Node::Free(name),
                lambda::Node::Lambda { body, .. } => Node::Lambda { body: handles[body.index()] },
                lambda::Node::Apply { function, argument } => {
                    Node::Apply { function: handles[function.index()], argument: handles[argument.index()] }
                }
            };
            handles.push(self.intern(node, &mut uncounted));
        }
        handles[term.root().index()]
    }

    #[inline]
    fn shape(&self, term: Handle) -> Shape {
        match self.get(term).node {
            Node::Bound(_) | Node::Free(_) => Shape::Variable,
            Node::Lambda { .. } => Shape::Lambda,
            Node::Apply { function, argument } => Shape::Apply { function, argument },
        }
    }

    #[inline]
    fn beta(&mut self, lambda: Handle, argument: Handle, budget: &mut Budget) -> Result<Handle> {
        self.instantiate(self.body(lambda), argument, budget)
    }

    fn enter(&mut self, lambda: Handle, _: Level) -> (Token, Handle) {
        (Token::Lambda(None), self.body(lambda))
    }

    fn leave(&mut self, _: Level) {}

    fn variable(&self, variable: Handle, depth: Level) -> Token {
        match self.get(variable).node {
            Node::Bound(index) => Token::Bound(Level(depth.0 - 1 - index.0)),
            Node::Free(name) => Token::Named(name),
            Node::Lambda { .. } | Node::Apply { .. } => unreachable!("a variable"),
        }
    }

    fn collect(&mut self, roots: &mut [Pending]) {
        let room = self.arena.len();
        self.arena.collect(roots);
        self.instantiations.clear();
        self.shifts.clear();
        self.table.clear();
        let hash = |&handle: &Handle| self.arena.get(handle).node.hash();
        self.table.shrink_to(2 * room, hash);
        for handle in self.arena.handles() {
            self.table.insert_unique(hash(&handle), handle, hash);
        }
    }

    fn nodes(&self) -> usize {
        self.arena.len()
    }

    #[inline]
    fn bytes(&self) -> usize {
        let table = self.table.capacity() * (size_of::<Handle>() + 1);
        self.arena.bytes() + table + 2 * Cache::BYTES
    }
}
