//! The part of a source line that a message shows. Its cost does not depend on the length of the line.

use std::ops::Range;

use annotate_snippets::{Annotation, AnnotationKind, Snippet};
use bindery::Location;

/// How many characters are shown before the marked place, and from its start on.
const BEFORE: usize = 50;
const AFTER: usize = 70;

pub struct Excerpt {
    pub name: String,
    pub line: usize,
    column: usize,
    text: String,
    marked: Range<usize>,
}

impl Excerpt {
    pub fn new(location: &Location) -> Excerpt {
        let (before, after) = location.source().text().split_at(location.range().start);
        let in_line = |character: &char| *character != '\n';
        let start =
            before.len() - before.chars().rev().take_while(in_line).take(BEFORE).map(char::len_utf8).sum::<usize>();
        let end: usize = after.chars().take_while(in_line).take(AFTER).map(char::len_utf8).sum();
        let ellipsis = |next: Option<char>| if next.is_some_and(|next| in_line(&next)) { "..." } else { "" };
        let (opening, closing) = (ellipsis(before[..start].chars().next_back()), ellipsis(after[end..].chars().next()));
        let mark = opening.len() + before.len() - start;
        Excerpt {
            name: location.source().name().to_owned(),
            line: location.line(),
            column: location.column(),
            text: [opening, &before[start..], &after[..end], closing, "\n"].concat(),
            marked: mark..mark + location.range().len().min(end),
        }
    }

    pub(super) fn snippet(&self) -> Snippet<'_, Annotation<'_>> {
        let mark = AnnotationKind::Primary.span(self.marked.clone());
        Snippet::source(&self.text).path(&self.name).line_start(self.line).annotation(mark)
    }

    /// The renderer counts columns from where the line was cut. This puts the true column in its message.
    pub(super) fn correct_column(&self, rendered: &str) -> String {
        let place = |column: usize| format!(":{}:{column}\n", self.line);
        rendered.replacen(&place(self.text[..self.marked.start].chars().count() + 1), &place(self.column), 1)
    }
}
