//! A trace as a page. It keeps each different text once, and its script draws only the step that is in view.

mod calls;

use bindery::{Marked, Outcome, Program, Step, Steps, Strategy};
use rustc_hash::FxHashMap;
use serde::Serialize;

use super::text::{chain, cut_after};
use crate::cli::html::{Page, trace};
use crate::cli::report::OutcomeJson;
use calls::{Call, Calls};

/// How many bytes are kept of the redex and on each side of it: many, until the page has grown large.
const WIDE: usize = 4000;
const NARROW: usize = 300;
const LARGE_PAGE: usize = 6 << 20;

/// Of a larger store, the page has the first entries and those that the step changed.
const MOST_STORE_ENTRIES: usize = 50;

/// A text's place in the table of texts.
type TextId = usize;

#[derive(Serialize)]
struct Frame {
    rules: TextId,
    before: [TextId; 3],
    after: [TextId; 3],
    #[serde(skip_serializing_if = "Option::is_none")]
    output: Option<TextId>,
    #[serde(skip_serializing_if = "Option::is_none")]
    renamed: Option<TextId>,
    /// Lines of the form `name = value`: all of them, and the places of those that changed.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    store: Vec<TextId>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    changed: Vec<usize>,
}

#[derive(Serialize)]
struct Data<'d> {
    texts: Vec<&'d str>,
    steps: &'d [Frame],
    calls: Vec<Call>,
    abbreviations: &'d [(String, TextId)],
    #[serde(flatten)]
    outcome: OutcomeJson<'d>,
}

/// What the page needs of the steps so far.
#[derive(Default)]
pub struct Recording {
    texts: FxHashMap<String, TextId>,
    text_bytes: usize,
    frames: Vec<Frame>,
    calls: Calls,
    abbreviations: Vec<(String, TextId)>,
}

impl Recording {
    pub fn add_all(&mut self, mut steps: Steps) -> Outcome {
        steps.by_ref().for_each(|step| self.add(&step));
        steps.finish()
    }

    pub fn add(&mut self, step: &Step) {
        self.calls.add(step);
        for (label, function) in step.abbreviations() {
            let function = self.start_of(function);
            self.abbreviations.push((label.to_owned(), function));
        }
        let entries = step.store().iter().enumerate();
        let kept = entries.filter(|(place, entry)| *place < MOST_STORE_ENTRIES || entry.is_changed());
        let kept: Vec<_> = kept.map(|(_, entry)| entry).take(2 * MOST_STORE_ENTRIES).collect();
        let mut store: Vec<_> =
            kept.iter().map(|it| self.start_of(&format!("{} = {}", it.name(), it.value()))).collect();
        if kept.len() < step.store().len() {
            store.push(self.intern(format!("and {} more", step.store().len() - kept.len())));
        }
        let renamed: Vec<String> = step.renamings().map(|(old, new)| format!("{old} to {new}")).collect();
        let frame = Frame {
            rules: self.intern(chain(step.rules())),
            before: self.parts(step.before()),
            after: self.parts(step.after()),
            output: (!step.output().is_empty()).then(|| self.start_of(step.output())),
            renamed: (!renamed.is_empty()).then(|| self.start_of(&renamed.join(", "))),
            changed: (0..kept.len()).filter(|&place| kept[place].is_changed()).collect(),
            store,
        };
        self.frames.push(frame);
    }

    pub fn page(self, program: &Program, strategy: Strategy, outcome: &Outcome) -> Page {
        let mut texts = vec![""; self.texts.len()];
        self.texts.iter().for_each(|(text, &id)| texts[id] = text);
        let calls = self.calls.finish(outcome.error().is_none());
        let data =
            Data { texts, steps: &self.frames, calls, abbreviations: &self.abbreviations, outcome: outcome.into() };
        trace::page("Steps", program, "substitution", strategy, include_str!("page.html"))
            .with_style(include_str!("page.css"))
            .with_data(&data)
            .with_script(trace::SCRIPT)
            .with_script(include_str!("page.js"))
    }

    /// What comes before the mark, the marked part, and what comes after it.
    fn parts(&mut self, term: &Marked) -> [TextId; 3] {
        let (text, mark) = (term.text(), term.mark().unwrap_or_default());
        let start = text.ceil_char_boundary(mark.start.saturating_sub(self.width()));
        let lead = format!("{}{}", if start > 0 { "..." } else { "" }, &text[start..mark.start]);
        [self.intern(lead), self.start_of(&text[mark.clone()]), self.start_of(&text[mark.end..])]
    }

    fn start_of(&mut self, text: &str) -> TextId {
        self.intern(cut_after(text, self.width()))
    }

    fn width(&self) -> usize {
        if self.text_bytes < LARGE_PAGE { WIDE } else { NARROW }
    }

    fn intern(&mut self, text: String) -> TextId {
        let next = self.texts.len();
        *self.texts.entry(text).or_insert_with_key(|text| {
            self.text_bytes += text.len();
            next
        })
    }
}
