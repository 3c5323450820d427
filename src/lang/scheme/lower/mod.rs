//! From data to the core. This file has the lowering's state, and sends each form to its rule.

mod binding;
mod body;
mod built_in;
mod conditional;
mod derived;
mod quotation;
mod record;
mod schedule;
mod top_level;

use bumpalo::Bump;
use rustc_hash::{FxHashMap, FxHashSet};
pub(super) use top_level::program;

use super::datum::{Datum, DatumKind};
use super::keyword::Keyword;
use crate::syntax::{Builder, Constant, Error, Expr, Form, Kind, Result, Span, Symbol, with_stack};

type Lowered<'a> = Result<&'a Expr<'a>>;

struct Lowering<'l, 'a, 'd> {
    builder: &'l mut Builder<'a>,
    arena: &'d Bump,
    /// The names that the program defines at its top level.
    defined: FxHashSet<Symbol>,
    /// The built-in names that the program assigns, or binds somewhere, where dynamic scope could reach the binding.
    rebound: &'l mut FxHashSet<Symbol>,
    /// The built-in names whose meaning has been written out in place.
    taken_as_fixed: FxHashSet<Symbol>,
    meanings: FxHashMap<Symbol, built_in::Meaning>,
    /// The texts of the definitions that the program needs of the library.
    wanted: Vec<&'static str>,
    mentions: body::Mentions,
}

impl<'a, 'd> Lowering<'_, 'a, 'd> {
    fn expression(&mut self, datum: &'d Datum<'d>) -> Lowered<'a> {
        let span = datum.span;
        match datum.kind {
            DatumKind::Symbol(name) => self.variable(name, span),
            DatumKind::Literal(_) | DatumKind::Vector(_) | DatumKind::Unassigned => self.quotation(datum),
            DatumKind::List([]) => Err(Error::syntax("`()` calls nothing", span).with_help("the empty list is `'()`")),
            DatumKind::Dotted(_) => Err(Error::syntax("a call or a form cannot have a `.`", span)),
            DatumKind::List([head, operands @ ..]) => with_stack(|| match self.keyword(head) {
                Some(keyword) => self.special_form(keyword, operands, span),
                None => self.call(head, operands, span),
            }),
        }
    }

    fn expressions(&mut self, data: &'d [Datum<'d>]) -> Result<Vec<&'a Expr<'a>>> {
        data.iter().map(|datum| self.expression(datum)).collect()
    }

    fn special_form(&mut self, keyword: Keyword, operands: &'d [Datum<'d>], span: Span) -> Lowered<'a> {
        match (keyword, operands) {
            (Keyword::Lambda, [parameters, body @ ..]) => self.lambda(None, parameters.items_and_tail(), body, span),
            (Keyword::If, [_, _] | [_, _, _]) => self.conditional(operands, span),
            (Keyword::Cond, [_, ..]) => self.cond(operands, span),
            (Keyword::Case, [key, clauses @ ..]) if !clauses.is_empty() => self.case(key, clauses, span),
            (Keyword::When, [test, body @ ..]) => self.guarded(Form::When, test, body, span),
            (Keyword::Unless, [test, body @ ..]) => self.guarded(Form::Unless, test, body, span),
            (Keyword::And, _) => self.connective(Kind::And, operands, span),
            (Keyword::Or, _) => self.connective(Kind::Or, operands, span),
            (Keyword::Let, [name, bindings, body @ ..]) if let Some(name) = self.bindable(name) => {
                self.named_let(name, bindings, body, span)
            }
            (Keyword::Let, [bindings, body @ ..]) => self.parallel_let(bindings, body, span),
            (Keyword::LetStar, [bindings, body @ ..]) => self.sequential_let(bindings, body, span),
            (Keyword::Letrec, [bindings, body @ ..]) => self.letrec(bindings, body, span),
            (Keyword::LetValues | Keyword::LetStarValues, [bindings, body @ ..]) => {
                self.let_values(keyword, bindings, body, span)
            }
            (Keyword::Receive, [formals, producer, body @ ..]) => self.receive(*formals, *producer, body),
            (Keyword::CaseLambda, _) => self.case_lambda(operands, span),
            (Keyword::Do, [bindings, exit, body @ ..]) => self.do_loop(bindings, exit, body, span),
            (Keyword::Begin, _) => self.expressions(operands).map(|all| self.builder.sequence(&all, span)),
            (Keyword::Set, [target, value]) if let Some(name) = self.bindable(target) => {
                let value = self.expression(value)?;
                self.mentions.note(self.builder.local(name));
                Ok(self.builder.assignment(name, value, span))
            }
            (Keyword::Quote, [datum]) => self.quotation(datum),
            (Keyword::Quasiquote, [template]) => self.quasiquotation(template),
            (Keyword::Delay, [_]) => self.applied(Kind::Delay, operands, span),
            (Keyword::DelayForce, [_]) => {
                let forced = self.applied(Kind::Force, operands, span)?;
                Ok(self.builder.node(Kind::Delay, &[forced], span))
            }
            (Keyword::ConsStream, [first, _]) => {
                let parts = [self.expression(first)?, self.applied(Kind::Delay, &operands[1..], span)?];
                let cons = self.operation("cons");
                Ok(self.builder.node_written_as(Form::ConsStream, cons, &parts, span))
            }
            (Keyword::While, [_, _, _]) => self.applied(Kind::While, operands, span),
            (Keyword::Break, [_]) => self.applied(Kind::Break, operands, span),
            (Keyword::Continue, []) => self.applied(Kind::Continue, operands, span),
            (Keyword::NdAnd, [_, _]) => self.applied(Kind::NdAnd, operands, span),
            (Keyword::NdOr, [_, _]) => self.nd_or(operands, span),
            (Keyword::Define | Keyword::DefineValues | Keyword::DefineRecordType, _) => {
                Err(Error::syntax("a definition cannot stand where a value is needed", span)
                    .with_help("put it at the top level, or in the body of a procedure or a `let`"))
            }
            (Keyword::Unquote | Keyword::UnquoteSplicing, _) => {
                Err(Error::syntax("a comma means something only inside a quasiquote", span)
                    .with_help("separate operands with spaces"))
            }
            _ => Err(keyword.malformed(span)),
        }
    }

    fn applied(&mut self, kind: Kind<'a>, operands: &'d [Datum<'d>], span: Span) -> Lowered<'a> {
        self.expressions(operands).map(|children| self.builder.node(kind, &children, span))
    }

    /// `(nd-or a b)` is `(not (nd-and (not a) (not b)))`.
    fn nd_or(&mut self, operands: &'d [Datum<'d>], span: Span) -> Lowered<'a> {
        let not = self.operation("not");
        let negated = [self.applied(not, &operands[..1], span)?, self.applied(not, &operands[1..], span)?];
        let neither = self.builder.node(Kind::NdAnd, &negated, span);
        Ok(self.builder.node_written_as(Form::NdOr, not, &[neither], span))
    }

    fn unspecified(&mut self, span: Span) -> &'a Expr<'a> {
        self.builder.literal(Constant::Unspecified, span)
    }

    fn text(&self, name: Symbol) -> &str {
        self.builder.tables.symbols.text(name)
    }

    /// The text of a symbol that the program has given no meaning here.
    fn free_word(&self, datum: &Datum) -> Option<&str> {
        datum.symbol().filter(|&name| self.is_free(name)).map(|name| self.text(name))
    }

    /// The name that `datum` is, unless a program has marked it as built in.
    fn bindable(&self, datum: &Datum) -> Option<Symbol> {
        datum.symbol().filter(|&name| datum.span.is_library() || !self.builder.tables.symbols.is_private(name))
    }

    fn is_free(&self, name: Symbol) -> bool {
        self.builder.local(name).is_none() && !self.defined.contains(&name)
    }

    fn keyword(&mut self, datum: &Datum) -> Option<Keyword> {
        datum.symbol().filter(|&name| self.is_free(name)).and_then(|name| self.meaning(name).keyword)
    }

    /// The keyword and the operands of a special form.
    fn as_form(&mut self, datum: &Datum<'d>) -> Option<(Keyword, &'d [Datum<'d>])> {
        let (head, operands) = datum.list()?.split_first()?;
        Some((self.keyword(head)?, operands))
    }
}
