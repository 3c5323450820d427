//! One input at the prompt, and the names that it may define and use.
//!
//! The names are read off its words, with no parser. That can only find too many, which costs a needless replay.

use bindery::{Language, Pass};

/// Words that make or change state in Scheme, besides those that end in `!`.
const STATEFUL_WORDS: &[&str] = &["delay", "cons-stream", "stream-cons", "random"];

/// By need, an argument that prints does so only once, so printing is state too.
const PRINTING_WORDS: &[&str] = &["log", "print", "display", "write", "newline", "write-string", "write-char"];

pub struct Entry {
    /// What messages call it, such as `<input 3>`.
    pub name: String,
    pub text: String,
    pub language: Language,
    pub defines: Vec<String>,
    pub mentions: Vec<String>,
}

impl Entry {
    pub fn new(name: String, text: &str, language: Language) -> Entry {
        let is_scheme = matches!(language, Language::Scheme | Language::L3);
        let is_separator = |character: char| match character {
            _ if is_scheme => character.is_whitespace() || "()[]\"'`,@;".contains(character),
            _ => !character.is_alphanumeric() && !"_$".contains(character),
        };
        let mentions: Vec<String> =
            text.split(is_separator).filter(|word| !word.is_empty()).map(String::from).collect();
        let after = |keywords: &[&str]| {
            mentions
                .windows(2)
                .filter(|pair| keywords.contains(&pair[0].as_str()))
                .map(|pair| pair[1].clone())
                .collect()
        };
        let defines = match language {
            Language::Scheme | Language::L3 => after(&["define"]),
            Language::Lambda if is_open_let(&mentions) => mentions.clone(),
            Language::Lambda | Language::PostFix => Vec::new(),
            _ => after(&["const", "name", "function"]),
        };
        Entry { name, text: text.trim_end().to_owned(), language, defines, mentions }
    }

    pub fn is_stateful(&self, pass: Pass) -> bool {
        self.mentions.iter().map(String::as_str).any(|word| {
            word.ends_with('!')
                || STATEFUL_WORDS.contains(&word)
                || (pass == Pass::Need && PRINTING_WORDS.contains(&word))
        })
    }

    /// Whether it is a lambda calculus `let` whose body will be each later input.
    pub fn awaits_body(&self) -> bool {
        self.language == Language::Lambda && !self.defines.is_empty()
    }

    /// What must follow it for the next input to start afresh.
    pub fn terminator(&self) -> &'static str {
        match family(self.language) {
            Language::Lambda => "\nin\n",
            Language::JavaScripty if self.text.contains("//") => "\n;\n",
            Language::JavaScripty => ";\n",
            _ => "\n",
        }
    }
}

/// Languages with one syntax share their definitions.
pub fn family(language: Language) -> Language {
    if matches!(language, Language::Jakarta | Language::Typed) { Language::JavaScripty } else { language }
}

fn is_open_let(words: &[String]) -> bool {
    let count = |keyword: &str| words.iter().filter(|word| *word == keyword).count();
    count("let") > count("in")
}
