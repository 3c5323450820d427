//! The built-in procedures that are written in Scheme. A program gets only the definitions that it reaches.
//!
//! A definition starts a line, and the next one that does ends it. A name that starts with `%` is a helper.
//! A variable here is never named like a definition here, which under dynamic scope it would hide.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

const FILES: [&str; 5] = [
    include_str!("control.scm"),
    include_str!("lists.scm"),
    include_str!("mapping.scm"),
    include_str!("sequences.scm"),
    include_str!("streams.scm"),
];

/// Second names of primitives and of definitions.
const ALIASES: &[(&str, &str)] = &[
    ("exact->inexact", "inexact"),
    ("inexact->exact", "exact"),
    ("inc", "1+"),
    ("add1", "1+"),
    ("dec", "1-"),
    ("sub1", "1-"),
    ("-1+", "1-"),
    ("sqr", "square"),
    ("logand", "bitwise-and"),
    ("logior", "bitwise-ior"),
    ("logxor", "bitwise-xor"),
    ("ash", "arithmetic-shift"),
    ("list*", "cons*"),
    ("take", "list-head"),
    ("drop", "list-tail"),
    ("reverse!", "reverse"),
    ("delete!", "delete"),
    ("foldl", "fold"),
    ("foldr", "fold-right"),
    ("andmap", "every"),
    ("ormap", "any"),
    ("build-list", "list-tabulate"),
    ("subvector", "vector-copy"),
    ("null", "nil"),
    ("empty", "nil"),
    ("the-empty-stream", "nil"),
    ("stream-nil", "nil"),
    ("empty-stream", "nil"),
    ("empty?", "null?"),
    ("stream-null?", "null?"),
    ("empty-stream?", "null?"),
    ("stream-empty?", "null?"),
    ("stream-first", "stream-car"),
    ("stream-rest", "stream-cdr"),
    ("box", "cell"),
    ("unbox", "cell-ref"),
    ("set-box!", "cell-set!"),
    ("print", "display"),
    ("pp", "write-line"),
    ("force-output", "flush-output"),
    ("flush-output-port", "flush-output"),
    ("current-jiffy", "runtime"),
];

static DEFINITIONS: LazyLock<FxHashMap<&str, &str>> = LazyLock::new(|| definitions().collect());

/// Each definition's name and text.
fn definitions() -> impl Iterator<Item = (&'static str, &'static str)> {
    FILES.into_iter().flat_map(|file| {
        let starts = move || file.match_indices('\n').map(|(end, _)| end + 1).filter(|&at| file[at..].starts_with('('));
        starts().zip(starts().skip(1).chain([file.len()])).filter_map(|(start, end)| {
            let text = &file[start..end];
            Some((text.strip_prefix("(define ")?.trim_start_matches('(').split([' ', ')', '\n']).next()?, text))
        })
    })
}

pub(super) fn names() -> impl Iterator<Item = &'static str> {
    definitions().map(|(name, _)| name).chain(ALIASES.iter().map(|&(alias, _)| alias))
}

/// The name that a primitive or a definition has first.
pub(super) fn first_name(name: &str) -> &str {
    ALIASES.iter().find(|(alias, _)| *alias == name).map_or(name, |(_, first)| first)
}

/// The name and the text of a definition.
pub(super) fn find(name: &str) -> Option<(&'static str, &'static str)> {
    DEFINITIONS.get_key_value(name).map(|(&name, &text)| (name, text))
}
