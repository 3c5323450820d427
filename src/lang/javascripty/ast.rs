//! A program as it was written. A flat run in the text is a slice here, however long it is.

use super::types::TypeId;
use crate::syntax::{Form, Passing, Span, Symbol};

pub(super) struct Program<'s> {
    pub(super) body: Block<'s>,
    /// Whether it has a type annotation or a `name` declaration.
    pub(super) is_annotated: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Expression<'s> {
    pub(super) span: Span,
    pub(super) kind: &'s ExpressionKind<'s>,
}

pub(super) enum ExpressionKind<'s> {
    Undefined,
    Boolean(bool),
    Number(f64),
    Text(&'s [u32]),
    Name(Symbol),
    /// A prefix operator or `console.log`, by the name of its primitive.
    Primitive(&'static str, &'s [Expression<'s>]),
    /// An operand, and what is done to it from left to right, each with the span of the result so far.
    Chain(Expression<'s>, &'s [(Link<'s>, Span)]),
    /// `a ? b : c ? d : e` has two arms.
    Conditional(&'s [Arm<'s, Expression<'s>>], Expression<'s>),
    Comma(&'s [Expression<'s>]),
    Object(&'s [(Symbol, Expression<'s>)]),
    Function(&'s Function<'s>),
    Block(&'s Block<'s>),
}

#[derive(Clone, Copy)]
pub(super) enum Link<'s> {
    /// An operator's spelling and its right operand.
    Binary(&'s str, Expression<'s>),
    Call(&'s [Expression<'s>]),
    Field(Symbol),
}

#[derive(Clone, Copy)]
pub(super) struct Arm<'s, Body> {
    pub(super) start: Span,
    pub(super) test: Expression<'s>,
    pub(super) body: Body,
}

#[derive(Clone, Copy)]
pub(super) struct Binder {
    pub(super) name: Symbol,
    pub(super) span: Span,
    pub(super) passing: Passing,
    pub(super) annotation: Option<TypeId>,
}

pub(super) struct Function<'s> {
    pub(super) span: Span,
    pub(super) form: Form,
    pub(super) name: Option<Binder>,
    pub(super) parameters: &'s [Binder],
    pub(super) result: Option<TypeId>,
    pub(super) body: Block<'s>,
}

#[derive(Clone, Copy)]
pub(super) enum Statement<'s> {
    Expression(Expression<'s>),
    Declaration(Span, Binder, Expression<'s>),
    /// Adjacent function declarations, all with different names.
    Functions(&'s [(Binder, &'s Function<'s>)]),
    Return(Expression<'s>),
    If(&'s If<'s>),
    Block(&'s Block<'s>),
}

/// An `if` with all of its `else if` arms.
pub(super) struct If<'s> {
    pub(super) span: Span,
    pub(super) arms: &'s [Arm<'s, Block<'s>>],
    /// Empty if there is no `else`.
    pub(super) otherwise: Block<'s>,
    flow: Flow,
}

#[derive(Clone, Copy)]
pub(super) struct Block<'s> {
    pub(super) span: Span,
    /// Those that can be reached.
    pub(super) statements: &'s [Statement<'s>],
    flow: Flow,
}

/// How control leaves a statement.
#[derive(Clone, Copy)]
pub(super) struct Flow {
    pub(super) may_return: bool,
    /// In how many places it goes on to the next statement.
    pub(super) exits: u32,
    /// Whether one of those places is in the scope of a declaration inside the statement.
    pub(super) exits_a_scope: bool,
}

impl Flow {
    /// A statement without `return` is one expression, which has one way out and closes its own scopes.
    const PLAIN: Flow = Flow { may_return: false, exits: 1, exits_a_scope: false };
    const RETURN: Flow = Flow { may_return: true, exits: 0, exits_a_scope: false };
}

impl Statement<'_> {
    pub(super) fn flow(&self) -> Flow {
        let flow = match self {
            Statement::Return(_) => Flow::RETURN,
            Statement::If(statement) => statement.flow,
            Statement::Block(block) => block.flow,
            _ => Flow::PLAIN,
        };
        if flow.may_return { flow } else { Flow::PLAIN }
    }
}

impl<'s> Block<'s> {
    pub(super) fn new(span: Span, statements: &'s [Statement<'s>]) -> Block<'s> {
        let last_reached = statements.iter().position(|statement| statement.flow().exits == 0);
        let statements = last_reached.map_or(statements, |last| &statements[..=last]);
        let last = statements.last().map_or(Flow::PLAIN, Statement::flow);
        let declares = statements.iter().any(|it| matches!(it, Statement::Declaration(..) | Statement::Functions(_)));
        let flow = Flow {
            may_return: statements.iter().any(|statement| statement.flow().may_return),
            exits: last.exits,
            exits_a_scope: last.exits > 0 && (declares || last.exits_a_scope),
        };
        Block { span, statements, flow }
    }
}

impl<'s> If<'s> {
    pub(super) fn new(span: Span, arms: &'s [Arm<'s, Block<'s>>], otherwise: Block<'s>) -> If<'s> {
        let flow = arms.iter().map(|arm| arm.body.flow).fold(otherwise.flow, |all, arm| Flow {
            may_return: all.may_return || arm.may_return,
            exits: all.exits + arm.exits,
            exits_a_scope: all.exits_a_scope || arm.exits_a_scope,
        });
        If { span, arms, otherwise, flow }
    }
}
