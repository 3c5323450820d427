//! When to collect, and how much memory to take.

use super::{Heap, Roots};
use crate::runtime::Value;

/// Addresses have 32 bits and count words; half of their range is slack for what is allocated between collections.
pub(crate) const MAX_MEMORY: u64 = 16 << 30;

/// Sizes in words. The nursery starts small, so that short runs touch little memory, and doubles until it fills
/// half of a second-level cache. It grows further only while much of it survives.
const FIRST_NURSERY: usize = 1 << 12;
const CACHED_NURSERY: usize = 1 << 16;
const LARGEST_NURSERY: usize = 1 << 19;
const LEAST_OLD_GROWTH: usize = 1 << 19;

/// After a nursery that mostly survived, this many are kept whole without a look.
const NURSERIES_ON_TRUST: u8 = 3;

#[derive(Clone, Debug, Default)]
pub(super) struct Policy {
    /// The run's whole allowance, in words.
    allowance: usize,
    is_eager: bool,
    nursery: usize,
    /// What the last major collection found alive.
    live: usize,
    minors_since_major: usize,
    nurseries_on_trust: u8,
}

/// Makes room for `needed` words, or says that the system has none.
///
/// Capacity that is never touched costs nothing, while moving a large array briefly doubles it. So capacity grows
/// sixteenfold, and goes straight to the whole `allowance` when that is as near.
pub(crate) fn reserve_words(words: &mut Vec<Value>, needed: usize, allowance: usize) -> bool {
    if needed <= words.capacity() {
        return true;
    }
    let generous = if needed > allowance / 16 { needed.max(allowance) + needed / 4 } else { needed * 16 };
    [generous, generous.min(needed * 4), needed + needed / 4]
        .into_iter()
        .any(|capacity| words.try_reserve_exact(capacity - words.len()).is_ok())
}

impl Heap {
    /// A heap for one run, whose permanent part is a copy of everything in this one.
    pub(in crate::runtime) fn start_run(&self, max_bytes: usize, is_eager: bool) -> Heap {
        let nursery = FIRST_NURSERY.min(max_bytes / 64);
        let policy = Policy { allowance: max_bytes / 8, is_eager, nursery, live: self.top, ..Policy::default() };
        let mut words = Vec::with_capacity(self.top + 2 * nursery);
        words.extend_from_slice(&self.words[..self.top]);
        let (top, permanent_end, young_start) = (self.top, self.top, self.top);
        let mut heap = Heap { words, top, permanent_end, young_start, policy, ..Heap::default() };
        heap.open_nursery();
        heap
    }

    #[cold]
    pub(super) fn grow(&mut self) {
        reserve_words(&mut self.words, self.top, self.policy.allowance);
        self.words.resize((self.top + 256).min(self.words.capacity()).max(self.top), Value::UNASSIGNED);
    }

    /// Says whether the system has room for `bytes` more of objects.
    pub(in crate::runtime) fn reserve(&mut self, bytes: usize) -> bool {
        reserve_words(&mut self.words, self.top + bytes / 8 + self.policy.nursery, self.policy.allowance)
    }

    /// The memory in use, garbage included.
    pub(crate) fn bytes(&self) -> usize {
        8 * self.top + self.trail.bytes()
    }

    /// The memory that the last major collection found alive.
    pub(in crate::runtime) fn live_bytes(&self) -> usize {
        8 * self.policy.live
    }

    /// Forgets what was found alive, so that the next collection looks again.
    pub(in crate::runtime) fn expect_garbage(&mut self) {
        self.policy.live = self.permanent_end;
    }

    /// Collects, and says whether the run still fits its allowance, counting the `outside` bytes that it holds.
    /// [`Heap::open_nursery`] comes next.
    pub(in crate::runtime) fn collect(&mut self, roots: &mut (impl Roots + ?Sized), outside: usize) -> bool {
        let old_top = self.top;
        self.collect_young(roots);

        let outside = (outside + self.trail.bytes()) / 8;
        let Policy { allowance, live, nursery, is_eager, minors_since_major, .. } = self.policy;
        let is_crowded = self.top + outside + nursery > allowance;
        // A major collection reads all that is alive, stack included, so it waits for as much again to be promoted.
        let has_doubled = self.top > live + (2 * live + outside).max(LEAST_OLD_GROWTH);
        self.policy.minors_since_major += 1;
        if is_crowded || has_doubled || (is_eager && minors_since_major > self.top / 256) {
            self.compact(roots);
            self.policy.live = self.top;
            self.policy.minors_since_major = 0;
        }
        if cfg!(debug_assertions) {
            // A stale reference then fails at once instead of reading what happens to be left.
            self.words[self.top..old_top].fill(Value::UNASSIGNED);
        }
        // Without some room to spare, a nearly full heap would spend its time collecting.
        !is_crowded || self.top + outside + nursery <= allowance - allowance / 32
    }

    /// Copying frees little while a program builds something large, or after one primitive has overrun the nursery.
    fn collect_young(&mut self, roots: &mut (impl Roots + ?Sized)) {
        let (start, size) = (self.young_start, self.top - self.young_start);
        if size == 0 {
            return self.promote_in_place(roots);
        }
        if self.policy.nurseries_on_trust > 0 || size > 2 * self.policy.nursery.max(CACHED_NURSERY) {
            self.policy.nurseries_on_trust = self.policy.nurseries_on_trust.saturating_sub(1);
            return self.promote_in_place(roots);
        }
        self.evacuate(roots);
        let survivors = self.top - start;
        if size >= CACHED_NURSERY / 2 && survivors > size / 4 * 3 {
            self.policy.nurseries_on_trust = NURSERIES_ON_TRUST;
        }
        self.resize_nursery(survivors);
    }

    fn resize_nursery(&mut self, survivors: usize) {
        let Policy { nursery, allowance, .. } = self.policy;
        let wanted = if nursery < CACHED_NURSERY || survivors > nursery / 16 {
            2 * nursery
        } else if survivors < nursery / 256 {
            (nursery / 2).max(CACHED_NURSERY)
        } else {
            nursery
        };
        self.policy.nursery = wanted.min(LARGEST_NURSERY).min(allowance / 16);
    }

    /// Says whether the system has room for the nursery, and for a copy of its survivors.
    pub(in crate::runtime) fn open_nursery(&mut self) -> bool {
        let end = self.top + if self.policy.is_eager { 0 } else { self.policy.nursery };
        let has_room = reserve_words(&mut self.words, end + self.policy.nursery, self.policy.allowance);
        self.young_end = if has_room { end } else { self.top };
        if self.words.len() < self.young_end {
            self.words.resize(self.young_end, Value::UNASSIGNED);
        }
        has_room
    }
}
