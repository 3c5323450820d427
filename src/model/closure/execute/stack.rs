//! The stack of frames.
//!
//! The hot loop may use the frames from the floor up to where the slots end. Going past either is the interpreter's
//! job, so a minor collection scans just the frames that have run since the last one, however deep the stack is.

use crate::model::closure::action::Register;
use crate::runtime::{Generation, Roots, Value, reserve_words};

/// Sizes in slots: how far the floor or the ceiling moves at most, and how far the stack may grow between two checks
/// of the memory limit.
const FIRST_STRIDE: usize = 1 << 8;
const LONGEST_STRIDE: usize = 1 << 12;
const UNCHECKED_GROWTH: usize = 1 << 16;

pub(crate) struct Frames {
    /// Every slot holds a valid value, if only a stale one: each collection drops the slots that it does not visit.
    slots: Vec<Value>,
    /// Where the running frame starts.
    frame: usize,
    /// No slot below this has changed since the last collection.
    floor: usize,
    /// The most slots that a frame uses.
    frame_size: usize,
    stride: usize,
    checked_length: usize,
    allowance: usize,
}

impl Frames {
    pub(super) fn new(frame_size: usize, max_bytes: usize) -> Frames {
        let slots = vec![Value::UNSPECIFIED; frame_size + FIRST_STRIDE];
        let (checked_length, allowance) = (slots.len(), max_bytes / 8);
        Frames { slots, frame: 0, floor: 0, frame_size, stride: FIRST_STRIDE, checked_length, allowance }
    }

    /// The slots, the floor and the running frame, for the hot loop.
    #[inline]
    pub(crate) fn window(&mut self) -> (&mut [Value], usize, &mut usize) {
        (&mut self.slots, self.floor, &mut self.frame)
    }

    pub(crate) fn frame(&self) -> usize {
        self.frame
    }

    pub(crate) fn slots(&self) -> &[Value] {
        &self.slots
    }

    /// Makes `slots` the whole stack, with its running frame at `frame`, unless the system has no memory for them.
    #[must_use]
    #[inline]
    pub(super) fn replace(&mut self, slots: &[Value], frame: usize) -> bool {
        self.floor = 0;
        let has_room = self.move_to(frame);
        if has_room {
            self.slots[..slots.len()].copy_from_slice(slots);
        }
        has_room
    }

    #[inline]
    pub(crate) fn get(&self, register: Register) -> Value {
        self.slots[self.frame + register.index()]
    }

    #[inline]
    pub(crate) fn set(&mut self, register: Register, value: Value) {
        self.slots[self.frame + register.index()] = value;
    }

    pub(crate) fn registers(&mut self, first: Register, count: usize) -> &mut [Value] {
        &mut self.slots[self.frame + first.index()..][..count]
    }

    /// Makes `frame` the running frame, unless the system has no memory for it.
    #[must_use]
    #[inline]
    pub(crate) fn move_to(&mut self, frame: usize) -> bool {
        if frame < self.floor {
            self.floor = frame.saturating_sub(LONGEST_STRIDE);
        }
        let has_room = self.reach(frame + self.frame_size);
        self.frame = if has_room { frame } else { self.frame };
        has_room
    }

    /// Makes sure of `length` slots, unless the system has no memory for them.
    #[must_use]
    #[inline]
    pub(crate) fn reach(&mut self, length: usize) -> bool {
        length <= self.slots.len() || self.grow(length)
    }

    #[cold]
    fn grow(&mut self, length: usize) -> bool {
        self.stride = (2 * self.stride).min(LONGEST_STRIDE);
        let has_room = reserve_words(&mut self.slots, length + self.stride, self.allowance);
        if has_room {
            self.slots.resize(length + self.stride, Value::UNSPECIFIED);
        }
        has_room
    }

    /// Whether the stack has grown so much that the machine should collect, which checks the memory limit.
    #[inline]
    pub(super) fn is_due(&self) -> bool {
        self.slots.len() > self.checked_length + UNCHECKED_GROWTH.min(self.allowance / 8)
    }

    /// Runs a collection, for which the running frame's registers from `first_free` up hold nothing.
    pub(super) fn collect<T>(&mut self, first_free: Register, collect: impl FnOnce(&mut Frames) -> T) -> T {
        let length = self.slots.len().min(self.frame + self.frame_size + FIRST_STRIDE);
        self.slots.truncate(self.frame + first_free.index());
        let result = collect(self);
        self.slots.resize(length, Value::UNSPECIFIED);
        (self.floor, self.stride) = (self.frame.saturating_sub(FIRST_STRIDE), FIRST_STRIDE);
        self.checked_length = length;
        result
    }
}

impl Roots for Frames {
    fn visit(&mut self, generation: Generation, visit: &mut impl FnMut(&mut Value)) {
        let start = if generation == Generation::Young { self.floor } else { 0 };
        self.slots[start..].iter_mut().for_each(visit);
    }

    fn bytes(&self) -> usize {
        size_of_val(&*self.slots)
    }
}
