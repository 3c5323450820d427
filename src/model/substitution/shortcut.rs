//! The kinds of short cut: quicker ways to make the commonest moves, which `quick` and `simple` carry out.

use crate::model::bounds::WIDEST_DIRECT;
use crate::runtime::{Tag, Value};

/// The short cut that a node allows, whatever is substituted into it. Each reference to the node has it in the last
/// byte of its tag, so choosing one reads no memory.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Shortcut(u32);

impl Shortcut {
    pub(super) const NONE: Shortcut = Shortcut(Tag::Term as u32);
    pub(super) const BRANCH: Shortcut = Shortcut::NONE.plus(1);
    pub(super) const AND: Shortcut = Shortcut::NONE.plus(2);
    pub(super) const OR: Shortcut = Shortcut::NONE.plus(3);
    pub(super) const SEQUENCE: Shortcut = Shortcut::NONE.plus(4);
    /// A primitive of two operands that has to wait for one of them.
    pub(super) const OPERATION: Shortcut = Shortcut::NONE.plus(5);
    pub(super) const CALL: Shortcut = Shortcut::NONE.plus(6);
    pub(super) const LET: Shortcut = Shortcut::NONE.plus(7);
    /// A direct `let` or call passes only simple terms, so it needs no stack. Such a `let` has one variable.
    pub(super) const DIRECT_LET: Shortcut = Shortcut::NONE.plus(8);
    const FIRST_SIMPLE: Shortcut = Shortcut::direct_call(WIDEST_DIRECT + 1);

    pub(super) const fn direct_call(children: usize) -> Shortcut {
        Shortcut::DIRECT_LET.plus(children)
    }

    const fn plus(self, distance: usize) -> Shortcut {
        Shortcut(self.0 + distance as u32)
    }

    pub(super) const fn simple(number: usize) -> Shortcut {
        Shortcut::FIRST_SIMPLE.plus(number)
    }

    /// The number that [`Shortcut::simple`] was given. For any other term it is larger than all of those.
    #[inline(always)]
    pub(super) fn simple_number(term: Value) -> usize {
        Shortcut::of(term).0.wrapping_sub(Shortcut::FIRST_SIMPLE.0) as usize
    }

    #[inline(always)]
    pub(super) fn of(term: Value) -> Shortcut {
        Shortcut((term.bits() >> 32) as u32)
    }

    pub(super) fn put_on(self, node: Value) -> Value {
        Value::from_bits(u64::from(self.0) << 32 | u64::from(node.payload()))
    }
}
