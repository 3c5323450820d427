//! The hot loop: runs instructions until one misses. It calls nothing, so its state stays in the processor's registers.
//!
//! An op that misses has changed nothing, and the interpreter then runs its action from the start.

mod calls;
mod cursor;
mod numbers;
mod objects;
mod retry;
mod step;

use seq_macro::seq;

use self::cursor::Cursor;
use super::stack::Frames;
use crate::model::closure::action::Address;
use crate::model::closure::encode::Encoded;
use crate::model::closure::fuse::SEQUENCES;
use crate::runtime::Runtime;

/// Where an op leaves the machine. An op that misses gives `None`.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Flow {
    /// At the instruction that was expected to follow, so a fused sequence can go on.
    Expected,
    Elsewhere,
}

/// Runs from `address`, and returns the address of the instruction that missed.
#[inline]
pub(super) fn run(code: &Encoded, address: Address, frames: &mut Frames, runtime: &mut Runtime) -> Address {
    if code.is_exact {
        run_with::<true>(code, address, frames, runtime)
    } else {
        run_with::<false>(code, address, frames, runtime)
    }
}

#[inline(never)]
fn run_with<const EXACT: bool>(
    code: &Encoded,
    address: Address,
    frames: &mut Frames,
    runtime: &mut Runtime,
) -> Address {
    let mut cursor = Cursor::<EXACT>::new(code, address, frames, runtime.heap.nursery(), &mut runtime.run.meter.slice);
    while cursor.dispatch().is_some() || cursor.retry().is_some() {}
    cursor.finish()
}

impl<const EXACT: bool> Cursor<'_, EXACT> {
    /// Runs the handler of the current instruction. The `match` has an arm for each fused sequence.
    #[inline(always)]
    fn dispatch(&mut self) -> Option<Flow> {
        seq!(HANDLER in 0..512 {
            match self.instruction().handler {
                #(HANDLER if const { SEQUENCES[HANDLER][0].is_some() } => self.run_sequence::<HANDLER>(),)*
                _ => cursor::no_such_handler(),
            }
        })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run_sequence<const HANDLER: usize>(&mut self) -> Option<Flow> {
        seq!(POSITION in 0..5 {
            if const { SEQUENCES[HANDLER][POSITION].is_some() }
                && self.step(const { SEQUENCES[HANDLER][POSITION] }?)? == Flow::Elsewhere
            {
                return Some(Flow::Elsewhere);
            }
        });
        Some(Flow::Expected)
    }
}

const _: () = assert!(SEQUENCES.len() == 512 && SEQUENCES[0].len() == 5, "`dispatch` must cover every sequence");
