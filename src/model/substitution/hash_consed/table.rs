//! The table of young nodes. It fits the processor's cache, and each collection empties it.
//!
//! A hash has one slot, and a newer node takes it over. That loses a little sharing and never any meaning, since
//! nothing takes two handles for two different terms.

use super::{hash, place_among};
use crate::runtime::Value;

/// The table starts small, so that short runs touch little memory.
const FIRST_SLOTS: usize = 1 << 6;
const MOST_SLOTS: usize = 1 << 12;

#[derive(Clone, Copy, Default)]
struct Slot {
    /// More bits of the node's hash, so that a miss seldom reads the heap. Only an empty slot has 0.
    check: u32,
    address: u32,
}

pub(super) struct Table {
    slots: Vec<Slot>,
    /// How many nodes have been entered since it was last empty.
    entered: usize,
}

impl Table {
    pub(super) fn new() -> Table {
        Table { slots: vec![Slot::default(); FIRST_SLOTS], entered: 0 }
    }

    /// The address of the node with these words. If it is new it is put at `top`, where `heap` has room for it.
    #[inline(always)]
    pub(super) fn intern(&mut self, heap: &mut [Value], top: &mut usize, node: &[Value]) -> u32 {
        let hash = hash(node[0], &node[1..]);
        let (check, place) = ((hash >> 20) as u32 | 1, place_among(self.slots.len(), hash));
        let slot = &mut self.slots[place];
        if slot.check != check
            || !heap[slot.address as usize..][..node.len()].iter().zip(node).all(|(known, word)| known == word)
        {
            *slot = Slot { check, address: *top as u32 };
            heap[*top..*top + node.len()].copy_from_slice(node);
            *top += node.len();
            self.entered += 1;
        }
        slot.address
    }

    pub(super) fn entered(&self) -> usize {
        self.entered
    }

    /// Takes its full size, and starts afresh, once the first slots have been used a few times over.
    #[inline]
    pub(super) fn grow_if_crowded(&mut self) {
        if self.entered > 2 * FIRST_SLOTS && self.slots.len() < MOST_SLOTS {
            self.slots = vec![Slot::default(); MOST_SLOTS];
        }
    }

    pub(super) fn clear(&mut self) {
        if std::mem::take(&mut self.entered) > 0 {
            self.slots.fill(Slot::default());
        }
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&*self.slots)
    }
}
