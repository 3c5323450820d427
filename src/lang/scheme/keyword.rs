//! The special forms, and how each is written.

use crate::syntax::{Error, Span};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Keyword {
    Define,
    Lambda,
    If,
    Cond,
    Case,
    When,
    Unless,
    And,
    Or,
    Let,
    LetStar,
    Letrec,
    LetValues,
    LetStarValues,
    Receive,
    DefineValues,
    DefineRecordType,
    CaseLambda,
    Do,
    Begin,
    Set,
    Quote,
    Quasiquote,
    Unquote,
    UnquoteSplicing,
    Delay,
    DelayForce,
    ConsStream,
    While,
    Break,
    Continue,
    NdAnd,
    NdOr,
}

/// Each keyword's name, and what follows the name.
const FORMS: &[(&str, Keyword, &str)] = &[
    ("define", Keyword::Define, " name value)` or `(define (name parameter ...) body ..."),
    ("lambda", Keyword::Lambda, " (parameter ...) body ..."),
    ("λ", Keyword::Lambda, " (parameter ...) body ..."),
    ("if", Keyword::If, " test then otherwise"),
    ("cond", Keyword::Cond, " (test result ...) ... (else result ...)"),
    ("case", Keyword::Case, " key ((datum ...) result ...) ... (else result ...)"),
    ("when", Keyword::When, " test body ..."),
    ("unless", Keyword::Unless, " test body ..."),
    ("and", Keyword::And, " operand ..."),
    ("or", Keyword::Or, " operand ..."),
    ("let", Keyword::Let, " ((name value) ...) body ..."),
    ("let*", Keyword::LetStar, " ((name value) ...) body ..."),
    ("letrec", Keyword::Letrec, " ((name value) ...) body ..."),
    ("letrec*", Keyword::Letrec, " ((name value) ...) body ..."),
    ("let-values", Keyword::LetValues, " (((name ...) producer) ...) body ..."),
    ("let*-values", Keyword::LetStarValues, " (((name ...) producer) ...) body ..."),
    ("receive", Keyword::Receive, " (name ...) producer body ..."),
    ("define-values", Keyword::DefineValues, " (name ...) producer"),
    ("define-record-type", Keyword::DefineRecordType, " name (maker field ...) predicate (field getter setter) ..."),
    ("case-lambda", Keyword::CaseLambda, " ((parameter ...) body ...) ..."),
    ("do", Keyword::Do, " ((name first next) ...) (test result ...) body ..."),
    ("begin", Keyword::Begin, " expression ..."),
    ("set!", Keyword::Set, " name value"),
    ("quote", Keyword::Quote, " datum"),
    ("quasiquote", Keyword::Quasiquote, " template"),
    ("unquote", Keyword::Unquote, " expression"),
    ("unquote-splicing", Keyword::UnquoteSplicing, " expression"),
    ("delay", Keyword::Delay, " expression"),
    ("delay-force", Keyword::DelayForce, " promise"),
    ("cons-stream", Keyword::ConsStream, " first rest"),
    ("stream-cons", Keyword::ConsStream, " first rest"),
    ("while", Keyword::While, " test body final"),
    ("break", Keyword::Break, " value"),
    ("continue", Keyword::Continue, ""),
    ("nd-and", Keyword::NdAnd, " first second"),
    ("nd-or", Keyword::NdOr, " first second"),
];

pub(super) fn names() -> impl Iterator<Item = &'static str> {
    FORMS.iter().map(|&(name, ..)| name)
}

impl Keyword {
    pub(super) fn find(name: &str) -> Option<Keyword> {
        FORMS.iter().find(|(known, ..)| *known == name).map(|&(_, keyword, _)| keyword)
    }

    /// To a Scheme programmer these are ordinary names, which are keywords only at the head of a list.
    pub(super) fn is_ordinary_name(self) -> bool {
        use Keyword::{Break, Continue, NdAnd, NdOr, Receive, While};
        matches!(self, While | Break | Continue | NdAnd | NdOr | Receive)
    }

    /// The error for a form whose part at `span` has the wrong shape.
    pub(super) fn malformed(self, span: Span) -> Error {
        let (name, _, usage) = FORMS.iter().find(|(_, keyword, _)| *keyword == self).expect("a keyword has a form");
        Error::syntax(format!("`{name}` is written `({name}{usage})`"), span)
    }
}
