//! What the prompt remembers, and how it evaluates one input.

use std::collections::HashMap;
use std::io::{self, Write};

use bindery::{Error, ErrorKind, Language, Model, Outcome, Program, RunOptions, Source, Strategy};

use super::entry::{Entry, family};
use super::replay::{self, Replay};
use crate::cli::report::{self, Output};

pub struct Session {
    /// With none chosen, the first input that is accepted chooses.
    pub language: Option<Language>,
    pub model: Model,
    pub strategy: Strategy,
    pub options: RunOptions,
    /// For each run of a command that makes many.
    pub batch_options: RunOptions,
    /// The accepted inputs of each [`family`].
    histories: HashMap<Language, Vec<Entry>>,
    inputs: usize,
}

impl Session {
    pub fn new(
        language: Option<Language>,
        model: Model,
        strategy: Strategy,
        [options, batch_options]: [RunOptions; 2],
    ) -> Session {
        Session { language, model, strategy, options, batch_options, histories: HashMap::new(), inputs: 0 }
    }

    pub fn language(&self) -> Language {
        self.language.unwrap_or(Language::JavaScripty)
    }

    pub fn history_mut(&mut self) -> &mut Vec<Entry> {
        self.histories.entry(family(self.language())).or_default()
    }

    fn history(&self, language: Language) -> &[Entry] {
        self.histories.get(&family(language)).map_or(&[], Vec::as_slice)
    }

    pub fn defines(&self, name: &str) -> bool {
        self.history(self.language()).iter().any(|entry| entry.defines.iter().any(|defined| defined == name))
    }

    /// A `(postfix` or `(L3` program says what it is, whatever was chosen.
    fn language_of(&self, text: &str) -> Language {
        let detected = Language::detect(&Source::new("<input>", text));
        let has_header = text.trim_start().starts_with("(postfix") || detected == Some(Language::L3);
        detected.filter(|_| has_header || self.language.is_none()).unwrap_or(self.language())
    }

    /// Whether a bracket is open, or the parser ran into the end, as after `1 +`.
    pub fn is_unfinished(&self, text: &str) -> bool {
        let language = self.language_of(text);
        let is_at_end = |error: Error| {
            let place = error.location().filter(|_| error.kind() == ErrorKind::Syntax);
            place.is_some_and(|place| place.source().text()[place.range().start..].trim().is_empty())
        };
        let is_open_let =
            || Entry::new(String::new(), text, language).awaits_body() && !text.ends_with(['=', '.', ';']);
        language.is_left_open(text)
            || (!text.ends_with('\n') && !is_open_let() && Program::parse(text, language).is_err_and(is_at_end))
    }

    pub fn entry(&mut self, text: &str) -> Entry {
        self.inputs += 1;
        Entry::new(format!("<input {}>", self.inputs), text, self.language_of(text))
    }

    pub fn needed<'e>(&'e self, input: &'e Entry) -> Vec<&'e Entry> {
        replay::needed(self.history(input.language), input, self.strategy.pass())
    }

    /// Runs `input` and prints its value. It is remembered only if it succeeds.
    pub fn evaluate(&mut self, input: Entry) -> io::Result<()> {
        let replay = Replay::marked(&self.needed(&input), &input);
        let mut output = Output::stdout();
        let prepared = replay.parse().and_then(|program| program.prepare_with(self.model, self.strategy));
        let outcome = match prepared {
            Ok(_) if input.awaits_body() => None,
            Ok(prepared) => Some(prepared.run_with_sink(&self.options, &mut replay.mute(&mut output))),
            Err(error) => Some(Outcome::from(error)),
        };
        output.end_line()?;
        if let Some(value) = outcome.as_ref().and_then(report::shown_value) {
            writeln!(output, "{value}")?;
        }
        output.flush()?;
        match outcome.as_ref().and_then(Outcome::error) {
            Some(error) => self.report(error, &replay, &input),
            None => {
                self.language.get_or_insert(input.language);
                self.histories.entry(family(input.language)).or_default().push(input);
            }
        }
        Ok(())
    }

    pub fn report(&self, error: &Error, replay: &Replay, input: &Entry) {
        let suggestion = self.suggestion(error, input).map(|name| report::did_you_mean(&name));
        let suggestion = suggestion.or_else(|| other_language(error, input));
        let excerpt = error.location().map(|location| replay.excerpt(location));
        report::error_at(error, excerpt, suggestion.as_deref().or(error.help()));
    }

    /// A misspelt name's definition was not replayed, so the suggestion comes from the whole history.
    fn suggestion(&self, error: &Error, input: &Entry) -> Option<String> {
        let place = error.location().filter(|_| error.kind() == ErrorKind::Unbound)?;
        let misspelt = &place.source().text()[place.range()];
        let everything: Vec<&Entry> = self.history(input.language).iter().collect();
        let names = Replay::new(&everything, input).parse().ok()?.unbound_names();
        Some(names.iter().find(|unbound| unbound.name() == misspelt)?.suggestion()?.to_owned())
    }
}

/// Advice for an input that fails here but parses in the language that it looks like.
fn other_language(error: &Error, input: &Entry) -> Option<String> {
    let source = Source::new("<input>", &input.text);
    let other = Language::detect(&source).filter(|&other| family(other) != family(input.language))?;
    let is_likely = error.kind() == ErrorKind::Syntax && Program::parse(source, other).is_ok();
    is_likely.then(|| format!("if this is {other}, switch with `:lang {other}`"))
}
