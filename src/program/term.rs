//! Programs as values to take apart: free variables, renaming, substitution, alpha-equivalence and types.

use std::fmt;

use super::{Body, Program};
use crate::lang::unparse::{self, Layout};
use crate::lang::{Language, lambda};
use crate::syntax::term as tree;
use crate::syntax::{Error, ErrorKind, MAX_SOURCE_BYTES, Source};

/// An expression with named variables. Cloning is cheap.
///
/// It displays in its language's syntax, as text that parses back to a program with the same meaning.
/// `==` compares names too; [`Term::is_alpha_equivalent`] does not.
///
/// ```
/// use bindery::{Language, Term};
///
/// let term = Term::parse("y => x + y", Language::JavaScripty)?;
/// assert_eq!(term.free_variables(), ["x"]);
/// let substituted = term.substitute("x", &Term::parse("y * 2", Language::JavaScripty)?)?;
/// assert_eq!(substituted.to_string(), "y_1 => y * 2 + y_1");
/// # Ok::<(), bindery::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Term {
    tree: tree::Term,
    language: Language,
}

impl Program {
    /// The program as a term, with its derived forms written out in simpler ones.
    ///
    /// # Errors
    /// An `input` error unless it has exactly one: see [`Program::terms`].
    pub fn term(&self) -> Result<Term, Error> {
        let [term] = self.terms().try_into().map_err(|terms: Vec<Term>| {
            Error::new(ErrorKind::Input, format!("this {} program has {} terms, not one", self.language(), terms.len()))
        })?;
        Ok(term)
    }

    /// The program's terms: any number in the lambda calculus, none in PostFix, and otherwise one.
    pub fn terms(&self) -> Vec<Term> {
        let trees = match self.body() {
            Body::Core(owned) => vec![tree::Term::of_program(owned.core())],
            Body::Lambda(file) => {
                file.terms.iter().map(|term| lambda::unparse::to_named(term, &file.symbols)).collect()
            }
            Body::PostFix(_) => Vec::new(),
        };
        trees.into_iter().map(|tree| Term::new(tree, self.language())).collect()
    }
}

impl Term {
    pub(crate) fn new(tree: tree::Term, language: Language) -> Term {
        Term { tree, language }
    }

    /// Parses a program and takes its term.
    ///
    /// # Errors
    /// Those of [`Program::parse`] and [`Program::term`].
    pub fn parse(source: impl Into<Source>, language: Language) -> Result<Term, Error> {
        Program::parse(source, language)?.term()
    }

    /// The language that it displays in.
    pub fn language(&self) -> Language {
        self.language
    }

    /// The names that it uses but neither binds nor defines, in order of first use.
    ///
    /// Scheme's primitives, such as `+` and `car`, are operators rather than variables.
    pub fn free_variables(&self) -> Vec<&str> {
        self.tree.free_variables().into_iter().map(|name| &*name.text).collect()
    }

    /// Gives each bound variable the name that `new_name` makes of its own, and leaves free ones alone.
    ///
    /// A name that might capture a variable is numbered, so the result is alpha-equivalent to this term.
    ///
    /// # Errors
    /// An `input` error if `new_name` gives something that is no name in the language.
    pub fn rename(&self, mut new_name: impl FnMut(&str) -> String) -> Result<Term, Error> {
        let mut refused = None;
        let tree = self.tree.rename(&mut |old| {
            let new = new_name(old);
            if !unparse::is_name(&new, self.language) {
                refused.get_or_insert_with(|| format!("`{new}` is not a name in {}", self.language));
            }
            new.into()
        });
        refused.map_or(Ok(Term { tree, ..*self }), |message| Err(Error::new(ErrorKind::Input, message)))
    }

    /// Puts `replacement` for each free occurrence of `name`, and renames the binders that would capture its variables.
    ///
    /// # Errors
    /// An `input` error if `replacement` is in another syntax or has top-level definitions, or if this term assigns to
    /// `name` and `replacement` is no variable.
    pub fn substitute(&self, name: &str, replacement: &Term) -> Result<Term, Error> {
        let tree = self.tree.substitute(&name.into(), &replacement.tree);
        let objection = if syntax_of(self.language) != syntax_of(replacement.language) {
            format!("a {} term cannot go into a {} term", replacement.language, self.language)
        } else if !replacement.tree.defined_names().is_empty() {
            "a term with top-level definitions cannot stand for a variable".to_owned()
        } else if tree.assigns_to_expression() {
            format!("`{name}` is assigned, so only a variable can stand for it")
        } else {
            return Ok(Term { tree, ..*self });
        };
        Err(Error::new(ErrorKind::Input, objection))
    }

    /// Whether the two terms differ only in the names of their bound variables.
    pub fn is_alpha_equivalent(&self, other: &Term) -> bool {
        syntax_of(self.language) == syntax_of(other.language) && self.tree.is_alpha_equivalent(&other.tree)
    }

    /// The type of a closed JavaScripty term, by the rules of Lab 4.
    ///
    /// # Errors
    /// A `static-type` error if it has none, placed in the displayed text, or an `input` error in another language.
    pub fn infer_type(&self) -> Result<String, Error> {
        if syntax_of(self.language) != Language::JavaScripty {
            return Err(Error::new(ErrorKind::Input, format!("{} has no static types", self.language)));
        }
        let program = Term { language: Language::Typed, ..self.clone() }.to_program()?;
        Ok(program.static_type().unwrap_or_default().to_owned())
    }

    /// The program whose text is this term as it displays.
    ///
    /// # Errors
    /// Those of [`Program::parse`]: the term may be ill-typed, too long or too deep, or it may mention a run's store.
    pub fn to_program(&self) -> Result<Program, Error> {
        Program::parse(Source::new("<term>", &self.to_string()), self.language)
    }
}

/// Languages with one syntax can share terms.
fn syntax_of(language: Language) -> Language {
    if matches!(language, Language::Jakarta | Language::Typed) { Language::JavaScripty } else { language }
}

/// A term that is longer than any source may be is cut short.
impl fmt::Display for Term {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let layout = Layout { most_bytes: MAX_SOURCE_BYTES, ..Layout::default() };
        formatter.pad(&unparse::unparse(&self.tree, self.language, layout).text)
    }
}

impl fmt::Debug for Term {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Term").field(&self.language).field(&self.to_string()).finish()
    }
}
