//! `quote` and `quasiquote`. What has nothing unquoted is a constant; the rest is built by flat calls of primitives.

use super::{Lowered, Lowering};
use crate::lang::scheme::datum::{Datum, DatumKind};
use crate::lang::scheme::keyword::Keyword;
use crate::syntax::{Constant, ConstantId, Error, Expr, Kind, Result, Span, with_stack};

#[derive(Clone, Copy)]
enum Part<'a> {
    Constant(ConstantId),
    Computed(&'a Expr<'a>),
    /// A list whose items go in this place.
    Spliced(&'a Expr<'a>),
}

/// How many quasiquotes are open beyond the unquotes. A plain quotation has no count.
type Level = Option<usize>;

impl<'a, 'd> Lowering<'_, 'a, 'd> {
    pub(super) fn quotation(&mut self, datum: &'d Datum<'d>) -> Lowered<'a> {
        self.template(datum, None).and_then(|part| self.single(part, datum.span))
    }

    pub(super) fn quasiquotation(&mut self, datum: &'d Datum<'d>) -> Lowered<'a> {
        self.template(datum, Some(1)).and_then(|part| self.single(part, datum.span))
    }

    fn single(&mut self, part: Part<'a>, span: Span) -> Lowered<'a> {
        match part {
            Part::Constant(constant) => Ok(self.builder.node(Kind::Constant(constant), &[], span)),
            Part::Computed(expr) => Ok(expr),
            Part::Spliced(list) => Err(Error::syntax("`,@` must be an item of a list or a vector", list.span)),
        }
    }

    fn template(&mut self, datum: &'d Datum<'d>, level: Level) -> Result<Part<'a>> {
        let level = match (level.and_then(|_| self.as_form(datum)), level) {
            (Some((Keyword::Unquote, [value])), Some(1)) => return self.expression(value).map(Part::Computed),
            (Some((Keyword::UnquoteSplicing, [list])), Some(1)) => return self.expression(list).map(Part::Spliced),
            (Some((Keyword::Unquote | Keyword::UnquoteSplicing, [_])), Some(level)) => Some(level - 1),
            (Some((Keyword::Quasiquote, [_])), Some(level)) => Some(level + 1),
            _ => level,
        };
        let is_private = datum.symbol().is_some_and(|name| self.builder.tables.symbols.is_private(name));
        let mut parts_of = |items: &'d [Datum<'d>]| -> Result<Vec<_>> {
            with_stack(|| items.iter().map(|item| self.template(item, level)).collect())
        };
        let constant = match datum.kind {
            DatumKind::Literal(constant) => return Ok(Part::Constant(constant)),
            DatumKind::Symbol(name) if is_private => {
                let text = self.text(name).to_owned();
                Constant::Symbol(self.builder.tables.symbols.intern(&text))
            }
            DatumKind::Symbol(name) => Constant::Symbol(name),
            DatumKind::Unassigned => {
                return Err(Error::syntax("`#!unassigned` can only be the value in a binding of `let`", datum.span));
            }
            DatumKind::List(items) => return parts_of(items).and_then(|parts| self.list_of(&parts, None, datum.span)),
            DatumKind::Dotted(items) => {
                let mut parts = parts_of(items)?;
                let tail = parts.pop();
                return self.list_of(&parts, tail, datum.span);
            }
            DatumKind::Vector(items) => match parts_of(items)? {
                parts if let Some(items) = constants(&parts) => Constant::Vector(items),
                parts => {
                    let list = self.list_of(&parts, None, datum.span).and_then(|list| self.single(list, datum.span))?;
                    return Ok(Part::Computed(self.built_by("list->vector", &[list], datum.span)));
                }
            },
        };
        Ok(Part::Constant(self.builder.constant(constant)))
    }

    fn list_of(&mut self, parts: &[Part<'a>], tail: Option<Part<'a>>, span: Span) -> Result<Part<'a>> {
        if let (Some(items), Some(end)) = (constants(parts), constants(tail.as_slice())) {
            let end = end.first().copied().unwrap_or_else(|| self.builder.constant(Constant::EmptyList));
            let list = items.iter().rfold(end, |rest, &item| self.builder.constant(Constant::Pair(item, rest)));
            return Ok(Part::Constant(list));
        }
        let mut lists = Vec::new();
        let is_single = |part: &Part| !matches!(part, Part::Spliced(_));
        for run in parts.chunk_by(|left, right| is_single(left) && is_single(right)) {
            lists.push(match *run {
                [Part::Spliced(list)] => list,
                _ => {
                    let items = run.iter().map(|&part| self.single(part, span)).collect::<Result<Vec<_>>>()?;
                    self.built_by("list", &items, span)
                }
            });
        }
        lists.extend(tail.map(|tail| self.single(tail, span)).transpose()?);
        Ok(Part::Computed(if let [only] = lists[..] { only } else { self.built_by("append", &lists, span) }))
    }

    fn built_by(&mut self, primitive: &str, operands: &[&'a Expr<'a>], span: Span) -> &'a Expr<'a> {
        let operation = self.operation(primitive);
        self.builder.node(operation, operands, span)
    }
}

/// The parts, if they are all constants.
fn constants(parts: &[Part]) -> Option<Box<[ConstantId]>> {
    parts.iter().map(|part| if let Part::Constant(constant) = *part { Some(constant) } else { None }).collect()
}
