//! What people type that is not JavaScripty: each error names the construct and says what to write.

use super::read::Token;
use crate::syntax::{Error, Span};

const RECURSE: &str = "write a recursive function: function loop(i) { return i < 10 ? loop(i + 1) : i }";
const DECLARE: &str = "declare a new value with `const x = ...`, or pass it to a recursive call";
const USE_OBJECTS: &str = "write a function that returns an object: const point = (x, y) => ({ x: x, y: y })";

pub(super) fn missing(construct: &str, instead: &str, span: Span) -> Error {
    Error::syntax(format!("JavaScripty has no {construct}"), span).with_help(instead)
}

/// For a character that starts no token.
pub(super) fn character(character: char, span: Span) -> Error {
    let lookalike = |what, help| Error::syntax(format!("`{character}` is {what}"), span).with_help(help);
    let code = format!("U+{:04X}", u32::from(character));
    match character {
        '`' => missing("template strings", "join strings with `+`: 'total: ' + n", span),
        '‘' | '’' | '“' | '”' | '„' | '‚' => {
            lookalike("a curly quote, as word processors write them", "write a straight quote, ' or \"")
        }
        '−' => lookalike("a Unicode minus sign", "write the keyboard's `-`"),
        '\u{2010}'..='\u{2015}' => lookalike("a Unicode dash, not a minus", "write the keyboard's `-`"),
        '×' | '∗' => lookalike("a Unicode multiplication sign", "write `*`"),
        '÷' => lookalike("a Unicode division sign", "write `/`"),
        '≤' | '≥' | '≠' => lookalike("a Unicode comparison sign", "write `<=`, `>=` or `!==`"),
        '⇒' | '→' => lookalike("a Unicode arrow", "write `=>`"),
        '#' => missing("`#`", "a comment starts with `//`", span),
        '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2060}'..='\u{2069}' => {
            Error::syntax(format!("there is an invisible character here, {code}"), span).with_help("delete it")
        }
        '\u{1B}' => Error::syntax("there is a terminal's colour code here", span).with_help("save the plain text"),
        _ if character.is_control() => Error::syntax(format!("unexpected control character {code}"), span),
        _ => Error::syntax(format!("unexpected character `{character}` ({code})"), span),
    }
}

/// For punctuation that JavaScript has, met where JavaScripty has no use for it.
pub(super) fn punctuation(spelling: &str, span: Span) -> Option<Error> {
    let (construct, instead) = match spelling {
        "=" => ("assignment", DECLARE),
        "+=" | "-=" | "*=" | "/=" | "%=" | "&=" | "|=" | "^=" => ("compound assignment", DECLARE),
        "++" => ("increment", "write `x + 1`, and give the result a name with `const`"),
        "--" => ("decrement", "write `x - 1`, and give the result a name with `const`"),
        "==" => ("loose equality", "write `===`"),
        "!=" => ("loose inequality", "write `!==`"),
        "**" => ("power operator", "multiply, or write a recursive function"),
        "&" | "|" => ("bitwise operators", "for logic, write `&&` or `||`"),
        "^" | "~" | "<<" | ">>" => ("bitwise operators", "use `*`, `/` and `%`"),
        "??" => ("default operator", "write `a === undefined ? b : a`"),
        "?." => ("optional chaining", "write `o === undefined ? undefined : o.field`"),
        "..." => ("spread or rest syntax", "write out each field or argument"),
        "[" | "]" => {
            ("arrays or indexing", "build a list from objects, { head: 1, tail: undefined }, and read `xs.head`")
        }
        "+" => ("unary plus", "to convert to a number, write `x * 1`"),
        "/" => ("regular expressions", "compare strings with `===` or `<`; to divide, put an operand before `/`"),
        _ => return None,
    };
    Some(missing(&format!("{construct} (`{spelling}`)"), instead, span))
}

/// A word of JavaScript, used as JavaScript uses it. It is an ordinary name in a program that declares it.
#[derive(Clone, Copy)]
pub(super) struct ForeignWord {
    construct: &'static str,
    instead: &'static str,
}

impl ForeignWord {
    pub(super) fn recognise(word: &str, next: Token) -> Option<ForeignWord> {
        let (construct, instead) = match (word, next) {
            ("let" | "var", Token::Name | Token::OpenBrace | Token::Refused) => ("mutable variables", "write `const`"),
            ("for" | "while", Token::OpenParen) | ("do", Token::OpenBrace) => ("loops", RECURSE),
            ("break" | "continue", _) => ("loops to leave", "use `return` in a recursive function"),
            ("switch", Token::OpenParen) => ("switch statement", "write `if (...) ... else if (...) ...`"),
            ("class", Token::Name | Token::OpenBrace) | ("new", Token::Name) => ("classes", USE_OBJECTS),
            ("this", _) => ("methods", "pass the object as an argument"),
            ("null", _) => ("null value", "write `undefined`"),
            ("typeof", _) | ("instanceof", Token::Name) => {
                ("type tests", "give objects a field to test: { kind: 'leaf' }")
            }
            ("try", Token::OpenBrace) | ("throw", _) => {
                ("exceptions", "return an object that says what happened: { ok: false }")
            }
            ("delete", Token::Name) => ("changes to objects", "build a new object without the field"),
            ("in", Token::Name | Token::OpenBrace) => ("test for a field", "write `o.field !== undefined`"),
            ("void", Token::Number | Token::OpenParen) => ("void operator", "write `undefined`"),
            ("async", Token::Function) | ("await" | "yield", Token::Name) => {
                ("asynchronous functions or generators", "write an ordinary function")
            }
            ("import" | "export", _) | ("require", Token::OpenParen) => ("modules", "put the program in one file"),
            ("interface" | "enum", Token::Name) => ("named types", "write the type out where it is used"),
            ("arguments", _) => ("argument list", "name each parameter"),
            ("console" | "jsy", Token::Dot) => {
                ("such use of the console", "call `console.log(...)`; to pass it around, write `x => console.log(x)`")
            }
            ("Math", Token::Dot) => ("maths library", "write the function yourself: const trunc = x => x - x % 1"),
            ("JSON" | "Object" | "Array" | "Number" | "String" | "Date" | "process", Token::Dot) => {
                ("standard library", "convert with `'' + x` or `x * 1`, and print with `console.log`")
            }
            _ => return None,
        };
        Some(ForeignWord { construct, instead })
    }

    pub(super) fn error(self, word: &str, span: Span) -> Error {
        missing(&format!("{} (`{word}`)", self.construct), self.instead, span)
    }
}
