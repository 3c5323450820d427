//! Clears dead registers.
//!
//! Machine code stores only what is live, so a slot may keep an old value that the interpreter would have overwritten.
//! That is safe, but the value might be the head of an endless stream.

use super::Session;
use crate::model::closure::Link;
use crate::model::closure::action::Address;
use crate::runtime::Value;
use crate::syntax::Result;

const LEAST_GROWTH: usize = 1 << 17;

impl Session<'_, '_, '_> {
    /// The work is proportional to the stack, so it waits for the old generation to grow by as much.
    #[inline]
    pub(super) fn scrub_if_due(&mut self, address: Address) {
        let old = self.machine.runtime.heap.nursery().young_start;
        if old >= self.next_scrub {
            self.scrub(address, 0);
        }
        let growth = LEAST_GROWTH.min(self.machine.runtime.run.max_bytes() / 256).max(self.machine.frames.frame());
        self.next_scrub = if old >= self.next_scrub { old + growth } else { self.next_scrub.min(old + growth) };
    }

    /// Clears the frames that a minor collection will scan, so that nothing survives on their account.
    #[inline]
    pub(super) fn collect_if_due(&mut self, address: Address) -> Result<()> {
        if self.machine.runtime.heap.is_due() {
            let floor = self.machine.frames.window().1;
            self.scrub(address, floor);
        }
        self.machine.collect_if_due(address)
    }

    /// Goes down to the frame that holds the slot `lowest`. The dead slots of several frames are gathered in one set,
    /// since a load waits for the stores before it.
    #[inline]
    pub(super) fn scrub(&mut self, mut address: Address, lowest: usize) {
        let (slots, _, &mut mut frame) = self.machine.frames.window();
        let mut count = self.machine.code.sites[address.index()].first_free.index();
        let mut dead = 0;
        loop {
            let own = self.tier.flow.dead(address, count);
            if frame + count <= u64::BITS as usize {
                dead |= (own as u64).wrapping_shl(frame as u32);
            } else {
                clear(slots, frame, own as u64);
                clear(slots, frame + 64, (own >> 64) as u64);
            }
            if frame <= lowest {
                return clear(slots, 0, dead);
            }
            let link = Link::unpack(slots[frame]);
            (address, count, frame) = (link.address, link.depth as usize, frame - link.depth as usize);
        }
    }
}

/// The set counts from `start`.
#[inline]
fn clear(slots: &mut [Value], start: usize, mut set: u64) {
    while set != 0 {
        slots[start + set.trailing_zeros() as usize] = Value::UNSPECIFIED;
        set &= set - 1;
    }
}
