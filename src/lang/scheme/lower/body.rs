//! Bodies with inner definitions, and `letrec`. Every name is in scope throughout, and the values are made in order.

use rustc_hash::FxHashMap;

use super::binding::{Parameters, bindings};
use super::schedule::{Item, Schedule};
use super::{Lowered, Lowering};
use crate::lang::scheme::datum::Datum;
use crate::lang::scheme::keyword::Keyword;
use crate::syntax::{Error, Expr, Form, Kind, Result, Span, Symbol, VariableId, with_stack};

/// A definition, or with no name an expression.
pub(super) struct Statement<'d> {
    pub(super) name: Option<Symbol>,
    pub(super) value: Value<'d>,
    pub(super) span: Span,
}

pub(super) enum Value<'d> {
    Expression(&'d Datum<'d>),
    Procedure(Parameters<'d>, &'d [Datum<'d>]),
    /// The body of a `letrec`.
    Body(&'d [Datum<'d>]),
}

/// Finds out which of a body's definitions each of its statements mentions.
#[derive(Default)]
pub(super) struct Mentions {
    /// For each defined variable, the depth of its body and the position of its definition.
    owners: FxHashMap<VariableId, (usize, usize)>,
    /// For each body that is being lowered, what its present statement has mentioned so far.
    open: Vec<Vec<usize>>,
}

impl Mentions {
    pub(super) fn note(&mut self, variable: Option<VariableId>) {
        if let Some(&(depth, position)) = variable.and_then(|variable| self.owners.get(&variable)) {
            self.open[depth].push(position);
        }
    }
}

impl<'a, 'd> Lowering<'_, 'a, 'd> {
    /// Adds the statements of `data`, where a `begin` only groups them.
    pub(super) fn scan(&mut self, data: &'d [Datum<'d>], statements: &mut Vec<Statement<'d>>) -> Result<()> {
        for datum in data {
            match self.as_form(datum) {
                Some((Keyword::Begin, inside @ [_, ..])) => with_stack(|| self.scan(inside, statements))?,
                Some((keyword @ (Keyword::DefineValues | Keyword::DefineRecordType), operands)) => {
                    let expand = if keyword == Keyword::DefineValues {
                        Self::value_definitions
                    } else {
                        Self::record_definitions
                    };
                    let definitions = expand(self, operands, datum.span)?;
                    self.scan(self.arena.alloc_slice_copy(&definitions), statements)?;
                }
                _ => statements.push(self.statement(datum)?),
            }
        }
        Ok(())
    }

    pub(super) fn statement(&mut self, datum: &'d Datum<'d>) -> Result<Statement<'d>> {
        let span = datum.span;
        let (name, value) = match self.as_form(datum) {
            Some((Keyword::Define, [name, value])) if name.symbol().is_some() => (name, Value::Expression(value)),
            Some((Keyword::Define, [header, body @ ..]))
                if let ([name, parameters @ ..], rest) = header.items_and_tail() =>
            {
                (name, Value::Procedure((parameters, rest), body))
            }
            Some((Keyword::Define, _)) => return Err(Keyword::Define.malformed(span)),
            _ => return Ok(Statement { name: None, value: Value::Expression(datum), span }),
        };
        Ok(Statement {
            name: Some(self.bindable(name).ok_or_else(|| Keyword::Define.malformed(name.span))?),
            value,
            span,
        })
    }

    /// A procedure takes the name that it is first given.
    pub(super) fn value_of(&mut self, statement: &Statement<'d>) -> Lowered<'a> {
        with_stack(|| match statement.value {
            Value::Procedure(parameters, body) => self.lambda(statement.name, parameters, body, statement.span),
            Value::Body(body) => self.body(body, statement.span),
            Value::Expression(datum) => match self.as_form(datum) {
                Some((Keyword::Lambda, [parameters, body @ ..])) => {
                    self.lambda(statement.name, parameters.items_and_tail(), body, datum.span)
                }
                _ => self.expression(datum),
            },
        })
    }

    /// The body of the form at `span`.
    pub(super) fn body(&mut self, data: &'d [Datum<'d>], span: Span) -> Lowered<'a> {
        let mut statements = Vec::with_capacity(data.len());
        self.scan(data, &mut statements)?;
        match &statements[..] {
            [] => Err(Error::syntax("this form needs a body: at least one expression", span)),
            [.., Statement { name: Some(_), span, .. }] => {
                Err(Error::syntax("a body must end with an expression, not a definition", *span)
                    .with_help("a closing bracket may be missing above, or the last expression"))
            }
            [only] => self.value_of(only),
            [first, .., last] => self.group(Form::Definition, &statements, first.span.to(last.span)),
        }
    }

    pub(super) fn letrec(&mut self, list: &Datum<'d>, body: &'d [Datum<'d>], span: Span) -> Lowered<'a> {
        let bindings = bindings(Keyword::Letrec, list)?;
        self.distinct_names(bindings.iter().map(|binding| binding.name))?;
        let definitions = bindings.iter().map(|binding| Statement {
            name: binding.name.symbol(),
            value: Value::Expression(binding.value),
            span: binding.name.span.to(binding.value.span),
        });
        let statements: Vec<_> =
            definitions.chain([Statement { name: None, value: Value::Body(body), span }]).collect();
        self.group(Form::Letrec, &statements, span)
    }

    /// The last statement is an expression.
    fn group(&mut self, form: Form, statements: &[Statement<'d>], span: Span) -> Lowered<'a> {
        let depth = self.mentions.open.len();
        self.mentions.open.push(Vec::new());
        let mut variables = Vec::with_capacity(statements.len());
        for (position, statement) in statements.iter().enumerate() {
            let owner = |name| self.mentions.owners.get(&self.builder.local(name)?);
            let first_time = statement.name.filter(|&name| owner(name).is_none_or(|owner| owner.0 != depth));
            let variable = first_time.map(|name| self.declare(name, statement.span));
            self.mentions.owners.extend(variable.map(|variable| (variable, (depth, position))));
            self.builder.enter(variable.as_slice());
            variables.push(variable);
        }
        let mut items = Vec::with_capacity(statements.len());
        for (statement, &variable) in statements.iter().zip(&variables) {
            let mut value = self.value_of(statement)?;
            // Defining a name again assigns it.
            if let (Some(name), None) = (statement.name, variable) {
                self.mentions.note(self.builder.local(name));
                value = self.builder.assignment(name, value, statement.span);
            }
            items.push(Item { variable, value, mentions: std::mem::take(&mut self.mentions.open[depth]) });
        }
        for variable in variables.into_iter().flatten() {
            self.builder.leave(&[variable]);
            self.mentions.owners.remove(&variable);
        }
        self.mentions.open.pop();
        Ok(self.nest(form, &items, span))
    }

    /// Builds from the last item outwards. `following` is what comes after the present item, in reverse.
    fn nest(&mut self, form: Form, items: &[Item<'a>], span: Span) -> &'a Expr<'a> {
        let schedule = Schedule::new(items, &self.builder.tables);
        let (mut following, mut locations) = (Vec::new(), Vec::new());
        for (position, item) in items.iter().enumerate().rev() {
            match item.variable {
                _ if schedule.is_function[position] => {}
                None => following.push(item.value),
                Some(variable) if schedule.is_needed_early[position] => {
                    locations.push(variable);
                    following.push(self.builder.node(Kind::AssignLocal(variable), &[item.value], item.value.span));
                }
                Some(variable) => {
                    let body = self.drain_sequence(&mut following, span);
                    following.push(self.bind(form, &[variable], &[item.value, body], span));
                }
            }
            let functions = || schedule.functions_before[position].iter().map(|&function| &items[function]);
            if functions().len() > 0 {
                let variables: Vec<_> = functions().filter_map(|function| function.variable).collect();
                let kind = Kind::Recursive(self.builder.arena.alloc_slice_copy(&variables));
                let body = self.drain_sequence(&mut following, span);
                let parts: Vec<_> = functions().map(|function| function.value).chain([body]).collect();
                following.push(self.builder.node_written_as(form, kind, &parts, span));
            }
        }
        let body = self.drain_sequence(&mut following, span);
        locations.reverse();
        self.with_locations(&locations, body, span)
    }

    fn drain_sequence(&mut self, reversed: &mut Vec<&'a Expr<'a>>, span: Span) -> &'a Expr<'a> {
        reversed.reverse();
        self.builder.sequence(&std::mem::take(reversed), span)
    }
}
