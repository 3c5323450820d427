//! Where functions start, where control goes within one, and which registers are live.

use std::ops::Range;

use smallvec::{SmallVec, smallvec};

use crate::model::closure::Code;
use crate::model::closure::action::{Action, Address, Condition, Operand, Register};

/// A set of registers. Those that it has no bit for count as live.
pub(in super::super) type Registers = u128;

/// Each sweep carries liveness round one more level of loops.
const MOST_SWEEPS: usize = 12;
const NO_START: u32 = u32::MAX;

#[derive(Default)]
pub(in super::super) struct Flow {
    /// For the first action of a function, how many registers its caller fills.
    inputs: Vec<u32>,
    /// The registers that may be read before they are written. The link is one of them, unless the address has not
    /// been analysed.
    live: Vec<Registers>,
}

impl Flow {
    pub(in super::super) fn len(&self) -> usize {
        self.inputs.len()
    }

    pub(in super::super) fn cover(&mut self, code: &Code) {
        let known = self.len();
        let is_entry = |index: usize| matches!(code.actions[index.saturating_sub(1)], Action::Entry { .. });
        // A thunk that stands within another body takes just itself.
        self.inputs.extend((known..code.actions.len()).map(|index| if is_entry(index) { 1 } else { NO_START }));
        for body in code.bodies.iter().rev().take_while(|body| body.start.index() >= known) {
            self.inputs[body.start.index()] = body.inputs as u32;
        }
        self.live.resize(code.actions.len(), 0);
    }

    /// How many registers a call fills, if a function starts at `address`.
    #[inline]
    pub(in super::super) fn inputs(&self, address: Address) -> Option<usize> {
        Some(self.inputs[address.index()]).filter(|&inputs| inputs != NO_START).map(|inputs| inputs as usize)
    }

    #[inline]
    pub(in super::super) fn is_live(&self, code: &Code, address: Address, register: usize) -> bool {
        let live = self.live[address.index()];
        if live == 0 || register >= Registers::BITS as usize {
            return register <= code.sites[address.index()].first_free.index();
        }
        live >> register & 1 == 1
    }

    /// Those of the first `count` registers that are known not to be needed from `address` on.
    #[inline]
    pub(in super::super) fn dead(&self, address: Address, count: usize) -> Registers {
        let live = self.live[address.index()];
        if live == 0 { 0 } else { !live & below(count) }
    }

    /// Works out what is live in the body that holds `address`.
    pub(super) fn analyse(&mut self, code: &Code, address: Address) {
        if self.live[address.index()] != 0 {
            return;
        }
        let body = body_around(code, address);
        let in_use = |index: usize| below(code.sites[index].first_free.index() + 1);
        // A handler can be reached from any action, and so can the registers that it reads.
        let mut sweeps =
            if code.actions[body.clone()].iter().any(Action::begins_handling) { 0..0 } else { 0..MOST_SWEEPS };
        let is_settled = sweeps.any(|_| {
            let mut is_same = true;
            for index in body.clone().rev() {
                let live = self.live_before(code, Address::new(index)).map_or(in_use(index), |live| live | 1);
                is_same &= std::mem::replace(&mut self.live[index], live) == live;
            }
            is_same
        });
        if !is_settled {
            body.for_each(|index| self.live[index] = in_use(index));
        }
    }

    /// It is `None` for an action that may read any register.
    fn live_before(&self, code: &Code, address: Address) -> Option<Registers> {
        let at = |address: Address| self.live.get(address.index()).copied().unwrap_or(0);
        let (action, after) = (&code.actions[address.index()], at(address.next()));
        let call = |base: Option<Register>, count: usize| {
            let frame = base.map_or(0, Register::index);
            (after & below(frame)) | (below(frame + 1 + count) & !below(frame + 1))
        };
        Some(match *action {
            Action::Speculate { ref attempt, otherwise } => through(attempt, after)? | at(otherwise),
            Action::Jump { target } => at(target),
            Action::Loop { target } => self.inputs(target).map_or_else(|| at(target), |inputs| below(1 + inputs)),
            Action::Branch { ref condition, target, .. } => {
                let read = match *condition {
                    Condition::Primitive { ref operands, .. } => all(operands),
                    Condition::IsTrue(register)
                    | Condition::TakesAll { callee: register, .. }
                    | Condition::TakesArgument { callee: register, .. } => only(register),
                };
                read | after | at(target)
            }
            Action::CallKnown { base, target } => call(Some(base), self.inputs(target)?),
            Action::Call { callee, base, argument_count } => call(base, argument_count as usize) | only(callee),
            Action::Apply { callee, list, base } => call(base, 0) | only(callee) | only(list),
            Action::Force { from, base } => call(base, 0) | only(from),
            Action::Capture { base } => call(Some(base), 0),
            Action::Resume { continuation, from } => only(continuation) | all(&[from]),
            Action::Return { from } => all(&[from]),
            Action::Remember { thunk, result } => only(thunk) | only(result),
            Action::Entry { .. } => 0,
            _ => through(action, after)?,
        })
    }
}

/// What is live before an action that goes on to the next one.
fn through(action: &Action, after: Registers) -> Option<Registers> {
    let (written, read) = match *action {
        Action::Move { to, from } | Action::ReadLocation { to, location: from, .. } => (only(to), all(&[from])),
        Action::ReadCaptured { to, closure: from, .. }
        | Action::Field { to, record: from, .. }
        | Action::ForceShared { to, from, .. } => (only(to), only(from)),
        Action::ReadGlobal { to, .. } => (only(to), 0),
        Action::Primitive { to, ref operands, .. }
        | Action::Choose { to, ref operands, .. }
        | Action::Allocate { to, fields: ref operands, .. }
        | Action::Close { to, captured: ref operands, .. } => (only(to), all(operands)),
        Action::WriteCaptured { closure, from, .. } => (0, only(closure) | only(from)),
        Action::WriteLocation { location, from } => (0, all(&[location]) | only(from)),
        Action::WriteGlobal { from, .. }
        | Action::RequireFunction { callee: from }
        | Action::RefuseFunction { operand: from, .. } => (0, only(from)),
        Action::CountCall | Action::CountTurn => (0, 0),
        _ => return None,
    };
    Some(after & !written | read)
}

/// Where control goes from the action at `address`, within its frame and without the interpreter's help.
pub(super) fn successors(action: &Action, address: Address) -> SmallVec<[Address; 2]> {
    match *action {
        Action::Jump { target } | Action::Loop { target } => smallvec![target],
        Action::Branch { target, .. } | Action::Speculate { otherwise: target, .. } => {
            smallvec![target, address.next()]
        }
        Action::Call { base: None, .. } | Action::Apply { base: None, .. } | Action::Force { base: None, .. } => {
            smallvec![]
        }
        Action::Return { .. } | Action::Remember { .. } => smallvec![],
        Action::Capture { .. } => smallvec![address.next()],
        _ if action.leaves_frames() => smallvec![],
        _ => smallvec![address.next()],
    }
}

/// The indices of the actions of the body that holds `address`.
pub(super) fn body_around(code: &Code, address: Address) -> Range<usize> {
    let next = code.bodies.partition_point(|body| body.start <= address);
    let start = next.checked_sub(1).map_or(Address::START, |body| code.bodies[body].start);
    start.index()..code.bodies.get(next).map_or(code.actions.len(), |body| body.start.index())
}

#[inline]
fn below(count: usize) -> Registers {
    !Registers::MAX.unbounded_shl(count as u32)
}

fn only(register: Register) -> Registers {
    Registers::unbounded_shl(1, register.0)
}

fn all(operands: &[Operand]) -> Registers {
    operands.iter().filter_map(|operand| operand.register()).fold(0, |set, register| set | only(register))
}
