//! The nodes on a body's paths as one block of words, which can be stamped into the heap at any address.

use crate::runtime::Value;

const CHUNK_WORDS: usize = 8;

/// Aligned and of a fixed size, so that stamping it is a few vector instructions.
#[derive(Clone, Copy, Default)]
#[repr(align(16))]
struct Chunk {
    words: [u64; CHUNK_WORDS],
    /// All ones for a reference within the block, which is kept as if the block were at address 0.
    is_inner: [u64; CHUNK_WORDS],
}

#[derive(Default)]
pub(super) struct Stencil(Vec<Chunk>);

impl Stencil {
    /// `references` are the inner references, each with its place among `words`.
    pub(super) fn cut(&mut self, words: &[Value], references: impl Iterator<Item = (usize, Value)>) {
        self.0.resize(words.len().div_ceil(CHUNK_WORDS), Chunk::default());
        for (chunk, words) in self.0.iter_mut().zip(words.chunks(CHUNK_WORDS)) {
            chunk.words.iter_mut().zip(words).for_each(|(slot, word)| *slot = word.bits());
        }
        for (place, reference) in references {
            let chunk = &mut self.0[place / CHUNK_WORDS];
            (chunk.words[place % CHUNK_WORDS], chunk.is_inner[place % CHUNK_WORDS]) = (reference.bits(), u64::MAX);
        }
    }

    /// How many words a stamp covers, which may be a few more than it was cut from.
    #[inline(always)]
    pub(super) fn size(&self) -> usize {
        self.0.len() * CHUNK_WORDS
    }

    /// Fills `room`, which is at `address`.
    #[inline(always)]
    pub(super) fn stamp(&self, room: &mut [Value], address: usize) {
        for (room, chunk) in room.as_chunks_mut::<CHUNK_WORDS>().0.iter_mut().zip(&self.0) {
            *room = std::array::from_fn(|it| Value::from_bits(chunk.words[it] + (chunk.is_inner[it] & address as u64)));
        }
    }
}
