//! Remembers recent substitutions, never reductions. It has a fixed size: a new entry replaces an old one.

use super::scatter;
use crate::model::lambda::arena::Handle;

/// A subterm that lies `depth` binders inside the term being rewritten, and what is done to it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Key {
    pub(super) term: Handle,
    pub(super) depth: u32,
    pub(super) operand: u32,
}

impl Key {
    #[inline]
    fn slot(self) -> usize {
        scatter(self.term.bits() << 32 ^ u64::from(self.depth) << 20 ^ u64::from(self.operand)) as usize % SLOTS
    }
}

const SLOTS: usize = 1 << 10;

type Entry = Option<(Key, Handle)>;

pub(super) struct Cache(Box<[Entry; SLOTS]>);

impl Cache {
    pub(super) const BYTES: usize = SLOTS * size_of::<Entry>();

    pub(super) fn new() -> Cache {
        Cache(Box::new([None; SLOTS]))
    }

    #[inline]
    pub(super) fn get(&self, key: Key) -> Option<Handle> {
        self.0[key.slot()].and_then(|(known, result)| (known == key).then_some(result))
    }

    #[inline]
    pub(super) fn set(&mut self, key: Key, result: Handle) {
        self.0[key.slot()] = Some((key, result));
    }

    pub(super) fn clear(&mut self) {
        self.0.fill(None);
    }
}
