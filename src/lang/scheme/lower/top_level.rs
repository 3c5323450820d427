//! A whole program: its headers, its global definitions, and as much of the library as it needs.

use bumpalo::Bump;
use rustc_hash::{FxHashMap, FxHashSet};

use super::body::{Mentions, Statement, Value};
use super::{Lowered, Lowering};
use crate::lang::scheme::datum::Datum;
use crate::lang::scheme::is_wrapper;
use crate::lang::scheme::read::{self, Author};
use crate::syntax::{Builder, Dialect, Error, Expr, Form, Kind, Result, Span, Symbol};

/// The first words of the libraries whose procedures are built in, as far as they are there at all.
const STANDARD_LIBRARIES: [&str; 7] = ["scheme", "srfi", "rnrs", "ice-9", "sicp", "racket", "planet"];

/// If this adds to `rebound`, the result is wrong, and the program must be lowered again.
pub(in crate::lang::scheme) fn program<'a>(
    text: &str,
    builder: &mut Builder<'a>,
    arena: &Bump,
    rebound: &mut FxHashSet<Symbol>,
) -> Lowered<'a> {
    let data = read::all(text, Author::User, builder, arena)?;
    let mut lowering = Lowering {
        builder,
        arena,
        defined: FxHashSet::default(),
        rebound,
        taken_as_fixed: FxHashSet::default(),
        meanings: FxHashMap::default(),
        wanted: Vec::new(),
        mentions: Mentions::default(),
    };
    let mut statements = lowering.user_statements(data)?;
    if statements.is_empty() {
        statements.push(lowering.unspecified(Span::new(0..0)));
    }
    lowering.note_rebound_names();
    lowering.give_fallbacks();
    let span = statements[0].span.to(statements[statements.len() - 1].span);
    let all = [lowering.library_definitions()?, statements].concat();
    Ok(lowering.builder.sequence(&all, span))
}

impl<'a, 'd> Lowering<'_, 'a, 'd> {
    fn user_statements(&mut self, data: &'d [Datum<'d>]) -> Result<Vec<&'a Expr<'a>>> {
        let mut statements = Vec::new();
        for datum in data {
            match datum.list() {
                Some([head, inside @ ..])
                    if self.builder.tables.dialect == Dialect::L3 && self.free_word(head).is_some_and(is_wrapper) =>
                {
                    self.scan(inside, &mut statements)?;
                }
                _ => self.scan(std::slice::from_ref(datum), &mut statements)?,
            }
        }
        self.defined.extend(statements.iter().filter_map(|statement| statement.name));
        let mut lowered = Vec::with_capacity(statements.len());
        for statement in &statements {
            if !self.is_import(statement)? {
                lowered.push(self.global_statement(statement)?);
            }
        }
        Ok(lowered)
    }

    fn global_statement(&mut self, statement: &Statement<'d>) -> Lowered<'a> {
        let value = self.value_of(statement)?;
        let Some(name) = statement.name else { return Ok(value) };
        let form = if matches!(statement.value, Value::Procedure(..)) { Form::Definition } else { Form::Plain };
        let global = self.builder.global(name);
        Ok(self.builder.node_written_as(form, Kind::Define(global), &[value], statement.span))
    }

    /// Whether the statement only asks for standard libraries. Asking for any other is an error.
    fn is_import(&self, statement: &Statement<'d>) -> Result<bool> {
        let (None, Value::Expression(datum)) = (statement.name, &statement.value) else { return Ok(false) };
        let Some([head, libraries @ ..]) = datum.list() else { return Ok(false) };
        if !matches!(self.free_word(head), Some("import" | "use-modules" | "require")) {
            return Ok(false);
        }
        match libraries.iter().find(|library| !self.is_standard(library)) {
            Some(other) => {
                Err(Error::syntax("libraries are not supported, beyond importing standard ones", other.span))
            }
            None => Ok(true),
        }
    }

    fn is_standard(&self, mut library: &Datum<'d>) -> bool {
        let word = |datum: &Datum| datum.symbol().map_or("", |name| self.text(name));
        while let Some([first, rest @ ..]) = library.list() {
            let is_selection = matches!(word(first), "only" | "except" | "only-in");
            library = rest.first().filter(|_| is_selection).unwrap_or(first);
        }
        word(library).split('/').next().is_some_and(|first| STANDARD_LIBRARIES.contains(&first))
    }

    fn note_rebound_names(&mut self) {
        let tables = &self.builder.tables;
        let variables = tables.variables.iter().map(|variable| variable.name);
        let names = variables.chain(tables.globals.iter().map(|global| global.name));
        self.rebound
            .extend(names.filter(|&name| self.taken_as_fixed.contains(&name) && !tables.symbols.is_private(name)));
    }

    /// Lowering a definition may add to those that are wanted. None needs another's value, so their order is free.
    fn library_definitions(&mut self) -> Result<Vec<&'a Expr<'a>>> {
        let mut definitions = Vec::new();
        while let Some(&text) = self.wanted.get(definitions.len()) {
            let data = read::all(text, Author::Library, self.builder, self.arena)?;
            let statement = self.statement(&data[0])?;
            definitions.push(self.global_statement(&statement)?);
        }
        Ok(definitions)
    }
}
