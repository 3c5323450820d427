//! Removes the invisible characters that come with text pasted from a PDF or a web page. Strings keep theirs.

use super::Language;
use super::quoting::verbatim_length;
use crate::syntax::Source;

/// Soft hyphens, zero-width spaces and joiners, direction marks and stray byte-order marks.
pub(super) fn is_zero_width(character: char) -> bool {
    matches!(character, '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2060}' | '\u{FEFF}')
}

/// What stands for `character` outside a string, if it is not to stay.
fn replacement(character: char) -> Option<&'static str> {
    match character {
        '\u{85}' | '\u{2028}' | '\u{2029}' => Some("\n"),
        _ if is_zero_width(character) => Some(""),
        _ if character.is_whitespace() && !character.is_ascii() => Some(" "),
        _ => None,
    }
}

pub(crate) fn clean(source: Source, language: Language) -> Source {
    let mut rest = source.text();
    if rest.is_ascii() || rest.chars().all(|character| replacement(character).is_none()) {
        return source;
    }
    let mut cleaned = String::with_capacity(rest.len());
    while let Some(first) = rest.chars().next() {
        let verbatim = verbatim_length(rest, language);
        let (piece, after) = rest.split_at(verbatim.unwrap_or(first.len_utf8()));
        cleaned.push_str(replacement(first).unwrap_or(piece));
        rest = after;
    }
    source.with_text(&cleaned)
}
