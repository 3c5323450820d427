//! The waiting nodes as an evaluation context: each is a term with a hole in it.

use smallvec::SmallVec;

use super::observer::Observer;
use super::reducer::{Reducer, Waiting, Wanted};
use super::store::Store;
use crate::runtime::Value;

impl<S: Store, O: Observer> Reducer<'_, S, O> {
    /// Which of the fields from [`Reducer::fields_so_far`] is the hole. A thunk that is being forced is all hole.
    pub(super) fn hole(&self, waiting: Waiting) -> Option<usize> {
        Some(match waiting.wanted {
            Wanted::Operand | Wanted::Initialiser | Wanted::Argument => self.position(waiting, waiting.turn),
            Wanted::Callee | Wanted::Test | Wanted::LoopTest | Wanted::Alternative | Wanted::Statement => 0,
            Wanted::LoopBody => 1,
            Wanted::Choice => waiting.turn as usize,
            Wanted::Forced | Wanted::Stage => return None,
            Wanted::Left | Wanted::Right | Wanted::Part => unreachable!("an observed machine takes no short cuts"),
        })
    }

    /// The fields of a waiting node that has a hole, with each finished part replaced by its value, or dropped.
    pub(super) fn fields_so_far(&self, waiting: Waiting) -> SmallVec<[Value; 8]> {
        let all = self.runtime.heap.fields(self.node(waiting));
        let mut parts = &self.values.values()[waiting.base as usize + 1..];
        let mut fields = SmallVec::from_slice(all);
        match waiting.wanted {
            Wanted::Alternative | Wanted::Statement => return SmallVec::from_slice(&all[waiting.turn as usize..]),
            Wanted::Argument => (fields[0], parts) = (parts[0], &parts[1..]),
            Wanted::Operand | Wanted::Initialiser => {}
            _ => return fields,
        }
        for (turn, &part) in (0..waiting.turn).zip(parts) {
            fields[self.position(waiting, turn)] = part;
        }
        fields
    }

    /// The field of the part that is evaluated `turn`-th.
    fn position(&self, waiting: Waiting, turn: u32) -> usize {
        let first = usize::from(waiting.wanted == Wanted::Argument);
        let count = self.code[waiting.site].count as usize - usize::from(waiting.wanted != Wanted::Operand);
        first + self.order_at(waiting.site).position(turn as usize, count)
    }
}
