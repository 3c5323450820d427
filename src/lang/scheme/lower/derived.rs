//! Forms that are rewritten into simpler ones: those of multiple values, and `case-lambda`.
//!
//! A template's names are private, so they mean what is built in and capture nothing of the program's.

use super::binding::bindings;
use super::{Lowered, Lowering};
use crate::lang::scheme::datum::{Datum, DatumKind};
use crate::lang::scheme::keyword::Keyword;
use crate::lang::scheme::read::{self, Author};
use crate::runtime::number::Number;
use crate::syntax::{Result, Span};

impl<'a, 'd> Lowering<'_, 'a, 'd> {
    /// The list that `template` spells, at `span`, with the items of the n-th hole in place of `$n`.
    pub(super) fn fill(&mut self, template: &str, holes: &[&[Datum<'d>]], span: Span) -> Result<Datum<'d>> {
        let template = read::all(template, Author::Library, self.builder, self.arena)?;
        Ok(self.filled(template, holes, span)[0])
    }

    fn filled(&self, template: &[Datum<'d>], holes: &[&[Datum<'d>]], span: Span) -> &'d [Datum<'d>] {
        let mut items = Vec::new();
        for item in template {
            let hole = item.symbol().and_then(|name| self.text(name).strip_prefix('$')?.parse::<usize>().ok());
            match (hole, item.list()) {
                (Some(hole), _) => items.extend(holes[hole]),
                (_, Some(list)) => items.push(Datum { kind: DatumKind::List(self.filled(list, holes, span)), span }),
                _ => items.push(*item),
            }
        }
        self.arena.alloc_slice_copy(&items)
    }

    pub(super) fn number(&mut self, number: usize, span: Span) -> Datum<'d> {
        let constant = Number::Integer(number.into()).into_constant(self.builder.tables.dialect);
        Datum { kind: DatumKind::Literal(self.builder.constant(constant)), span }
    }

    /// A private name for the values of the expression at `span`.
    fn holder(&mut self, span: Span) -> Datum<'d> {
        let name = self.builder.tables.symbols.intern_private(&format!("values-{}", span.range().start));
        Datum { kind: DatumKind::Symbol(name), span: Span::LIBRARY }
    }

    /// `(receive formals producer body ...)`.
    fn receiving(&mut self, formals: Datum<'d>, producer: Datum<'d>, body: &[Datum<'d>]) -> Result<Datum<'d>> {
        self.fill("(apply (lambda $0 $2) (%values->list $1))", &[&[formals], &[producer], body], formals.span)
    }

    pub(super) fn receive(&mut self, formals: Datum<'d>, producer: Datum<'d>, body: &[Datum<'d>]) -> Lowered<'a> {
        let call = self.receiving(formals, producer, body)?;
        self.expression(self.arena.alloc(call))
    }

    /// `let-values` evaluates every producer before it binds anything, and `let*-values` does not.
    pub(super) fn let_values(
        &mut self,
        keyword: Keyword,
        list: &Datum<'d>,
        body: &[Datum<'d>],
        span: Span,
    ) -> Lowered<'a> {
        let bindings = bindings(keyword, list)?;
        let (mut inner, mut held) = (self.fill("(let () $0)", &[body], span)?, Vec::new());
        for binding in bindings.iter().rev() {
            let mut producer = *binding.value;
            if keyword == Keyword::LetValues && bindings.len() > 1 {
                producer = self.holder(producer.span);
                held.push(self.fill("($0 $1)", &[&[producer], &[*binding.value]], span)?);
            }
            inner = self.receiving(*binding.name, producer, &[inner])?;
        }
        held.reverse();
        let whole = self.fill("(let ($0) $1)", &[&held, &[inner]], span)?;
        self.expression(self.arena.alloc(whole))
    }

    /// The definitions that `(define-values formals producer)` stands for.
    pub(super) fn value_definitions(&mut self, operands: &'d [Datum<'d>], span: Span) -> Result<Vec<Datum<'d>>> {
        let [formals, producer] = operands else { return Err(Keyword::DefineValues.malformed(span)) };
        let (names, rest) = formals.items_and_tail();
        let (names, holder) = ([names, rest.copied().as_slice()].concat(), self.holder(span));
        let gathered = self.fill("(vector $0)", &[&names], span)?;
        let values = self.receiving(*formals, *producer, &[gathered])?;
        let mut definitions = vec![self.fill("(define $0 $1)", &[&[holder], &[values]], span)?];
        for (position, &name) in names.iter().enumerate() {
            let position = self.number(position, span);
            definitions.push(self.fill("(define $0 (vector-ref $1 $2))", &[&[name], &[holder], &[position]], span)?);
        }
        Ok(definitions)
    }

    pub(super) fn case_lambda(&mut self, clauses: &'d [Datum<'d>], span: Span) -> Lowered<'a> {
        let mut choices = Vec::new();
        for clause in clauses {
            let Some(parts @ [formals, ..]) = clause.list() else {
                return Err(Keyword::CaseLambda.malformed(clause.span));
            };
            let (required, rest) = formals.items_and_tail();
            let test = if rest.is_some() { ">=" } else { "=" };
            let template = format!("(({test} (length given) $0) (apply (lambda $1) given))");
            let count = self.number(required.len(), span);
            choices.push(self.fill(&template, &[&[count], parts], clause.span)?);
        }
        let whole = self.fill("(lambda given (cond $0 (else (%no-clause (length given)))))", &[&choices], span)?;
        self.expression(self.arena.alloc(whole))
    }
}
