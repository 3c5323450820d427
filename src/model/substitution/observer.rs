//! What can be seen of a run from outside. With no observer, none of this is compiled in.

use crate::runtime::Value;

/// What a reduction did, as far as its redex does not show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reduction {
    /// The one thing that its kind of redex does.
    Plain,
    /// It went one of two ways, by the truth of a test.
    Test(bool),
    /// It applied a closure.
    Call,
    /// It kept the result of a thunk or a promise.
    Remember,
    /// It went back to the test of a loop.
    Repeat,
    /// It left a loop.
    Break,
    /// It went on to an operand of `nd-and`.
    Retry,
}

pub(super) trait Observer {
    /// If so, the machine takes no short cuts, and makes at most one reduction in each move.
    const IS_WATCHING: bool = true;

    /// A redex is reduced, under `depth` waiting nodes.
    fn reduce(&mut self, reduction: Reduction, depth: usize);

    /// The values that it needs a collection to keep.
    fn roots(&mut self) -> &mut [Value] {
        &mut []
    }
}

pub(super) struct Unobserved;

impl Observer for Unobserved {
    const IS_WATCHING: bool = false;

    #[inline(always)]
    fn reduce(&mut self, _: Reduction, _: usize) {}
}
