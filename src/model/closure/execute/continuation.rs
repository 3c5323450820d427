//! Continuations: chains of short segments of the stack, which are in the heap and never change.
//!
//! A capture copies a short stack and leaves it where it is. A long one moves to the heap, and a return from the lowest
//! frame then copies just one segment back. So the cost is bounded for each capture and each frame that runs, however
//! deep the stack is.

use std::ops::Range;

use smallvec::{SmallVec, smallvec};

use super::Machine;
use crate::model::closure::action::{Action, Address, Register};
use crate::model::closure::instruction::Link;
use crate::runtime::{Heap, Tag, Value};
use crate::syntax::Result;

/// Sizes in slots: of the longest stack that a capture leaves in place, and of a segment that takes no more frames.
/// The gap keeps a stack that has just come back from moving again at once.
const SHORT_STACK: usize = 24;
const FULL_SEGMENT: usize = 8;

/// The fields of a continuation: its topmost frames, and the continuation that they return to.
#[derive(Clone, Copy)]
pub(super) struct Segment<'h> {
    /// Another continuation, unless these frames are the program's lowest.
    pub(super) below: Value,
    /// How a frame just above the slots would return.
    pub(super) link: Link,
    /// Each is packed as a link, whose depth is where the handler's frame starts.
    pub(super) handlers: &'h [Value],
    pub(super) slots: &'h [Value],
}

impl<'h> Segment<'h> {
    #[inline]
    pub(super) fn of(heap: &'h Heap, continuation: Value) -> Option<Segment<'h>> {
        let fields = continuation.is(Tag::Continuation).then(|| heap.fields(continuation))?;
        let (&[_choice_mark, below, link], rest) = fields.split_first_chunk()?;
        let (handlers, slots) = rest.split_at(heap.label(continuation) as usize);
        Some(Segment { below, link: Link::unpack(link), handlers, slots })
    }
}

impl Machine<'_, '_> {
    /// Runs an action that may cut the stack back or replace it.
    #[inline(always)]
    pub(crate) fn transfer(&mut self, address: Address) -> Result<Address> {
        let value = match self.code.actions[address.index()] {
            Action::Capture { base } => {
                if self.is_stack_short(base) {
                    self.capture_in_place(base, address.next());
                    return Ok(address.next());
                }
                self.move_stack_to_heap(base, address.next())?;
                self.below
            }
            Action::Resume { continuation, from } => {
                let continuation = self.frames.get(continuation);
                self.runtime.check_resumable(continuation)?;
                self.runtime.run.meter.work(SHORT_STACK)?;
                self.below = continuation;
                self.value_of(from)
            }
            Action::Break { from } => return self.leave_turn(Some(self.value_of(from))),
            Action::Continue => return self.leave_turn(None),
            // An underflow passes on what the lowest frame has returned.
            _ => self.frames.get(Register::LINK),
        };
        self.return_below(value)
    }

    #[inline]
    pub(crate) fn is_stack_short(&self, base: Register) -> bool {
        self.frames.frame() + base.index() <= SHORT_STACK
    }

    /// Gives the continuation to itself, as the result of a call at `base`.
    #[inline(always)]
    pub(crate) fn capture_in_place(&mut self, base: Register, next: Address) -> Value {
        let top = self.frames.frame() + base.index();
        let continuation = self.segment(0..top, Link { address: next, depth: base.0 }.pack());
        self.frames.set(base, continuation);
        continuation
    }

    /// Puts every frame below the stack, as if the running one had made a call at `base`.
    #[inline(never)]
    fn move_stack_to_heap(&mut self, base: Register, next: Address) -> Result<()> {
        let top = self.frames.frame() + base.index();
        self.runtime.make_room(size_of::<Value>() * top)?;
        self.frames.set(base, Link { address: next, depth: base.0 }.pack());
        let mut ends: SmallVec<[usize; 8]> = smallvec![top];
        let mut frame = self.frames.frame();
        while frame > 0 {
            if ends[ends.len() - 1] - frame >= FULL_SEGMENT {
                ends.push(frame);
            }
            frame -= Link::unpack(self.frames.slots()[frame]).depth as usize;
        }
        let mut start = 0;
        for end in ends.into_iter().rev() {
            (self.below, start) = (self.segment(start..end, self.frames.slots()[end]), end);
        }
        Ok(())
    }

    /// A copy of some whole frames, on top of the continuation that is below the stack.
    #[inline(always)]
    fn segment(&mut self, Range { start, end }: Range<usize>, link: Value) -> Value {
        let (mark, handlers) = (self.runtime.choice_mark(), self.handlers.of_frames(start..end));
        let (heap, count) = (&mut self.runtime.heap, handlers.len());
        let (segment, fields) = heap.object_to_fill(Tag::Continuation, count as u32, 3 + count + end - start);
        fields[..3].copy_from_slice(&[mark, self.below, link]);
        for (field, handler) in fields[3..].iter_mut().zip(handlers) {
            *field = Link { address: handler.begin, depth: (handler.frame - start) as u32 }.pack();
        }
        fields[3 + count..].copy_from_slice(&self.frames.slots()[start..end]);
        if start > 0 {
            fields[3 + count] = Link { address: Address::UNDERFLOW, depth: 0 }.pack();
        }
        segment
    }

    /// Replaces the stack by the segment below it, and returns `value` to that.
    #[inline(always)]
    pub(super) fn return_below(&mut self, value: Value) -> Result<Address> {
        let Segment { below, link, handlers, slots } =
            Segment::of(&self.runtime.heap, self.below).expect("only a segment's lowest frame returns below");
        if !self.frames.replace(slots, slots.len() - link.depth as usize) {
            return Err(self.runtime.run.refused_memory());
        }
        self.frames.set(Register(link.depth), value);
        self.handlers.replace(handlers);
        self.below = below;
        Ok(link.address)
    }

    /// The part of the continuation that is in the heap, from the top down.
    pub(super) fn segments(&self) -> impl Iterator<Item = Segment<'_>> {
        let heap = &self.runtime.heap;
        std::iter::successors(Segment::of(heap, self.below), |segment| Segment::of(heap, segment.below))
    }
}
