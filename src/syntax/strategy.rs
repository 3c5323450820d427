//! The choices of evaluation that a program's text leaves open.

use super::Passing;

/// Declares a public choice with the names that the command line and JSON use for it.
macro_rules! named_choice {
    ($(#[$doc:meta])* $name:ident { $($(#[$variant_doc:meta])* $variant:ident = $text:literal,)+ }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$variant_doc])* $variant,)+
        }

        impl $name {
            /// Every choice. Later releases may add more.
            pub const ALL: &'static [$name] = &[$($name::$variant),+];

            /// The name on the command line and in JSON.
            pub fn name(self) -> &'static str {
                match self {
                    $($name::$variant => $text,)+
                }
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                formatter.pad(self.name())
            }
        }

        impl std::str::FromStr for $name {
            type Err = $crate::syntax::Error;

            fn from_str(text: &str) -> Result<$name, Self::Err> {
                $name::ALL.iter().copied().find(|choice| choice.name() == text).ok_or_else(|| {
                    let message = format!("`{text}` is not one of: {}", [$($text),+].join(", "));
                    $crate::syntax::Error::new($crate::syntax::ErrorKind::Input, message)
                })
            }
        }
    };
}
pub(crate) use named_choice;

named_choice! {
    /// How parameters and local bindings are passed, unless the program marks them `name`.
    Pass {
        /// The argument is evaluated once, before the call.
        Value = "value",
        /// The argument is evaluated at every use.
        Name = "name",
        /// The argument is evaluated at its first use, and remembered.
        Need = "need",
    }
}

named_choice! {
    /// The order in which a strict operator's operands and a call's arguments are evaluated.
    Order {
        /// First to last.
        LeftToRight = "ltr",
        /// Last to first. The callee still comes before its arguments.
        RightToLeft = "rtl",
    }
}

named_choice! {
    /// Whether `&&`, `||`, `and` and `or` stop early.
    Logic {
        /// They stop at the first operand that decides the result.
        Short = "short",
        /// They evaluate every operand, and then choose.
        Strict = "strict",
    }
}

impl Order {
    /// The position of the operand that is evaluated `turn`-th, among `count`.
    #[inline]
    pub(crate) fn position(self, turn: usize, count: usize) -> usize {
        match self {
            Order::LeftToRight => turn,
            Order::RightToLeft => count - 1 - turn,
        }
    }
}

/// A passing mode, an order and a kind of logic. The default is by value, left to right, short-circuit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Strategy {
    pass: Pass,
    order: Order,
    logic: Logic,
}

impl Default for Strategy {
    fn default() -> Strategy {
        Strategy { pass: Pass::Value, order: Order::LeftToRight, logic: Logic::Short }
    }
}

impl From<Pass> for Strategy {
    fn from(pass: Pass) -> Strategy {
        Strategy::default().with_pass(pass)
    }
}

impl Strategy {
    /// This strategy with another passing mode.
    #[must_use]
    pub fn with_pass(self, pass: Pass) -> Strategy {
        Strategy { pass, ..self }
    }

    /// This strategy with another order of evaluation.
    #[must_use]
    pub fn with_order(self, order: Order) -> Strategy {
        Strategy { order, ..self }
    }

    /// This strategy with another kind of logic.
    #[must_use]
    pub fn with_logic(self, logic: Logic) -> Strategy {
        Strategy { logic, ..self }
    }

    /// The passing mode.
    pub fn pass(self) -> Pass {
        self.pass
    }

    /// The order of evaluation.
    pub fn order(self) -> Order {
        self.order
    }

    /// The kind of logic.
    pub fn logic(self) -> Logic {
        self.logic
    }

    /// How a variable declared with `passing` is passed under this strategy.
    #[inline]
    pub(crate) fn resolve(self, passing: Passing) -> Pass {
        match passing {
            Passing::Chosen => self.pass,
            Passing::Strict => Pass::Value,
            Passing::ByName => Pass::Name,
        }
    }
}
