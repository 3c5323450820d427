//! Makes one whole program of an input and the earlier inputs that it depends on.

use std::io::{self, Write};

use bindery::{Error, Language, Location, Pass, Program, Source};
use rustc_hash::FxHashMap;

use super::entry::{Entry, family};
use crate::cli::report::Excerpt;

/// Printed between the earlier inputs and the new one. It starts with a character kept for private use.
const MARK: &str = "\u{E000}new input";

/// The entries that must run again before `input`, in order.
///
/// They are those that define what it mentions, and so on. If any of that touches state, so is every entry that does.
pub fn needed<'e>(history: &'e [Entry], input: &'e Entry, pass: Pass) -> Vec<&'e Entry> {
    let entries: Vec<&Entry> = history.iter().chain([input]).collect();
    let definers = |seeds| spread(&entries, seeds, |entry| &entry.mentions, |entry| &entry.defines);
    let users = |seeds| spread(&entries, seeds, |entry| &entry.defines, |entry| &entry.mentions);
    let touches_state = users(definers(entries.iter().map(|entry| entry.is_stateful(pass)).collect()));
    let mut seeds = if touches_state[history.len()] { touches_state } else { vec![false; entries.len()] };
    seeds[history.len()] = true;
    history.iter().zip(definers(seeds)).filter(|(_, is_needed)| *is_needed).map(|(entry, _)| entry).collect()
}

type Names = fn(&Entry) -> &[String];

/// Marks, until there is none left, each entry that has among its `to` names a `from` name of a marked one.
fn spread(entries: &[&Entry], mut is_marked: Vec<bool>, from: Names, to: Names) -> Vec<bool> {
    let mut by_name: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
    for (index, entry) in entries.iter().enumerate() {
        to(entry).iter().for_each(|name| by_name.entry(name).or_default().push(index));
    }
    let mut pending: Vec<usize> = (0..entries.len()).filter(|&index| is_marked[index]).collect();
    while let Some(index) = pending.pop() {
        let reached = from(entries[index]).iter().filter_map(|name| by_name.remove(name.as_str())).flatten();
        pending.extend(reached.filter(|&other| !std::mem::replace(&mut is_marked[other], true)));
    }
    is_marked
}

pub struct Replay<'e> {
    text: String,
    language: Language,
    /// Each entry, with the number of lines before it.
    parts: Vec<(usize, &'e Entry)>,
    is_marked: bool,
}

impl<'e> Replay<'e> {
    pub fn new(earlier: &[&'e Entry], input: &'e Entry) -> Replay<'e> {
        Replay::join(earlier, None, input)
    }

    /// A replay whose [`Replay::mute`] can tell where the new input's output starts.
    pub fn marked(earlier: &[&'e Entry], input: &'e Entry) -> Replay<'e> {
        let mark = match family(input.language) {
            _ if earlier.is_empty() => None,
            Language::JavaScripty => Some(format!("console.log(\"{MARK}\");\n")),
            Language::Scheme | Language::L3 => Some(format!("(bindery:display \"{MARK}\")\n")),
            _ => None,
        };
        Replay::join(earlier, mark, input)
    }

    fn join(earlier: &[&'e Entry], mark: Option<String>, input: &'e Entry) -> Replay<'e> {
        let is_marked = mark.is_some();
        // The user may redefine `display`.
        let saves_display = is_marked && matches!(input.language, Language::Scheme | Language::L3);
        let mut text = String::from(if saves_display { "(define bindery:display display)\n" } else { "" });
        let (mut lines, mut parts) = (usize::from(saves_display), Vec::new());
        for &entry in earlier {
            parts.push((lines, entry));
            let piece = format!("{}{}", entry.text, entry.terminator());
            lines += piece.matches('\n').count();
            text.push_str(&piece);
        }
        parts.push((lines + usize::from(is_marked), input));
        text.extend([mark.as_deref().unwrap_or_default(), &input.text]);
        if input.awaits_body() {
            text.extend([input.terminator(), "x"]);
        }
        Replay { text, language: input.language, parts, is_marked }
    }

    pub fn parse(&self) -> Result<Program, Error> {
        self.parse_as(self.language)
    }

    pub fn parse_as(&self, language: Language) -> Result<Program, Error> {
        Program::parse(Source::new("<input>", &self.text), language)
    }

    /// A sink that drops what the earlier inputs print.
    pub fn mute<W: Write>(&self, sink: W) -> Muted<W> {
        Muted { sink, is_muted: self.is_marked }
    }

    /// A place in the whole program, as a place in the input that it came from.
    pub fn excerpt(&self, location: &Location) -> Excerpt {
        let mut excerpt = Excerpt::new(location);
        if let Some((before, entry)) = self.parts.iter().rfind(|(before, _)| *before < location.line()) {
            (excerpt.name, excerpt.line) = (entry.name.clone(), location.line() - before);
        }
        excerpt
    }
}

pub struct Muted<W> {
    sink: W,
    is_muted: bool,
}

impl<W: Write> Write for Muted<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if !self.is_muted {
            return self.sink.write(bytes);
        }
        self.is_muted = !bytes.starts_with(MARK.as_bytes());
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.sink.flush()
    }
}
