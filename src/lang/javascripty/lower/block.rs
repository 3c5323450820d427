//! Statements as one expression. What follows a statement that may return goes where that statement falls through,
//! so every `return` is in tail position.

use super::super::ast::{Block, Expression, If, Statement};
use super::Lowering;
use super::group::Group;
use crate::syntax::{Constant, Expr, Kind, Passing, Span, VariableId, with_stack};

/// A `return` no longer than this, in bytes, is copied rather than shared.
const SHORT_RETURN: usize = 80;

/// What a block does when it runs off its end.
#[derive(Clone, Copy)]
pub(super) enum Next<'s, 'a> {
    /// It has the value of its last statement.
    Value,
    Undefined,
    /// It goes on with this, in its only exit.
    Once(&'a Expr<'a>),
    /// It returns this, which is lowered afresh for each exit.
    Return(Expression<'s>),
    /// It reads this variable, which is bound by name to the statements that follow. They are thus written once, and
    /// run outside the block's scope, even when scope is dynamic.
    Shared(VariableId),
}

/// A statement that is waiting for the expression of all that follows it.
enum Pending<'s, 'a> {
    Effects(Vec<&'a Expr<'a>>),
    Declaration(Span, VariableId, &'a Expr<'a>),
    Functions(Group<'a>),
    MayReturn(Statement<'s>),
}

impl<'a> Lowering<'_, 'a> {
    pub(super) fn block<'s>(&mut self, block: &Block<'s>, next: Next<'s, 'a>) -> &'a Expr<'a> {
        with_stack(|| {
            let mut pending = Vec::new();
            let last = self.statements(block, next, &mut pending);
            pending.into_iter().rfold(last, |rest, statement| self.put_before(statement, rest, block.span))
        })
    }

    /// Goes forward through the block, entering each declaration's scope, and gives the expression that ends it.
    fn statements<'s>(
        &mut self,
        block: &Block<'s>,
        next: Next<'s, 'a>,
        pending: &mut Vec<Pending<'s, 'a>>,
    ) -> &'a Expr<'a> {
        let wants_value = matches!(next, Next::Value);
        for (position, &statement) in block.statements.iter().enumerate() {
            let flow = statement.flow();
            match (statement, &block.statements[position + 1..]) {
                (Statement::Declaration(start, binder, value), _) => {
                    let (value, variable) = (self.expression(value), self.declare(&binder));
                    self.builder.enter(&[variable]);
                    pending.push(Pending::Declaration(start, variable, value));
                }
                (Statement::Functions(&[(_, function)]), []) if wants_value => return self.function(function),
                (Statement::Functions(functions @ [.., (last, _)]), rest) => {
                    pending.push(Pending::Functions(self.enter_group(functions)));
                    if rest.is_empty() && wants_value {
                        return self.name(last.name, last.span);
                    }
                }
                (_, []) if flow.may_return || wants_value => return self.statement(statement, next),
                (_, &[Statement::Return(value)])
                    if flow.exits > 1 && !flow.exits_a_scope && value.span.range().len() <= SHORT_RETURN =>
                {
                    return self.statement(statement, Next::Return(value));
                }
                _ if flow.may_return => pending.push(Pending::MayReturn(statement)),
                _ => {
                    // The branches of a typed `if` must agree, even when its value is dropped.
                    let next =
                        if self.annotations.is_some() && ends_in_if(statement) { Next::Undefined } else { Next::Value };
                    let effect = self.statement(statement, next);
                    match pending.last_mut() {
                        Some(Pending::Effects(effects)) => effects.push(effect),
                        _ => pending.push(Pending::Effects(vec![effect])),
                    }
                }
            }
        }
        match next {
            Next::Value | Next::Undefined => self.builder.literal(Constant::Unspecified, block.span),
            Next::Once(rest) => rest,
            Next::Return(value) => self.expression(value),
            Next::Shared(rest) => self.builder.node(Kind::Local(rest), &[], block.span),
        }
    }

    /// Goes back over one statement, leaving its scope.
    fn put_before(&mut self, statement: Pending<'_, 'a>, rest: &'a Expr<'a>, block: Span) -> &'a Expr<'a> {
        match statement {
            Pending::Effects(mut effects) => {
                let span = effects[0].span.to(block);
                effects.push(rest);
                self.builder.sequence(&effects, span)
            }
            Pending::Declaration(start, variable, value) => {
                self.builder.leave(&[variable]);
                self.bind(variable, value, rest, start.to(block))
            }
            Pending::Functions(group) => self.leave_group(&group, rest, block),
            Pending::MayReturn(statement) if statement.flow().exits == 1 && !statement.flow().exits_a_scope => {
                self.statement(statement, Next::Once(rest))
            }
            Pending::MayReturn(statement) => {
                let shared = self.temporary("rest", Passing::ByName, rest.span);
                let body = self.statement(statement, Next::Shared(shared));
                self.bind(shared, rest, body, body.span.to(block))
            }
        }
    }

    /// A statement that declares nothing. An expression is just itself.
    fn statement<'s>(&mut self, statement: Statement<'s>, next: Next<'s, 'a>) -> &'a Expr<'a> {
        match statement {
            Statement::Expression(value) | Statement::Return(value) => self.expression(value),
            Statement::Block(block) => self.block(block, next),
            Statement::If(statement) => self.if_statement(statement, next),
            Statement::Declaration(..) | Statement::Functions(_) => unreachable!("a block lowers its declarations"),
        }
    }

    fn if_statement<'s>(&mut self, statement: &If<'s>, next: Next<'s, 'a>) -> &'a Expr<'a> {
        let is_typed_without_else = self.annotations.is_some() && statement.otherwise.statements.is_empty();
        let next = if is_typed_without_else && matches!(next, Next::Value) { Next::Undefined } else { next };
        let arms = statement.arms.iter().map(|arm| (arm.start, self.expression(arm.test), self.block(&arm.body, next)));
        let arms: Vec<_> = arms.collect();
        let otherwise = self.block(&statement.otherwise, next);
        self.conditional(&arms, otherwise, statement.span)
    }
}

fn ends_in_if(mut statement: Statement) -> bool {
    while let Statement::Block(Block { statements: [.., last], .. }) = statement {
        statement = *last;
    }
    matches!(statement, Statement::If(_))
}
