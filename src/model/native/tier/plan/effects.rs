//! What kind of step an action is, as far as machine code cares.

use crate::model::closure::action::{Action, Register};

impl Action {
    /// Whether the interpreter must run it with no machine code waiting. So it is with any action not listed here.
    #[inline]
    pub(in super::super) fn leaves_frames(&self) -> bool {
        use Action::*;
        self.result().is_none()
            && !matches!(self, WriteCaptured { .. } | WriteLocation { .. } | WriteGlobal { .. })
            && !matches!(self, Jump { .. } | Branch { .. } | Loop { .. } | CountCall | CountTurn)
            && !matches!(self, CallKnown { .. } | Call { .. } | Apply { .. } | Force { .. })
            && !matches!(self, Return { .. } | Remember { .. } | RequireFunction { .. } | RefuseFunction { .. })
            && !matches!(self, BeginLoop { .. } | BeginTry { .. } | EndHandling)
    }

    /// Whether it is one for [`Machine::transfer`](crate::model::closure::Machine::transfer).
    #[inline]
    pub(in super::super) fn is_transfer(&self) -> bool {
        use Action::*;
        matches!(self, Break { .. } | Continue | Capture { .. } | Resume { .. } | Underflow)
    }

    /// The register that it computes a value into, unless that is a call's.
    #[inline]
    pub(in super::super) fn result(&self) -> Option<Register> {
        match *self {
            Action::Move { to, .. }
            | Action::ReadCaptured { to, .. }
            | Action::ReadLocation { to, .. }
            | Action::ReadGlobal { to, .. }
            | Action::Primitive { to, .. }
            | Action::Field { to, .. }
            | Action::Choose { to, .. }
            | Action::Allocate { to, .. }
            | Action::Close { to, .. }
            | Action::ForceShared { to, .. } => Some(to),
            Action::Speculate { ref attempt, .. } => attempt.result(),
            _ => None,
        }
    }

    pub(super) fn begins_handling(&self) -> bool {
        matches!(self, Action::BeginLoop { .. } | Action::BeginTry { .. } | Action::BeginChoice { .. })
    }
}
