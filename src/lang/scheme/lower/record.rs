//! `define-record-type`. A type is a symbol that spells its name and its fields, such as `|point x y|`.

use rustc_hash::FxHashSet;

use super::Lowering;
use crate::lang::scheme::datum::{Datum, DatumKind};
use crate::lang::scheme::keyword::Keyword;
use crate::syntax::{Error, Result, Span, Symbol};

impl<'d> Lowering<'_, '_, 'd> {
    /// The definitions of a record type's procedures.
    pub(super) fn record_definitions(&mut self, operands: &'d [Datum<'d>], span: Span) -> Result<Vec<Datum<'d>>> {
        let malformed = |datum: &Datum| Keyword::DefineRecordType.malformed(datum.span);
        let [name, constructor, predicate, fields @ ..] = operands else {
            return Err(Keyword::DefineRecordType.malformed(span));
        };
        let head = |datum: &'d Datum<'d>| datum.list().and_then(<[_]>::first).unwrap_or(datum);
        let names = self.distinct_names(fields.iter().map(head))?;
        let name = head(name).symbol().ok_or_else(|| malformed(name))?;
        let words: Vec<_> = [name].into_iter().chain(names.iter().map(|it| it.0)).map(|it| self.text(it)).collect();
        let spelling = words.join(" ");
        let kind = [Datum { kind: DatumKind::Symbol(self.builder.tables.symbols.intern(&spelling)), span }];

        let mut definitions = Vec::new();
        let all: Vec<Datum> = fields.iter().map(|field| *head(field)).collect();
        match constructor.kind {
            DatumKind::Symbol(_) => definitions.push(self.constructor(*constructor, &all, &kind, &names)?),
            DatumKind::List([name, given @ ..]) => definitions.push(self.constructor(*name, given, &kind, &names)?),
            DatumKind::Literal(_) => {}
            _ => return Err(malformed(constructor)),
        }
        if !matches!(predicate.kind, DatumKind::Literal(_)) {
            definitions.push(self.fill("(define ($0 x) (%record? '$1 x))", &[&[*predicate], &kind], predicate.span)?);
        }
        const TEMPLATES: [&str; 2] =
            ["(define ($0 r) (%record-ref '$0 '$1 r $2))", "(define ($0 r x) (%record-set! '$0 '$1 r $2 x))"];
        for (position, field) in fields.iter().enumerate() {
            let procedures = field.list().map_or(&[][..], |parts| &parts[1..]);
            if procedures.len() > TEMPLATES.len() {
                return Err(malformed(field));
            }
            for (&procedure, template) in procedures.iter().zip(TEMPLATES) {
                let position = self.number(position, span);
                definitions.push(self.fill(template, &[&[procedure], &kind, &[position]], procedure.span)?);
            }
        }
        Ok(definitions)
    }

    /// A field that the constructor is not given starts as `#f`.
    fn constructor(
        &mut self,
        name: Datum<'d>,
        given: &[Datum<'d>],
        kind: &[Datum<'d>],
        fields: &[(Symbol, Span)],
    ) -> Result<Datum<'d>> {
        let known: FxHashSet<_> = fields.iter().map(|&(field, _)| Some(field)).collect();
        if let Some(stranger) = given.iter().find(|parameter| !known.contains(&parameter.symbol())) {
            return Err(Error::syntax("this is not one of the record's fields", stranger.span));
        }
        let parameters: FxHashSet<_> = given.iter().filter_map(Datum::symbol).collect();
        let missing = self.fill("#f", &[], name.span)?;
        let value = |&(field, span): &(Symbol, Span)| {
            if parameters.contains(&field) { Datum { kind: DatumKind::Symbol(field), span } } else { missing }
        };
        let values: Vec<_> = fields.iter().map(value).collect();
        self.fill("(define ($0 $1) (%record '$2 $3))", &[&[name], given, kind, &values], name.span)
    }
}
