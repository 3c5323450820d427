//! The minor collection: Cheney's algorithm copies the young survivors to the end of the old generation.

use super::{Generation, Heap, Roots, object_size};
use crate::runtime::{Tag, Value};

/// An object of up to this many words is copied as if it had so many, which takes no loop and no call.
const BLOCK: usize = 6;

struct Evacuation<'h> {
    /// The young generation, whose first word has the address `start`.
    young: &'h mut [Value],
    start: usize,
    /// Room for the copies, which will also start at `start`.
    survivors: &'h mut [Value],
    copied: usize,
}

impl Evacuation<'_> {
    /// Where `value` will be after the collection. A young object is copied the first time it is met.
    #[inline(always)]
    fn forward(&mut self, value: Value) -> Value {
        // One subtraction tests both that this is a reference and, through `get`, that it is young.
        let offset =
            (value.bits() & !(0xFFFF << 32)).wrapping_sub((Tag::Pair as u64) << 32 | self.start as u64) as usize;
        let Some(&first) = self.young.get(offset) else { return value };
        if first.is(Tag::Forward) {
            return value.with_payload(first.payload());
        }
        let (copy, size) = (self.copied, object_size(value, first));
        if value.is(Tag::Pair) {
            self.survivors[copy + 1] = self.young[offset + 1];
            self.survivors[copy] = first;
        } else if size <= BLOCK
            && let Some(&block) = self.young[offset..].first_chunk::<BLOCK>()
        {
            self.survivors[copy..copy + BLOCK].copy_from_slice(&block);
        } else {
            self.survivors[copy..copy + size].copy_from_slice(&self.young[offset..offset + size]);
        }
        self.copied += size;
        let address = (self.start + copy) as u32;
        self.young[offset] = Value::tagged(Tag::Forward, address);
        value.with_payload(address)
    }

    /// Forwards the fields of every copy, which makes more copies, until none is left. It gives their size.
    #[inline(never)]
    fn finish(self) -> usize {
        // A local stays in the processor's registers.
        let (mut this, mut scanned) = (Evacuation { ..self }, 0);
        while scanned < this.copied {
            let word = this.survivors[scanned];
            if word.is_reference() {
                this.survivors[scanned] = this.forward(word);
            } else if word.is(Tag::RawHeader) {
                scanned += word.payload() as usize;
            }
            scanned += 1;
        }
        this.copied
    }
}

impl Heap {
    /// Makes everything young old, where it is. What is dead of it waits for a major collection.
    pub(super) fn promote_in_place(&mut self, roots: &mut (impl Roots + ?Sized)) {
        roots.sweep(Generation::Young, &Some);
        (roots, &mut self.trail).visit(Generation::Young, &mut |_| {});
        self.remembered.clear();
        self.young_start = self.top;
    }

    pub(super) fn evacuate(&mut self, roots: &mut (impl Roots + ?Sized)) {
        let start = self.young_start;
        let (old, young) = self.words[..self.top].split_at_mut(start);
        if self.survivors.len() < young.len() + BLOCK {
            // Fresh memory costs nothing until it is written, but the allocator clears all of a block that it reuses.
            self.survivors = vec![0; young.len() + young.len() / 8 + BLOCK];
        }
        let survivors = bytemuck::cast_slice_mut(&mut self.survivors);
        let mut evacuation = Evacuation { young, start, survivors, copied: 0 };

        (&mut *roots, &mut self.trail).visit(Generation::Young, &mut |root| *root = evacuation.forward(*root));
        // Old and new addresses overlap, so no word may be forwarded twice.
        self.remembered.sort_unstable();
        self.remembered.dedup();
        for address in self.remembered.drain(..) {
            old[address as usize] = evacuation.forward(old[address as usize]);
        }
        let copied = evacuation.finish();
        roots.sweep(Generation::Young, &|object| {
            let first = young[object.payload() as usize - start];
            first.is(Tag::Forward).then(|| object.with_payload(first.payload()))
        });

        young[..copied].copy_from_slice(&survivors[..copied]);
        self.top = start + copied;
        self.young_start = self.top;
    }
}
