//! Racket's `match`. A pattern becomes tests on paths into the value, and a path for each of its variables.

use super::Lowering;
use super::structure::StructType;
use crate::lang::scheme::datum::Datum;
use crate::lang::scheme::keyword::Keyword;
use crate::runtime::print::record::RecordType;
use crate::syntax::{Error, Result, Span};

/// What a pattern asks and binds. Each test may assume that those before it have passed.
#[derive(Default)]
pub(super) struct Matcher<'d> {
    pub(super) tests: Vec<Datum<'d>>,
    /// Each variable with its value.
    pub(super) bindings: Vec<[Datum<'d>; 2]>,
}

const NO_MATCH: &str = "(error (format \"match: no matching clause for ~v\" $0))";

impl<'d> Lowering<'_, '_, 'd> {
    pub(super) fn matching(&mut self, value: Datum<'d>, clauses: &'d [Datum<'d>], span: Span) -> Result<Datum<'d>> {
        let (subject, mut choices) = (self.fresh("value"), Vec::new());
        for clause in clauses {
            let Some([pattern, body @ ..]) = clause.list() else { return Err(Keyword::Match.malformed(clause.span)) };
            let (Matcher { mut tests, bindings }, mut body) = (self.matcher(pattern, subject, false)?, body);
            let bindings = bindings.iter().map(|binding| self.fill("($0)", &[binding], clause.span));
            let bindings = bindings.collect::<Result<Vec<_>>>()?;
            if let [word, guard, rest @ ..] = body
                && self.keyword_text(word) == Some("#:when")
            {
                tests.push(self.fill("(let ($0) $1)", &[&bindings, &[*guard]], guard.span)?);
                body = rest;
            }
            choices.push(self.fill("((and $0) (let ($1) $2))", &[&tests, &bindings, body], clause.span)?);
        }
        let failure = self.fill(NO_MATCH, &[&[subject]], span)?;
        self.fill("(let (($0)) (cond $1 (else $2)))", &[&[subject, value], &choices, &[failure]], span)
    }

    pub(super) fn match_definition(
        &mut self,
        pattern: &'d Datum<'d>,
        value: Datum<'d>,
        span: Span,
    ) -> Result<Datum<'d>> {
        let subject = self.fresh("value");
        let (Matcher { tests, bindings }, failure) =
            (self.matcher(pattern, subject, false)?, self.fill(NO_MATCH, &[&[subject]], span)?);
        let definitions = bindings.iter().map(|binding| self.fill("(define $0)", &[binding], span));
        let definitions = definitions.collect::<Result<Vec<_>>>()?;
        let template = "(begin (define $0 (let (($0 $1)) (if (and $2) $0 $3))) $4)";
        self.fill(template, &[&[subject], &[value], &tests, &[failure], &definitions], span)
    }

    pub(super) fn matcher(
        &mut self,
        pattern: &'d Datum<'d>,
        subject: Datum<'d>,
        is_quoted: bool,
    ) -> Result<Matcher<'d>> {
        let mut matcher = Matcher::default();
        self.pattern(pattern, subject, is_quoted, &mut matcher).map(|()| matcher)
    }

    /// A variable that is in a pattern twice matches equal values.
    pub(super) fn bind_in_pattern(
        &mut self,
        name: Datum<'d>,
        value: Datum<'d>,
        matcher: &mut Matcher<'d>,
    ) -> Result<()> {
        self.budget.spend(matcher.bindings.len() / 8)?;
        match matcher.bindings.iter().find(|[known, _]| known.identifier() == name.identifier()) {
            Some(&[_, first]) => matcher.tests.push(self.fill("(equal? $0)", &[&[first, value]], name.span)?),
            None => matcher.bindings.push([name, value]),
        }
        Ok(())
    }

    /// Each variable comes from the first of the patterns that matches.
    pub(super) fn alternatives(
        &mut self,
        patterns: &'d [Datum<'d>],
        subject: Datum<'d>,
        span: Span,
        matcher: &mut Matcher<'d>,
    ) -> Result<()> {
        let options = patterns.iter().map(|it| self.matcher(it, subject, false)).collect::<Result<Vec<_>>>()?;
        let tests = options.iter().map(|it| self.fill("(and $0)", &[&it.tests], span)).collect::<Result<Vec<_>>>()?;
        matcher.tests.push(self.fill("(or $0)", &[&tests], span)?);
        for &[name, _] in options.first().map_or(&[][..], |first| &first.bindings) {
            let mut choices = Vec::new();
            for (option, &test) in options.iter().zip(&tests) {
                self.budget.spend(option.bindings.len())?;
                let Some(&[_, value]) = option.bindings.iter().find(|it| it[0].identifier() == name.identifier())
                else {
                    return Err(Error::syntax("every pattern of an `or` must bind this variable", name.span));
                };
                choices.push(self.fill("($0)", &[&[test, value]], span)?);
            }
            let value = self.fill("(cond $0)", &[&choices], span)?;
            self.bind_in_pattern(name, value, matcher)?;
        }
        Ok(())
    }

    /// The test that `subject` is of a structure type, and its fields, of which the form at `span` expects `count`.
    pub(super) fn taken_apart(
        &mut self,
        of: StructType<'d>,
        subject: Datum<'d>,
        count: usize,
        span: Span,
    ) -> Result<(Datum<'d>, Vec<Datum<'d>>)> {
        let (name, wanted) = (RecordType(of.spelling).name(), RecordType(of.spelling).fields().count());
        if count != wanted {
            let noun = if wanted == 1 { "field" } else { "fields" };
            return Err(Error::syntax(format!("`{name}` has {wanted} {noun}, but this has {count}"), span));
        }
        let fields = (0..count).map(|position| {
            let operands = [of.kind, subject, self.number(position, span)];
            self.fill("(%record-ref 'match $0)", &[&operands], span)
        });
        let fields = fields.collect::<Result<_>>()?;
        Ok((self.instance_test(of, subject, span)?, fields))
    }
}
