//! One step, from a term to a term.

use crate::program::Term;
use crate::runtime::RunOptions;
use crate::syntax::{Error, ErrorKind, Source, Strategy};

impl Term {
    /// The term after one small step, or `None` for a value. What the step prints is dropped, and a minus sign before a
    /// number counts as part of the number. [`Program::steps`](crate::Program::steps) tells more.
    ///
    /// ```
    /// use bindery::{Language, Pass, Term};
    ///
    /// let term = Term::parse("(x => x * x)(1 + 2)", Language::JavaScripty)?;
    /// assert_eq!(term.step(Pass::Value)?.unwrap().to_string(), "(x => x * x)(3)");
    /// assert_eq!(term.step(Pass::Name)?.unwrap().to_string(), "(1 + 2) * (1 + 2)");
    /// # Ok::<(), bindery::Error>(())
    /// ```
    ///
    /// # Errors
    /// The program's own error if the term is stuck, those of [`Term::to_program`], and an `input` error if the step
    /// defines a global or makes a location, which a term cannot carry.
    pub fn step(&self, strategy: impl Into<Strategy>) -> Result<Option<Term>, Error> {
        let text = self.to_string();
        let mut steps =
            self.to_program()?.steps(strategy, &RunOptions::new().with_value(false), u64::MAX).without_marks();
        let step = steps.find(|step| step.term() != text || step.is_call());
        match step.filter(|step| !step.rules().iter().any(|rule| rule.starts_with("TypeError"))) {
            None => steps.finish().error().cloned().map_or(Ok(None), Err),
            Some(step) if step.store().is_empty() => {
                Term::parse(Source::new("<term>", step.term()), self.language()).map(Some)
            }
            Some(_) => Err(Error::new(ErrorKind::Input, "this step needs a store, and a term has none")
                .with_help("`Program::steps` keeps one")),
        }
    }
}
