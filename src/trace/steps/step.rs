//! One small step, as text that owes nothing to the run: later steps cannot change it.

use std::ops::Range;
use std::sync::Arc;

/// One use of the relation `e → e'`.
#[derive(Clone, Debug, Default)]
pub struct Step {
    pub(super) number: u64,
    pub(super) rules: Vec<&'static str>,
    pub(super) term: String,
    pub(super) before: Marked,
    pub(super) after: Marked,
    pub(super) is_call: bool,
    pub(super) output: String,
    pub(super) renamings: Vec<(String, String)>,
    pub(super) abbreviations: Vec<(String, String)>,
    pub(super) store: Vec<StoreEntry>,
    pub(super) configuration: Option<Configuration>,
}

impl Step {
    /// Its place in the trace, from 1.
    pub fn number(&self) -> u64 {
        self.number
    }

    /// The rules, outermost first: a Search rule for each level above the redex, and then the rule that reduces it.
    pub fn rules(&self) -> &[&'static str] {
        &self.rules
    }

    /// How many levels lie above the redex. A call has returned at the first later step that is less deep.
    pub fn depth(&self) -> usize {
        self.rules.len().saturating_sub(1)
    }

    /// The whole term after the step, with nothing abbreviated. If the step has no store and the program defines no
    /// globals, it is a program with the same value. A dynamic type error of JavaScripty gives `typeerror`.
    pub fn term(&self) -> &str {
        &self.term
    }

    /// The term before the step, for the screen, with the redex marked.
    pub fn before(&self) -> &Marked {
        &self.before
    }

    /// The term after the step, for the screen, with what became of the redex marked.
    pub fn after(&self) -> &Marked {
        &self.after
    }

    /// Whether it applied a function, or ran PostFix's `exec`.
    pub fn is_call(&self) -> bool {
        self.is_call
    }

    /// What it printed. An `nd-and` may take that back, so the outcome has the last word.
    pub fn output(&self) -> &str {
        &self.output
    }

    /// Each bound variable that it renamed, with the new name.
    pub fn renamings(&self) -> impl ExactSizeIterator<Item = (&str, &str)> {
        self.renamings.iter().map(|(old, new)| (old.as_str(), new.as_str()))
    }

    /// Each short name, such as `‹fact›`, that [`Step::before`] or [`Step::after`] is the first to use, with the function
    /// that it stands for from here on.
    pub fn abbreviations(&self) -> impl ExactSizeIterator<Item = (&str, &str)> {
        self.abbreviations.iter().map(|(label, function)| (label.as_str(), function.as_str()))
    }

    /// Scheme's globals and the locations within reach, after the step.
    pub fn store(&self) -> &[StoreEntry] {
        &self.store
    }

    /// PostFix's commands, stack and energy after the step.
    pub fn configuration(&self) -> Option<&Configuration> {
        self.configuration.as_ref()
    }

    /// Roughly the length of its line of JSON.
    pub(super) fn bytes(&self) -> usize {
        let rules: usize = self.rules.iter().map(|rule| rule.len()).sum();
        let store: usize = self.store.iter().map(|entry| entry.name.len() + entry.value.len()).sum();
        self.term.len() + rules + store
    }
}

/// A text with one part picked out.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Marked {
    pub(super) text: String,
    pub(super) mark: Option<Range<usize>>,
}

impl Marked {
    /// The whole text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The bytes of the marked part, unless the syntax shows no such part.
    pub fn mark(&self) -> Option<Range<usize>> {
        self.mark.clone()
    }
}

/// A global or a location, with what it holds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StoreEntry {
    pub(super) name: Arc<str>,
    pub(super) value: Arc<str>,
    pub(super) is_changed: bool,
}

impl StoreEntry {
    /// A global's name, or `@1`, `@2` and so on.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its content, cut short if that is very long.
    pub fn value(&self) -> &str {
        &self.value
    }

    /// Whether this step made it or changed it.
    pub fn is_changed(&self) -> bool {
        self.is_changed
    }
}

/// The state of the PostFix machine.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Configuration {
    pub(super) commands: String,
    pub(super) stack: Vec<String>,
    pub(super) energy: u64,
}

impl Configuration {
    /// The commands that are still to run.
    pub fn commands(&self) -> &str {
        &self.commands
    }

    /// The values on the stack, the top first.
    pub fn stack(&self) -> &[String] {
        &self.stack
    }

    /// The energy, which every step lowers unless it is `dup`, `pack` or `unpack`.
    pub fn energy(&self) -> u64 {
        self.energy
    }
}
