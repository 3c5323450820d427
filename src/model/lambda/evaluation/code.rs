//! A term as the evaluator runs it: each variable is resolved to an environment's frame or to a global slot.

use crate::syntax::lambda::{Index, Node, NodeId, Term};
use crate::syntax::{Symbol, index_type};

index_type! {
    /// One of the definitions that open a term, in [`Code::definitions`].
    DefinitionId
}

#[derive(Clone, Copy)]
pub(super) enum Instruction {
    Local(Index),
    Defined(DefinitionId),
    Free(Symbol),
    Lambda { body: NodeId },
    Apply { function: NodeId, argument: NodeId },
}

/// `let a = e; b = e in main`. Those definitions are made only once, so they need no frames, and are found in one
/// step however many there are.
pub(crate) struct Code {
    /// One for each node of the term.
    pub(super) instructions: Vec<Instruction>,
    pub(super) definitions: Vec<NodeId>,
    pub(super) main: NodeId,
}

/// The binders around a node: the opening definitions, and within them the others.
#[derive(Clone, Copy, Default)]
struct Scope {
    definitions: u32,
    locals: u32,
}

impl Code {
    pub(crate) fn new(term: &Term) -> Code {
        let mut scopes = vec![Scope::default(); term.nodes.len()];
        let (mut definitions, mut main) = (Vec::new(), term.root());
        let mut opening = vec![false; term.nodes.len()];
        while let Node::Apply { function, argument } = term.nodes[main.index()]
            && let Node::Lambda { body, .. } = term.nodes[function.index()]
        {
            opening[function.index()] = true;
            definitions.push(argument);
            main = body;
        }
        for (place, &node) in term.nodes.iter().enumerate().rev() {
            let scope = scopes[place];
            match node {
                Node::Bound { .. } | Node::Free(_) => {}
                Node::Lambda { body, .. } if opening[place] => {
                    scopes[body.index()] = Scope { definitions: scope.definitions + 1, ..scope };
                }
                Node::Lambda { body, .. } => scopes[body.index()] = Scope { locals: scope.locals + 1, ..scope },
                Node::Apply { function, argument } => {
                    (scopes[function.index()], scopes[argument.index()]) = (scope, scope)
                }
            }
        }
        let instructions = term.nodes.iter().zip(scopes).map(|(&node, scope)| match node {
            Node::Bound { index, .. } => match index.0.checked_sub(scope.locals) {
                Some(beyond) => Instruction::Defined(DefinitionId(scope.definitions - 1 - beyond)),
                None => Instruction::Local(index),
            },
            Node::Free(name) => Instruction::Free(name),
            Node::Lambda { body, .. } => Instruction::Lambda { body },
            Node::Apply { function, argument } => Instruction::Apply { function, argument },
        });
        Code { instructions: instructions.collect(), definitions, main }
    }
}
