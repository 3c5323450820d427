//! How far the short cuts of the tree walkers reach. Both machines use these, so that neither is favoured.

/// The most children that a short cut evaluates.
pub(super) const WIDEST_DIRECT: usize = 8;

/// The most nodes in a simple term, which bounds the depth of its evaluation.
pub(super) const LARGEST_SIMPLE: usize = 16;
