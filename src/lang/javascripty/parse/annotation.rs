//! Types as they are written.

use rustc_hash::FxHashSet;

use super::super::read::Token;
use super::super::types::{Parameter, TypeId, Types};
use super::{Nesting, Parser};
use crate::syntax::{Error, Passing, Result, with_stack};

impl Parser<'_, '_> {
    /// `: type`, if it is there.
    pub(super) fn annotation(&mut self) -> Result<Option<TypeId>> {
        self.take(Token::Colon).then(|| self.type_expression()).transpose()
    }

    /// The `const` or `name` that may come before a parameter's type.
    pub(super) fn mode(&mut self) -> Passing {
        let mode = self.spelling(0);
        self.position += usize::from(matches!(mode, "const" | "name"));
        if mode == "name" { Passing::ByName } else { Passing::Chosen }
    }

    pub(super) fn type_expression(&mut self) -> Result<TypeId> {
        self.is_annotated = true;
        let base = match self.spelling(0) {
            "(" if self.after_closer() == Token::Arrow && !self.is_at_parenthesised_result() => {
                return with_stack(|| self.function_type());
            }
            "(" => {
                self.advance();
                let inner = with_stack(|| self.type_expression())?;
                return self.expect(Token::CloseParen, "`)`").map(|_| inner);
            }
            "{" => return with_stack(|| self.object_type()),
            "number" => Types::NUMBER,
            "bool" | "boolean" => Types::BOOL,
            "string" => Types::STRING,
            "Undefined" | "undefined" => Types::UNDEFINED,
            _ => {
                let help = "the types are number, bool, string, Undefined, (x: T) => R and { a: T; b: U }";
                return Err(self.unexpected("a type").with_help(help));
            }
        };
        self.advance();
        Ok(base)
    }

    /// In `(x: T): (R) => e`, the parentheses at hand only group, and the arrow is the function's own.
    ///
    /// They are taken so when what follows the arrow cannot be a type followed by another arrow or by a body.
    fn is_at_parenthesised_result(&self) -> bool {
        let follows_parameters = self.position >= 2
            && self.lexemes[self.position - 1].token == Token::Colon
            && self.lexemes[self.position - 2].token == Token::CloseParen;
        let has_parameter_list = self.peek(1) == Token::CloseParen || self.peek(2) == Token::Colon;
        if !follows_parameters || has_parameter_list {
            return false;
        }
        let next = self.lexeme(0).closer as usize + 2;
        let last = match (self.lexemes[next].token, &self.text[self.lexemes[next].span.range()]) {
            (Token::OpenParen | Token::OpenBrace, _) => self.lexemes[next].closer as usize,
            (_, "number" | "bool" | "boolean" | "string" | "Undefined" | "undefined") => next,
            _ => return true,
        };
        !matches!(self.lexemes[last + 1].token, Token::Arrow | Token::OpenBrace)
    }

    /// `(x: T, name U) => R`
    fn function_type(&mut self) -> Result<TypeId> {
        let parameters = self.parenthesised_list(|parser| {
            let name = ((parser.peek(0), parser.peek(1)) == (Token::Name, Token::Colon)).then(|| parser.take_symbol());
            parser.position += usize::from(name.is_some());
            Ok(Parameter { name, passing: parser.mode(), type_id: parser.type_expression()? })
        })?;
        self.advance();
        let result = self.nested(Nesting::Arrow, Self::type_expression)?;
        Ok(self.types.function(parameters.into(), result))
    }

    /// `{ a: T; b: U }`
    fn object_type(&mut self) -> Result<TypeId> {
        self.advance();
        let (mut fields, mut names) = (Vec::new(), FxHashSet::default());
        while !self.take(Token::CloseBrace) {
            let (span, name) = (self.span(), self.field_name()?);
            if !names.insert(name) {
                return Err(Error::syntax(format!("this type has two fields `{}`", self.symbols.text(name)), span));
            }
            self.expect(Token::Colon, "`:`")?;
            fields.push((name, self.type_expression()?));
            self.position += usize::from(matches!(self.peek(0), Token::Semicolon | Token::Comma));
        }
        Ok(self.types.object(fields.into()))
    }
}
