//! Names that nothing binds, and the names that were probably meant.

use super::{Body, Program};
use crate::runtime::{Outcome, primitive};
use crate::syntax::{Core, ErrorKind, Expr, Kind, Location, Span, Symbol, nearest_name};

/// Each suggestion walks the whole program, so only the first few names get one.
const MAX_SUGGESTIONS: usize = 20;

/// A name that a program mentions but nothing binds. It is an error only if evaluation reaches it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnboundName {
    name: String,
    location: Location,
    suggestion: Option<String>,
}

impl UnboundName {
    /// The name as the program spells it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its first mention.
    pub fn location(&self) -> &Location {
        &self.location
    }

    /// A name of nearly the same spelling that is in scope there, or built in.
    pub fn suggestion(&self) -> Option<&str> {
        self.suggestion.as_deref()
    }
}

impl Program {
    /// The names that static scope leaves unbound, in source order. In the lambda calculus they are the free variables,
    /// which are allowed.
    ///
    /// ```
    /// let program = bindery::Program::parse("const total = 1; totl + 1", bindery::Language::JavaScripty)?;
    /// let names = program.unbound_names();
    /// assert_eq!((names[0].name(), names[0].suggestion()), ("totl", Some("total")));
    /// # Ok::<(), bindery::Error>(())
    /// ```
    pub fn unbound_names(&self) -> Vec<UnboundName> {
        let (mentions, symbols, core) = match self.body() {
            Body::Core(owned) => (owned.core().unbound_mentions(), &owned.core().symbols, Some(owned.core())),
            Body::Lambda(terms) => (terms.free.clone(), &terms.symbols, None),
            Body::PostFix(_) => return Vec::new(),
        };
        let mut names: Vec<UnboundName> = Vec::new();
        for (name, span) in mentions {
            let location = self.source().locate_from(names.last().map(UnboundName::location), span);
            let suggestion = core.filter(|_| names.len() < MAX_SUGGESTIONS).and_then(|core| suggest(core, span));
            names.push(UnboundName {
                name: symbols.text(name).to_owned(),
                location,
                suggestion: suggestion.map(str::to_owned),
            });
        }
        names
    }
}

/// Adds the name that was probably meant to an `unbound` error, whichever model raised it.
pub(super) fn with_suggestion(outcome: Outcome, core: &Core) -> Outcome {
    let result = outcome.result.map_err(|error| {
        let span = error.span().filter(|_| error.kind() == ErrorKind::Unbound && error.help().is_none());
        match span.and_then(|span| suggest(core, span)) {
            Some(name) => error.with_help(format!("did you mean `{name}`?")),
            None => error,
        }
    });
    Outcome { result, ..outcome }
}

fn suggest<'c>(core: &'c Core, span: Span) -> Option<&'c str> {
    let (name, locals) = mention_at(core, span)?;
    let defined = core.root.statements().iter().filter_map(|statement| match statement.kind {
        Kind::Define(global) => Some(core[global].name),
        _ => None,
    });
    let declared = locals.into_iter().rev().chain(defined).filter(|&symbol| !core.symbols.is_private(symbol));
    let built_in = primitive::available(core.dialect).map(|(_, primitive)| primitive.name);
    nearest_name(core.symbols.text(name), declared.map(|symbol| core.symbols.text(symbol)).chain(built_in))
}

/// The global name that is mentioned at `span`, and the local names in scope there, outermost first.
fn mention_at(core: &Core, span: Span) -> Option<(Symbol, Vec<Symbol>)> {
    // The way down from the root: each expression, with the next of its children to visit.
    let mut path: Vec<(&Expr, usize)> = vec![(core.root, 0)];
    while let Some((expr, next)) = path.pop() {
        if let Kind::Global(global) | Kind::AssignGlobal(global) = expr.kind
            && expr.span == span
        {
            let binders = path.iter().flat_map(|(parent, next)| parent.binders_over(next - 1));
            return Some((core[global].name, binders.map(|&variable| core[variable].name).collect()));
        }
        if let Some(child) = expr.children.get(next) {
            path.extend([(expr, next + 1), (child, 0)]);
        }
    }
    None
}
