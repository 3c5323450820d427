//! Finds where a body mentions the variables of its binder, by their de Bruijn indices.

use crate::model::substitution::code::{Code, Scope, SiteId, is_node};
use crate::runtime::{Heap, Tag, Value};

/// A mention of a variable, or a node on the path to one.
pub(super) struct Met {
    pub(super) term: Value,
    /// The words of a node. A variable has none.
    pub(super) size: u32,
    /// How many nodes were met before its parent.
    pub(super) parent: u32,
    pub(super) position: u32,
    /// For a variable, its place among those of the binder.
    pub(super) argument: u32,
}

/// A node whose children are being searched.
struct Open<'h> {
    children: &'h [Value],
    next: u32,
    /// How many variables are bound between the binder and the node, and how many it binds in its last child.
    depth: u32,
    binds: u32,
    /// How many nodes were met before it, and how many of anything.
    number: u32,
    place: usize,
}

/// The paths, each node before what is below it, and how many subterms it took to find them.
///
/// A node whose loose indices all stop short of the binder is passed without a look inside, and the last mention ends
/// the search.
pub(super) fn search(heap: &Heap, code: &Code, scope: &Scope) -> (Vec<Met>, usize) {
    let (mut found, mut nodes, mut searched, mut unfound) = (Vec::new(), 0, 0, scope.mentions);
    let top = Open { children: std::slice::from_ref(&scope.body), next: 0, depth: 0, binds: 0, number: 0, place: 0 };
    let mut open = vec![top];
    while let Some(node) = open.last_mut().filter(|_| unfound > 0) {
        let Some(&term) = node.children.get(node.next as usize) else {
            if found.len() == node.place + 1 {
                // It mentions only variables from further out.
                found.pop();
                nodes -= 1;
            }
            open.pop();
            continue;
        };
        let met = Met { term, size: 0, parent: node.number, position: node.next, argument: 0 };
        node.next += 1;
        searched += 1;
        let depth = node.depth + if node.next as usize == node.children.len() { node.binds } else { 0 };
        if term.is(Tag::Variable) {
            let from_last = term.payload().checked_sub(depth);
            if let Some(argument) = from_last.and_then(|it| (scope.variables.len() as u32).checked_sub(it + 1)) {
                found.push(Met { argument, ..met });
                unfound -= 1;
            }
        } else if is_node(term) && code.loose_bounds[SiteId::of(heap, term).index()] > depth {
            let (children, inner) = (heap.fields(term), code[SiteId::of(heap, term)].rule.scope());
            let binds = inner.map_or(0, |inner| code[inner].variables.len() as u32);
            open.push(Open { children, next: 0, depth, binds, number: nodes, place: found.len() });
            found.push(Met { size: 1 + children.len() as u32, ..met });
            nodes += 1;
        }
    }
    (found, searched)
}
