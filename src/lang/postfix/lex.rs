//! The words of PostFix.

use logos::Logos;

use crate::syntax::postfix::Word;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"\s+")]
#[logos(skip(r";[^\n]*", allow_greedy = true))]
#[logos(skip r"\{[^}]*\}")]
pub(super) enum Lexeme {
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    /// An integer or a name, or a mistake for one.
    #[regex(r"[0-9A-Za-z_.+*/%<>=-]+")]
    Atom,
}

/// The integer that `text` spells in decimal, if it does.
pub(super) fn integer(text: &str) -> Option<Word> {
    let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
    let is_integer = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    is_integer.then(|| text.parse().map_or_else(|_| Word::Large(text.into()), Word::Small))
}
