//! PostFix programs as they were parsed, and the rule for their energy.

use super::Span;

macro_rules! operations {
    ($($variant:ident = $name:literal),+) => {
        /// A command that is neither an integer nor a sequence.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Operation {
            $($variant),+
        }

        impl Operation {
            pub(crate) const ALL: &[Operation] = &[$(Operation::$variant),+];

            pub(crate) fn name(self) -> &'static str {
                match self {
                    $(Operation::$variant => $name),+
                }
            }
        }
    };
}

operations! {
    Add = "add", Sub = "sub", Mul = "mul", Div = "div", Rem = "rem", Lt = "lt", Gt = "gt", Eq = "eq",
    Pop = "pop", Swap = "swap", Sel = "sel", Nget = "nget", Exec = "exec",
    Dup = "dup", Pack = "pack", Unpack = "unpack"
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Word {
    Small(i64),
    /// An integer that needs more than 64 bits. Converting its digits takes more than linear time, so the run does it.
    Large(Box<str>),
    Operation(Operation),
    Open,
    Close,
}

/// The `(postfix N` that opens a program.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Header {
    pub(crate) arguments: u64,
    pub(crate) span: Span,
}

/// A program's commands, as a flat list whose parentheses balance.
#[derive(Debug)]
pub(crate) struct Commands {
    pub(crate) header: Option<Header>,
    pub(crate) words: Vec<(Word, Span)>,
}

impl Commands {
    pub(crate) fn uses(&self, operation: Operation) -> bool {
        self.words.iter().any(|(word, _)| *word == Word::Operation(operation))
    }

    pub(crate) fn census(&self) -> Census {
        let sequences = self.words.iter().filter(|(word, _)| *word == Word::Open).count() as u64;
        Census { plain: self.words.len() as u64 - 2 * sequences, sequences }
    }
}

/// What a configuration holds at any depth, in its commands and on its stack.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Census {
    pub(crate) plain: u64,
    pub(crate) sequences: u64,
}

impl Census {
    /// A plain command has 1. A list adds 1 for each of its members, and the stack adds nothing for its own.
    pub(crate) fn energy(self, stack_height: usize) -> u64 {
        let list_members = self.plain + self.sequences - stack_height as u64;
        self.plain + list_members
    }
}
