//! Which short cut each node allows, whatever is substituted into it.

use super::{Loaded, Loader};
use crate::model::bounds::{LARGEST_SIMPLE, WIDEST_DIRECT};
use crate::model::substitution::code::{Entry, Rule, Site, is_node};
use crate::model::substitution::shortcut::Shortcut;
use crate::model::substitution::simple;
use crate::syntax::{Logic, Order, Pass};

impl Loader<'_> {
    /// A node's short cut, with its number of nodes if it is simple.
    pub(super) fn shortcut(&self, site: &Site, children: &[Loaded]) -> (Shortcut, Option<usize>) {
        let evaluated = match site.rule {
            Rule::Function(_) | Rule::Delay => &[],
            Rule::Let(_) => &children[..children.len() - 1],
            _ => children,
        };
        if !self.is_regular(site, evaluated) {
            return (Shortcut::NONE, None);
        }
        let size = evaluated.iter().try_fold(1, |size, child| Some(size + child.simple_size?));
        if size.is_some_and(|size| size <= LARGEST_SIMPLE)
            && let Some(shortcut) = simple::shortcut(site, children.iter().all(|child| !is_node(child.term)))
        {
            return (shortcut, size);
        }
        let shortcut = match site.rule {
            Rule::If => Shortcut::BRANCH,
            Rule::And => Shortcut::AND,
            Rule::Or => Shortcut::OR,
            Rule::Sequence => Shortcut::SEQUENCE,
            Rule::Primitive(_) if children.len() == 2 => Shortcut::OPERATION,
            Rule::Call if size.is_some() => Shortcut::direct_call(children.len()),
            Rule::Call => Shortcut::CALL,
            Rule::Let(_) if size.is_some() && evaluated.len() == 1 => Shortcut::DIRECT_LET,
            Rule::Let(_) => Shortcut::LET,
            _ => Shortcut::NONE,
        };
        (shortcut, None)
    }

    /// Whether a node evaluates few parts, by value, from left to right, and stopping early if it can.
    fn is_regular(&self, site: &Site, evaluated: &[Loaded]) -> bool {
        let is_in_order = evaluated.len() <= 1 || self.code.strategy.order() == Order::LeftToRight;
        evaluated.len() <= WIDEST_DIRECT
            && match site.rule {
                Rule::Call => is_in_order && self.code.is_all_by_value,
                Rule::Let(id) => {
                    is_in_order
                        && self.code[id].is_plain
                        && self.code[id].passes.iter().all(|&pass| pass == Pass::Value)
                }
                Rule::Primitive(_) => is_in_order,
                Rule::And | Rule::Or => self.code.strategy.logic() == Logic::Short,
                _ => true,
            }
    }

    pub(super) fn entry(&self, rule: Rule) -> Option<Entry> {
        let scope = rule.scope().filter(|&scope| self.code[scope].is_plain)?;
        let binds_own_name = self.code[scope].binds_own_name;
        let part_count = u8::try_from(self.code[scope].variables.len() + usize::from(!binds_own_name)).ok()?;
        Some(Entry { scope, part_count, binds_own_name })
    }
}
