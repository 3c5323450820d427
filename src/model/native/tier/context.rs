//! What machine code and the rest of the tier agree on: the words behind the pinned register, and the reasons to exit.
//!
//! A unit of code takes its frame and the first [`ARGUMENT_REGISTERS`] inputs in the processor's registers. It returns
//! its result and its frame, which is elsewhere if the stack has moved.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::model::closure::action::Address;
use crate::runtime::{Heap, Tag, Value};

pub(super) const ARGUMENT_REGISTERS: usize = 5;
pub(super) const MOST_OPERANDS: usize = 8;
/// An address must fit an exit's word, and its entry a 32-bit offset.
pub(super) const MOST_ACTIONS: usize = 1 << 26;

/// Slots that the stack keeps above a frame at the ceiling. Half are for frames that were inlined, and half for a leaf
/// function, which does not look at the ceiling.
pub(super) const SPARE_SLOTS: usize = 192;

/// What a helper gives when the interpreter must run the action. No program gets hold of it.
pub(super) const NO_RESULT: Value = Value::tagged(Tag::Forward, 0);

#[derive(Clone, Copy)]
pub(super) enum Word {
    /// The highest frame that may start a call or a loop's turn. Zero makes the code exit at the next one.
    Ceiling,
    /// How low the processor's stack may go.
    StackLimit,
    Heap,
    HeapTop,
    HeapEnd,
    YoungStart,
    Fuel,
    /// The address being called, in case it has no code.
    Callee,
    Result,
    Session,
    /// The processor's stack pointer and the frame, where the machine code was last entered.
    EntryStack,
    EntryFrame,
    /// The lowest frame that may be returned to without the interpreter.
    Floor,
    /// The entry of every address that has no code.
    NoCode,
    /// The first of [`MOST_OPERANDS`].
    Operands,
    /// The first of one word for each address: the code that starts there, or for a label, its [`signature`].
    Entries = Word::Operands as isize + MOST_OPERANDS as isize,
}

impl Word {
    pub(super) const fn offset(self) -> i32 {
        8 * self as i32
    }
}

/// How many arguments a closure takes straight in, and in the high half, how they are passed.
pub(super) fn signature(arity: Option<u32>, pass_code: u16) -> u64 {
    u64::from(pass_code) << 32 | u64::from(arity.unwrap_or(u32::MAX))
}

/// The words are atomic because the thread that watches the clock lowers the ceiling.
#[derive(Clone)]
pub(super) struct Context(Arc<[AtomicU64]>);

impl Context {
    pub(super) fn new(entries: impl Iterator<Item = u64>) -> Context {
        Context(std::iter::repeat_n(0, Word::Entries as usize).chain(entries).map(AtomicU64::new).collect())
    }

    pub(super) fn pointer(&self) -> *const AtomicU64 {
        self.0.as_ptr()
    }

    #[inline]
    pub(super) fn words(&self) -> Words<'_> {
        Words(self.0.first_chunk().expect("a context starts with these"))
    }

    pub(super) fn entry_count(&self) -> usize {
        self.0.len() - Word::Entries as usize
    }

    #[inline]
    pub(super) fn entry(&self, address: Address) -> usize {
        self.0[Word::Entries as usize + address.index()].load(Relaxed) as usize
    }

    pub(super) fn set_entry(&self, address: Address, content: u64) {
        self.0[Word::Entries as usize + address.index()].store(content, Relaxed);
    }
}

/// A context's words, up to its entries. A helper is handed them, which saves it a chain of loads.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub(super) struct Words<'c>(pub(super) &'c [AtomicU64; Word::Entries as usize]);

impl Words<'_> {
    #[inline]
    pub(super) fn get(self, word: Word) -> usize {
        self.0[word as usize].load(Relaxed) as usize
    }

    #[inline]
    pub(super) fn set(self, word: Word, content: usize) {
        self.0[word as usize].store(content as u64, Relaxed);
    }

    /// Tells machine code where the heap is.
    #[inline]
    pub(super) fn publish_heap(self, heap: &mut Heap) {
        let nursery = heap.nursery();
        assert!(nursery.end <= nursery.words.len());
        self.set(Word::Heap, nursery.words.as_mut_ptr().expose_provenance());
        self.set(Word::HeapTop, *nursery.top);
        self.set(Word::HeapEnd, nursery.end);
    }

    /// Takes back what machine code has allocated.
    #[inline]
    pub(super) fn absorb_heap(self, heap: &mut Heap) {
        *heap.nursery().top = self.get(Word::HeapTop);
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Reason {
    /// The function that was called has no code.
    NoCode,
    /// The frame is above the ceiling, or the processor's stack is full.
    Poll,
    /// The action is the interpreter's, as the code expected, or the nursery or the fuel has run out.
    Routine,
    /// The code assumed something that is not so.
    Miss,
    /// A register is not of the type that the loop at this address assumed.
    LoopMiss,
}

/// Asks the interpreter to go on at `address` until some frame has returned. The running frame is `depth` slots above
/// that one; or below it, if the code wants just one action run, as if that were a call.
#[derive(Clone, Copy)]
pub(super) struct Exit {
    pub(super) address: Address,
    pub(super) reason: Reason,
    pub(super) depth: i32,
}

impl Exit {
    pub(super) const fn pack(self) -> u64 {
        (self.depth as u64) << 32 | (self.reason as u64) << 28 | self.address.0 as u64
    }

    #[inline]
    pub(super) fn unpack(word: u64) -> Exit {
        let reason =
            [Reason::NoCode, Reason::Poll, Reason::Routine, Reason::Miss, Reason::LoopMiss][(word >> 28) as usize & 7];
        Exit { address: Address(word as u32 & ((1 << 28) - 1)), reason, depth: (word >> 32) as i32 }
    }
}

/// What machine code can ask of the runtime without an exit, on the operands in the context.
#[derive(Clone, Copy)]
pub(super) enum Helper {
    /// Runs the primitive `first` on `second` operands.
    Primitive,
    /// Calls `first`, which is no closure, on `second` operands.
    CallPrimitive,
    /// Gives the value of the action at `first`: a field, a truth, or an attempt.
    Evaluate,
    /// Runs the action at `first`, which begins or ends a handler or captures a short stack, in the frame `second`.
    Control,
    /// Says whether the ASCII character of code `first` went into the buffer of the port `second`.
    BufferAscii,
    /// Stores `second` in the heap's word `first`, through the write barrier.
    Store,
    /// Checks that the object `first` has a word `second`.
    CheckWord,
}
