//! A program's text, and places in it.

use std::ops::Range;
use std::sync::Arc;

/// A program's text and the name it goes by in messages. Cloning is cheap.
#[derive(Clone, Debug)]
pub struct Source {
    name: Arc<str>,
    text: Arc<str>,
}

impl Source {
    /// A source called `name`, usually a file's path.
    pub fn new(name: &str, text: &str) -> Source {
        Source { name: name.into(), text: text.into() }
    }

    /// The name given to [`Source::new`].
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The text that is parsed, and that every [`Location`] refers to.
    pub fn text(&self) -> &str {
        &self.text
    }

    pub(crate) fn locate(&self, span: super::Span) -> Location {
        let range = span.range();
        let start = self.text.floor_char_boundary(range.start);
        let end = self.text.floor_char_boundary(range.end).max(start);
        let before = &self.text[..start];
        let line_start = before.rfind('\n').map_or(0, |newline| newline + 1);
        Location {
            line: before.bytes().filter(|&byte| byte == b'\n').count() + 1,
            column: before[line_start..].chars().count() + 1,
            range: start..end,
        }
    }
}

impl From<&str> for Source {
    fn from(text: &str) -> Source {
        Source::new("<text>", text)
    }
}

impl From<&String> for Source {
    fn from(text: &String) -> Source {
        text.as_str().into()
    }
}

impl From<String> for Source {
    fn from(text: String) -> Source {
        text.as_str().into()
    }
}

/// A place in a [`Source`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Location {
    line: usize,
    column: usize,
    range: Range<usize>,
}

impl Location {
    /// The line, counted from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column in characters, counted from 1.
    pub fn column(&self) -> usize {
        self.column
    }

    /// The bytes of [`Source::text`] that are meant.
    pub fn range(&self) -> Range<usize> {
        self.range.clone()
    }
}
