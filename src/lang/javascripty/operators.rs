//! The operators' spellings and how tightly they bind, for the parser and the printer alike.

/// How tightly an expression holds together, loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Precedence {
    Comma,
    Conditional,
    Or,
    And,
    Equality,
    Inequality,
    Sum,
    Product,
    Prefix,
    Postfix,
}

impl Precedence {
    /// What the right operand must be, since every binary operator groups to the left.
    pub(super) fn tighter(self) -> Precedence {
        match self {
            Precedence::Comma => Precedence::Conditional,
            Precedence::Conditional => Precedence::Or,
            Precedence::Or => Precedence::And,
            Precedence::And => Precedence::Equality,
            Precedence::Equality => Precedence::Inequality,
            Precedence::Inequality => Precedence::Sum,
            Precedence::Sum => Precedence::Product,
            Precedence::Product => Precedence::Prefix,
            Precedence::Prefix | Precedence::Postfix => Precedence::Postfix,
        }
    }

    pub(super) fn of_binary(spelling: &str) -> Option<Precedence> {
        Some(match spelling {
            "||" => Precedence::Or,
            "&&" => Precedence::And,
            "===" | "!==" => Precedence::Equality,
            "<" | "<=" | ">" | ">=" => Precedence::Inequality,
            "+" | "-" => Precedence::Sum,
            "*" | "/" | "%" => Precedence::Product,
            _ => return None,
        })
    }
}

// A binary operator's primitive is named by its spelling. These are the others.
pub(super) const NEGATE: &str = "negate";
pub(super) const NOT: &str = "!";
pub(super) const PRINT: &str = "console.log";

/// The number that `name` means wherever the program has not bound it.
pub(super) fn named_number(name: &str) -> Option<f64> {
    match name {
        "NaN" => Some(f64::NAN),
        "Infinity" => Some(f64::INFINITY),
        _ => None,
    }
}
