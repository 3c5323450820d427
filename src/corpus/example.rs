//! One program of the corpus, and what it is known to print.

use std::ops::Range;

use super::{Scale, Workload};
use crate::lang::Language;
use crate::model::Model;
use crate::program::Program;
use crate::syntax::{Error, Pass, Source};

/// A program of the corpus. Its answers are in the form that [`transcript`](super::transcript) gives.
#[derive(Debug)]
pub struct Example {
    pub(super) name: &'static str,
    pub(super) path: &'static str,
    pub(super) language: Language,
    pub(super) source: &'static str,
    pub(super) expected: &'static str,
    /// The answers that have files of their own.
    pub(super) variants: &'static [(Variant, &'static str)],
    /// Whether dynamic scope makes the program go wrong.
    pub(super) needs_static_scope: bool,
}

/// A way of running a program that may have an answer of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Variant {
    Dynamic,
    ByName,
    ByNeed,
}

/// How a scalable program starts the line that declares its size.
const SIZE_DECLARATIONS: [&str; 2] = ["const size = ", "(define size "];

impl Example {
    /// The folder and the algorithm, such as `scheme/fib`.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The name without its folder. Timed programs that share it compute the same answer in the same way.
    pub fn algorithm(&self) -> &'static str {
        self.name.rsplit_once('/').map_or(self.name, |(_, algorithm)| algorithm)
    }

    /// The file's path inside the `corpus` folder, such as `scheme/fib.scm`.
    pub fn path(&self) -> &'static str {
        self.path
    }

    /// The language to parse the program as.
    pub fn language(&self) -> Language {
        self.language
    }

    /// The program's text, at a size that is quick on every model.
    pub fn source(&self) -> &'static str {
        self.source
    }

    /// Parses [`Example::source`].
    ///
    /// # Errors
    /// A `static-type` error, from the programs that are there to show one.
    pub fn parse(&self) -> Result<Program, Error> {
        Program::parse(Source::new(self.path, self.source), self.language)
    }

    /// The size that the text declares, if the program is scalable.
    pub fn size(&self) -> Option<u64> {
        self.source[self.size_literal()?].parse().ok()
    }

    /// The program's text at another size, if it is scalable.
    pub fn source_at(&self, size: u64) -> Option<String> {
        let mut source = self.source.to_owned();
        source.replace_range(self.size_literal()?, &size.to_string());
        Some(source)
    }

    /// The answer of [`Example::source`] under static scope, by value.
    pub fn expected(&self) -> &'static str {
        self.expected
    }

    /// The answer of [`Example::source`] on a model under a passing mode, where the corpus knows it.
    pub fn expected_under(&self, model: Model, pass: Pass) -> Option<&'static str> {
        match (model, pass) {
            (Model::Dynamic, Pass::Value) if self.agrees_under_dynamic_scope() => Some(self.expected),
            (Model::Dynamic, Pass::Value) => self.variant(Variant::Dynamic),
            (Model::Dynamic, _) => None,
            (_, Pass::Value) => Some(self.expected),
            (_, Pass::Name) => self.variant(Variant::ByName),
            (_, Pass::Need) => self.variant(Variant::ByNeed),
        }
    }

    /// Whether the `dynamic` model gives the same answer as the others, so that it can be timed beside them.
    pub fn agrees_under_dynamic_scope(&self) -> bool {
        !self.needs_static_scope && self.variant(Variant::Dynamic).is_none()
    }

    /// The program at the size that suits `scale`, if it is one of those that are timed.
    pub fn workload(&'static self, scale: Scale) -> Option<Workload> {
        Workload::new(self, scale)
    }

    fn variant(&self, wanted: Variant) -> Option<&'static str> {
        self.variants.iter().find(|(variant, _)| *variant == wanted).map(|(_, expected)| *expected)
    }

    fn size_literal(&self) -> Option<Range<usize>> {
        let start = SIZE_DECLARATIONS.iter().find_map(|opening| Some(self.source.find(opening)? + opening.len()))?;
        let digits = self.source[start..].bytes().take_while(u8::is_ascii_digit).count();
        Some(start..start + digits)
    }
}
