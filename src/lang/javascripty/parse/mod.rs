//! Recursive descent from tokens to the syntax tree. It looks ahead but never goes back, so it takes linear time.

mod annotation;
mod expression;
mod function;
mod literal;
mod statement;

use bumpalo::Bump;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::ast::{Block, Expression, ExpressionKind, Program};
use super::read::{self, Lexeme, Token};
use super::refusals::{self, ForeignWord};
use super::types::Types;
use crate::syntax::{Error, MAX_NESTING, Result, Span, Symbol, Symbols, with_stack};

/// The ways to nest without brackets. Each may go to the limit.
#[derive(Clone, Copy)]
enum Nesting {
    Prefix,
    Arrow,
    Branch,
}

struct Parser<'s, 'p> {
    text: &'s str,
    lexemes: Vec<Lexeme>,
    position: usize,
    arena: &'s Bump,
    symbols: &'p mut Symbols,
    types: &'p mut Types,
    depths: [usize; 3],
    may_return: bool,
    is_annotated: bool,
    declared: FxHashSet<Symbol>,
    foreign_words: Vec<(Symbol, Span, ForeignWord)>,
}

pub(super) fn program<'s>(
    text: &'s str,
    arena: &'s Bump,
    symbols: &mut Symbols,
    types: &mut Types,
) -> Result<Program<'s>> {
    let mut parser = Parser {
        text,
        lexemes: read::lexemes(text)?,
        position: 0,
        arena,
        symbols,
        types,
        depths: [0; 3],
        may_return: false,
        is_annotated: false,
        declared: FxHashSet::default(),
        foreign_words: Vec::new(),
    };
    let start = parser.span();
    let statements = parser.statements(Token::End);
    // A word such as `let` is the real cause of whatever error follows it.
    if let Some(&(name, span, word)) = parser.foreign_words.iter().find(|(name, ..)| !parser.declared.contains(name)) {
        return Err(word.error(parser.symbols.text(name), span));
    }
    Ok(Program { body: Block::new(start.to(parser.span()), statements?), is_annotated: parser.is_annotated })
}

impl<'s> Parser<'s, '_> {
    fn lexeme(&self, ahead: usize) -> Lexeme {
        self.lexemes[(self.position + ahead).min(self.lexemes.len() - 1)]
    }

    fn peek(&self, ahead: usize) -> Token {
        self.lexeme(ahead).token
    }

    fn spelling(&self, ahead: usize) -> &'s str {
        &self.text[self.lexeme(ahead).span.range()]
    }

    /// What follows the bracket that closes the one at hand.
    fn after_closer(&self) -> Token {
        self.lexemes[self.lexeme(0).closer as usize + 1].token
    }

    fn span(&self) -> Span {
        self.lexeme(0).span
    }

    /// From `start` to the end of the last token taken.
    fn since(&self, start: Span) -> Span {
        start.to(self.lexemes[self.position - 1].span)
    }

    fn advance(&mut self) -> Span {
        let span = self.span();
        self.position += 1;
        span
    }

    fn take(&mut self, token: Token) -> bool {
        let is_there = self.peek(0) == token;
        self.position += usize::from(is_there);
        is_there
    }

    fn expect(&mut self, token: Token, wanted: &str) -> Result<Span> {
        if self.peek(0) == token { Ok(self.advance()) } else { Err(self.unexpected(wanted)) }
    }

    #[cold]
    fn unexpected(&self, wanted: &str) -> Error {
        let (found, span) = (self.spelling(0), self.span());
        // `--` and `?.` are two tokens each, since `--5` and `a?.5:1` have their own meanings.
        let pair = |back: usize| {
            let [first, second] = self.lexemes.get(self.position.checked_sub(back)?..)?.first_chunk()?;
            let span = first.span.to(second.span);
            let spelling = &self.text[span.range()];
            refusals::punctuation(spelling, span).filter(|_| matches!(spelling, "--" | "?."))
        };
        pair(2).or_else(|| pair(1)).or_else(|| refusals::punctuation(found, span)).unwrap_or_else(|| {
            let found = match self.peek(0) {
                Token::End => "the end of the program".to_owned(),
                Token::Text => "a string".to_owned(),
                _ => format!("`{}`", &found[..found.floor_char_boundary(40)]),
            };
            Error::syntax(format!("expected {wanted}, but found {found}"), span)
        })
    }

    fn nested<T>(&mut self, nesting: Nesting, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depths[nesting as usize] == MAX_NESTING {
            return Err(Error::too_deep(self.span()));
        }
        self.depths[nesting as usize] += 1;
        let parsed = with_stack(|| parse(self));
        self.depths[nesting as usize] -= 1;
        parsed
    }

    /// `(item, item)`, where a last comma is allowed.
    fn parenthesised_list<T: Copy>(&mut self, mut item: impl FnMut(&mut Self) -> Result<T>) -> Result<&'s [T]> {
        self.expect(Token::OpenParen, "`(`")?;
        let mut items = SmallVec::<[T; 4]>::new();
        while !self.take(Token::CloseParen) {
            items.push(item(self)?);
            if self.peek(0) != Token::CloseParen {
                self.expect(Token::Comma, "`,` or `)`")?;
            }
        }
        Ok(self.arena.alloc_slice_copy(&items))
    }

    /// Takes a field's name, which may be a keyword.
    fn field_name(&mut self) -> Result<Symbol> {
        if !read::is_word(self.spelling(0)) {
            return Err(self.unexpected("a field's name"));
        }
        Ok(self.take_symbol())
    }

    fn take_symbol(&mut self) -> Symbol {
        let span = self.advance();
        self.symbols.intern(&self.text[span.range()])
    }

    /// An expression that ends with the last token taken.
    fn finish(&self, start: Span, kind: ExpressionKind<'s>) -> Expression<'s> {
        Expression { span: self.since(start), kind: self.arena.alloc(kind) }
    }
}
