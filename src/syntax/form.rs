//! How a core expression was written, where its kind alone does not say.

/// Only printers and the names of rules look at this: it never changes a meaning.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Form {
    /// The usual spelling of the expression's kind.
    Plain,
    /// A JavaScripty function written with `=>`.
    Arrow,
}
