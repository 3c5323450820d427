//! Which nodes the machine may evaluate without its stack, whatever is substituted into them.

use super::{Loaded, Loader};
use crate::model::substitution::code::Rule;
use crate::model::substitution::shortcut::{LARGEST_SIMPLE_TERM, WIDEST_DIRECT_NODE};
use crate::syntax::{Logic, Order, Pass};

impl Loader<'_> {
    /// The number of nodes in a simple term.
    pub(super) fn simple_size(&self, rule: Rule, children: &[Loaded]) -> Option<u32> {
        let is_simple_kind = match rule {
            Rule::Function(_) => return Some(1),
            Rule::Global(_) | Rule::Fetch(_) | Rule::Field(_) | Rule::If => true,
            Rule::Primitive(_) | Rule::Record(_) => self.fits_without_stack(children),
            Rule::And | Rule::Or => self.code.strategy.logic() == Logic::Short && children.len() <= WIDEST_DIRECT_NODE,
            _ => false,
        };
        let inside: Option<u32> = children.iter().map(|child| child.simple_size.filter(|_| is_simple_kind)).sum();
        Some(inside? + 1).filter(|&size| is_simple_kind && size <= LARGEST_SIMPLE_TERM)
    }

    pub(super) fn is_direct(&self, rule: Rule, children: &[Loaded]) -> bool {
        let passed = match rule {
            Rule::Call if self.code.is_all_by_value => children,
            Rule::Let(id) if self.code[id].is_plain && self.code[id].passes.iter().all(|&pass| pass == Pass::Value) => {
                &children[..children.len() - 1]
            }
            _ => return false,
        };
        self.fits_without_stack(passed) && passed.iter().all(|child| child.simple_size.is_some())
    }

    fn fits_without_stack(&self, parts: &[Loaded]) -> bool {
        parts.len() <= if self.code.strategy.order() == Order::LeftToRight { WIDEST_DIRECT_NODE } else { 1 }
    }
}
