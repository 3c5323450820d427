//! What the reader gives: Scheme's data, before anything is known about their meaning as code.

use crate::syntax::{ConstantId, Span, Symbol};

#[derive(Clone, Copy)]
pub(super) struct Datum<'d> {
    pub(super) kind: DatumKind<'d>,
    pub(super) span: Span,
}

#[derive(Clone, Copy)]
pub(super) enum DatumKind<'d> {
    Symbol(Symbol),
    /// A number, a string, a character or a boolean.
    Literal(ConstantId),
    /// `#!unassigned`, with which a `let` makes a variable that has no value yet.
    Unassigned,
    List(&'d [Datum<'d>]),
    /// Two or more items. The last came after the dot.
    Dotted(&'d [Datum<'d>]),
    Vector(&'d [Datum<'d>]),
}

impl<'d> Datum<'d> {
    pub(super) fn symbol(&self) -> Option<Symbol> {
        if let DatumKind::Symbol(symbol) = self.kind { Some(symbol) } else { None }
    }

    pub(super) fn list(&self) -> Option<&'d [Datum<'d>]> {
        if let DatumKind::List(items) = self.kind { Some(items) } else { None }
    }

    /// The items of a list, and what came after its dot. Any other datum is a tail after no items.
    pub(super) fn items_and_tail(&'d self) -> (&'d [Datum<'d>], Option<&'d Datum<'d>>) {
        match self.kind {
            DatumKind::List(items) => (items, None),
            DatumKind::Dotted([items @ .., tail]) => (items, Some(tail)),
            _ => (&[], Some(self)),
        }
    }
}
