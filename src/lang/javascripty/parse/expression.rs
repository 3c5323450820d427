//! Expressions, from the comma operator down to names.

use smallvec::SmallVec;

use super::super::ast::{Arm, Expression, ExpressionKind, Link};
use super::super::operators::{NEGATE, NOT, PRINT, Precedence};
use super::super::read::Token;
use super::super::refusals::ForeignWord;
use super::{Nesting, Parser};
use crate::syntax::{Result, Span, with_stack};

impl<'s> Parser<'s, '_> {
    /// `a, b, c`
    pub(super) fn expression(&mut self) -> Result<Expression<'s>> {
        let start = self.span();
        let first = self.conditional()?;
        if self.peek(0) != Token::Comma {
            return Ok(first);
        }
        let mut parts = vec![first];
        while self.take(Token::Comma) {
            parts.push(self.conditional()?);
        }
        Ok(self.finish(start, ExpressionKind::Comma(self.arena.alloc_slice_copy(&parts))))
    }

    /// `a ? b : c`, or anything tighter.
    pub(super) fn conditional(&mut self) -> Result<Expression<'s>> {
        let whole_start = self.span();
        let mut arms = Vec::new();
        let otherwise = loop {
            let start = self.span();
            let test = with_stack(|| self.binary(Precedence::Or))?;
            if !self.take(Token::Question) {
                break test;
            }
            arms.push(Arm { start, test, body: self.nested(Nesting::Branch, Self::expression)? });
            self.expect(Token::Colon, "the `:` of `? :`")?;
        };
        if arms.is_empty() {
            return Ok(otherwise);
        }
        Ok(self.finish(whole_start, ExpressionKind::Conditional(self.arena.alloc_slice_copy(&arms), otherwise)))
    }

    /// Operands joined by operators that bind at least as tightly as `loosest`.
    fn binary(&mut self, loosest: Precedence) -> Result<Expression<'s>> {
        let start = self.span();
        let first = self.prefix()?;
        let mut links = SmallVec::<[_; 2]>::new();
        while let Some(precedence) = Precedence::of_binary(self.spelling(0)).filter(|&found| found >= loosest) {
            let operator = self.spelling(0);
            self.advance();
            let right = self.binary(precedence.tighter())?;
            links.push((Link::Binary(operator, right), self.since(start)));
        }
        Ok(self.chain(start, first, &links))
    }

    fn prefix(&mut self) -> Result<Expression<'s>> {
        let primitive = match self.peek(0) {
            Token::Minus => NEGATE,
            Token::Bang => NOT,
            _ => return self.postfix(),
        };
        let start = self.advance();
        let operand = self.nested(Nesting::Prefix, Self::prefix)?;
        Ok(self.finish(start, ExpressionKind::Primitive(primitive, self.arena.alloc([operand]))))
    }

    /// `f(a).b`
    fn postfix(&mut self) -> Result<Expression<'s>> {
        let start = self.span();
        let first = self.primary()?;
        let mut links = SmallVec::<[_; 2]>::new();
        loop {
            let link = if self.peek(0) == Token::OpenParen {
                Link::Call(self.parenthesised_list(Self::conditional)?)
            } else if self.take(Token::Dot) {
                Link::Field(self.field_name()?)
            } else {
                return Ok(self.chain(start, first, &links));
            };
            links.push((link, self.since(start)));
        }
    }

    fn chain(&self, start: Span, first: Expression<'s>, links: &[(Link<'s>, Span)]) -> Expression<'s> {
        if links.is_empty() {
            return first;
        }
        self.finish(start, ExpressionKind::Chain(first, self.arena.alloc_slice_copy(links)))
    }

    fn primary(&mut self) -> Result<Expression<'s>> {
        let start = self.span();
        let kind = match self.peek(0) {
            Token::Name | Token::OpenParen if self.is_at_arrow() => ExpressionKind::Function(self.arrow()?),
            Token::Function => ExpressionKind::Function(self.function()?),
            Token::Name if self.is_at_print() => {
                self.position += 3;
                ExpressionKind::Primitive(PRINT, self.parenthesised_list(Self::conditional)?)
            }
            Token::Name => self.name(),
            Token::OpenParen => return self.parenthesised(),
            Token::OpenBrace => self.braces_in_expression()?,
            _ => self.literal()?,
        };
        Ok(self.finish(start, kind))
    }

    pub(super) fn parenthesised(&mut self) -> Result<Expression<'s>> {
        self.expect(Token::OpenParen, "`(`")?;
        let inner = self.expression()?;
        self.expect(Token::CloseParen, "`)`")?;
        Ok(inner)
    }

    fn is_at_print(&self) -> bool {
        (self.peek(1), self.peek(3)) == (Token::Dot, Token::OpenParen)
            && matches!((self.spelling(0), self.spelling(2)), ("console", "log") | ("jsy", "print"))
    }

    fn name(&mut self) -> ExpressionKind<'s> {
        let (span, foreign_word) = (self.span(), ForeignWord::recognise(self.spelling(0), self.peek(1)));
        let name = self.take_symbol();
        self.foreign_words.extend(foreign_word.map(|word| (name, span, word)));
        ExpressionKind::Name(name)
    }

    /// Braces that cannot be an object are a block.
    fn braces_in_expression(&mut self) -> Result<ExpressionKind<'s>> {
        if self.is_at_fields() || self.peek(1) == Token::CloseBrace || self.is_at_shorthand_fields() {
            return self.object();
        }
        let block = self.block_where_return_is(false)?;
        Ok(ExpressionKind::Block(self.arena.alloc(block)))
    }
}
