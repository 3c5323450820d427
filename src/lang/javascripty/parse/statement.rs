//! Statements and blocks. Semicolons are optional, and line breaks mean nothing.

use rustc_hash::FxHashSet;

use super::super::ast::{Arm, Binder, Block, Expression, ExpressionKind, Function, If, Statement};
use super::super::read::Token;
use super::super::refusals;
use super::{Nesting, Parser};
use crate::syntax::{Error, Passing, Result, with_stack};

impl<'s> Parser<'s, '_> {
    /// The statements up to `closer`, which is left in place.
    pub(super) fn statements(&mut self, closer: Token) -> Result<&'s [Statement<'s>]> {
        let mut statements = Vec::new();
        let mut functions = Vec::new();
        while self.peek(0) != closer {
            if self.take(Token::Semicolon) {
                continue;
            }
            match self.statement()? {
                Statement::Functions(declared) => functions.extend(declared),
                statement => {
                    statements.extend(self.group(&mut functions));
                    statements.push(statement);
                }
            }
        }
        statements.extend(self.group(&mut functions));
        Ok(self.arena.alloc_slice_copy(&statements))
    }

    /// Empties a run of function declarations into one statement. Of two with one name, the later wins.
    fn group(&self, functions: &mut Vec<(Binder, &'s Function<'s>)>) -> Option<Statement<'s>> {
        let mut names = FxHashSet::default();
        let mut kept: Vec<_> = functions.drain(..).rev().filter(|(binder, _)| names.insert(binder.name)).collect();
        kept.reverse();
        (!kept.is_empty()).then(|| Statement::Functions(self.arena.alloc_slice_copy(&kept)))
    }

    fn block(&mut self) -> Result<Block<'s>> {
        let start = self.expect(Token::OpenBrace, "`{`")?;
        let statements = with_stack(|| self.statements(Token::CloseBrace))?;
        Ok(Block::new(start.to(self.advance()), statements))
    }

    pub(super) fn block_where_return_is(&mut self, allowed: bool) -> Result<Block<'s>> {
        let outer = std::mem::replace(&mut self.may_return, allowed);
        let block = self.block();
        self.may_return = outer;
        block
    }

    fn statement(&mut self) -> Result<Statement<'s>> {
        match (self.peek(0), self.peek(1), self.peek(2)) {
            (Token::Const, ..) => self.declaration(Passing::Chosen),
            (Token::Name, Token::Name, Token::Equals | Token::Colon) if self.spelling(0) == "name" => {
                self.is_annotated = true;
                self.declaration(Passing::ByName)
            }
            (Token::Name, Token::Name, Token::Equals) if self.spelling(0) == "type" => {
                Err(refusals::missing("named types (`type`)", "write the type out where it is used", self.span()))
            }
            (Token::Return, ..) => self.return_statement(),
            (Token::If, ..) => self.if_statement(),
            (Token::OpenBrace, ..) if !self.is_at_fields() && !self.is_at_operand_in_braces() => {
                Ok(Statement::Block(self.arena.alloc(self.block()?)))
            }
            (first, ..) => {
                let expression = self.expression()?;
                Ok(match *expression.kind {
                    ExpressionKind::Function(function @ Function { name: Some(name), .. })
                        if first == Token::Function =>
                    {
                        Statement::Functions(self.arena.alloc([(*name, function)]))
                    }
                    _ => Statement::Expression(expression),
                })
            }
        }
    }

    /// Whether what follows the braces at hand can only continue an expression.
    fn is_at_operand_in_braces(&self) -> bool {
        matches!(self.after_closer(), Token::Dot | Token::Operator | Token::Question | Token::Comma)
    }

    /// `const x = e` or `name x: number = e`
    fn declaration(&mut self, passing: Passing) -> Result<Statement<'s>> {
        let start = self.advance();
        let binder = Binder { passing, ..self.binder()? };
        let binder = Binder { annotation: self.annotation()?, ..binder };
        self.expect(Token::Equals, "`=` and a value")?;
        let value = self.expression()?;
        if self.peek(0) == Token::Equals && matches!(value.kind, ExpressionKind::Comma(_)) {
            return Err(refusals::missing("declaration of several names", "give each its own `const`", self.span()));
        }
        Ok(Statement::Declaration(start, binder, value))
    }

    fn return_statement(&mut self) -> Result<Statement<'s>> {
        let start = self.advance();
        if !self.may_return {
            return Err(Error::syntax("`return` must be a statement of a function's body", start)
                .with_help("a program, or a block used as an expression, has the value of its last statement"));
        }
        Ok(Statement::Return(match self.peek(0) {
            Token::Semicolon | Token::CloseBrace | Token::Else | Token::Const | Token::If | Token::Return => {
                Expression { span: start, kind: &ExpressionKind::Undefined }
            }
            _ => self.expression()?,
        }))
    }

    fn if_statement(&mut self) -> Result<Statement<'s>> {
        let whole_start = self.span();
        let mut arms = Vec::new();
        let otherwise = loop {
            let start = self.advance();
            let test = self.parenthesised()?;
            arms.push(Arm { start, test, body: self.branch()? });
            if !self.take(Token::Else) {
                break Block::new(self.since(whole_start), &[]);
            }
            if self.peek(0) != Token::If {
                break self.branch()?;
            }
        };
        let statement = If::new(self.since(whole_start), self.arena.alloc_slice_copy(&arms), otherwise);
        Ok(Statement::If(self.arena.alloc(statement)))
    }

    /// One statement as a scope of its own, with the semicolon that may stand before an `else`.
    fn branch(&mut self) -> Result<Block<'s>> {
        let start = self.span();
        if self.take(Token::Semicolon) {
            return Ok(Block::new(start, &[]));
        }
        let block = match self.nested(Nesting::Branch, Self::statement)? {
            Statement::Block(block) => *block,
            statement => Block::new(self.since(start), self.arena.alloc([statement])),
        };
        self.take(Token::Semicolon);
        Ok(block)
    }
}
