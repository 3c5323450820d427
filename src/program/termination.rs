//! What a PostFix program's text says about whether it ends.

use super::{Body, Program};
use crate::syntax::postfix::Operation;

/// A PostFix program's energy, and whether the program must end.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Termination {
    energy: u64,
    must_end: bool,
    reason: &'static str,
}

impl Termination {
    /// The energy of the program's commands. Each argument adds 1 to that of the first configuration.
    pub fn energy(&self) -> u64 {
        self.energy
    }

    /// Whether the program ends, with a value or stuck, on all arguments. If not, it may or may not end.
    pub fn must_end(&self) -> bool {
        self.must_end
    }

    /// Why, in a clause. Its wording may change between releases.
    pub fn reason(&self) -> &str {
        self.reason
    }
}

impl Program {
    /// The energy of a PostFix program, and whether it must end. Other languages give nothing.
    ///
    /// ```
    /// let program = bindery::Program::parse("(postfix 0 7 (2 mul) exec)", bindery::Language::PostFix)?;
    /// let termination = program.termination().unwrap();
    /// assert_eq!((termination.energy(), termination.must_end()), (9, true));
    /// # Ok::<(), bindery::Error>(())
    /// ```
    pub fn termination(&self) -> Option<Termination> {
        let Body::PostFix(commands) = self.body() else { return None };
        let repacks = commands.uses(Operation::Pack) || commands.uses(Operation::Unpack);
        let (must_end, reason) = match commands.uses(Operation::Dup) {
            false if !repacks => (true, "every step lowers the energy"),
            false => (true, "without `dup` no command runs twice, though `pack` can raise the energy"),
            true if !commands.uses(Operation::Exec) => (true, "without `exec` each command runs once at most"),
            true => (false, "`dup` can raise the energy, by copying a sequence for `exec` to run again"),
        };
        Some(Termination { energy: commands.census().energy(0), must_end, reason })
    }
}
