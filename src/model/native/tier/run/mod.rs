//! Runs a program on three engines: machine code where there is some, the interpreter in between, where it gathers type
//! feedback, and the hot loop while too little is compiled for that to pay.

mod alarm;
mod bridge;
mod control;
mod helpers;
mod pace;
mod scrub;
mod session;

use std::any::Any;

use self::alarm::Alarm;
pub(super) use self::alarm::needs_alarm;
pub(super) use self::bridge::{helper_entry, leave_entry, no_code_entry, preserving_entry, underflow_entry};
use self::pace::Pace;
use self::session::Activation;
use super::context::MOST_ACTIONS;
use super::units::Tier;
use crate::model::closure::action::Address;
use crate::model::closure::{Machine, interpret_to_end};
use crate::syntax::{Error, Result};

/// In bytes of the processor's stack: what machine code may fill, and what is left below that for the runtime.
const MOST_STACK: usize = 1 << 20;
const RESERVED_STACK: usize = if cfg!(debug_assertions) { 512 << 10 } else { 256 << 10 };

/// One run's use of a tier.
struct Session<'s, 'm, 'r> {
    machine: &'s mut Machine<'m, 'r>,
    tier: &'s mut Tier,
    activation: Activation,
    stack_limit: usize,
    pace: Pace,
    /// The size of the old generation at which dead registers are next cleared.
    next_scrub: usize,
    /// Why the machine code that is running must be left.
    detour: Option<Detour>,
    /// What a helper failed with, until its caller has exited.
    failure: Option<Error>,
}

/// How control came to an address.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Arrival {
    /// From the action before, or from an exit. Machine code is not entered there.
    InLine,
    /// By a call or a loop's turn.
    Call,
    Return,
}

/// A reason to drop frames of the processor's stack. The closure machine's stack has all that they had.
enum Detour {
    /// Only those since the code was last entered.
    Continue(Address, Arrival),
    Unwind(Address, Arrival),
    Fail(Error, Address),
    Panic(Box<dyn Any + Send>),
}

type Detoured<T> = std::result::Result<T, Detour>;

pub(super) fn to_end(machine: &mut Machine, tier: &mut Tier, address: Address) -> Result<()> {
    let room = stacker::remaining_stack().and_then(|bytes| bytes.checked_sub(RESERVED_STACK));
    let room = room.filter(|&room| room >= RESERVED_STACK / 2 && machine.code.actions.len() <= MOST_ACTIONS);
    let Some(room) = room else { return interpret_to_end(machine, address) };
    tier.cover(machine.code);
    let alarm = Alarm::for_run(machine, &tier.context);
    let mut session = Session {
        machine,
        tier,
        activation: Activation::default(),
        stack_limit: stack_pointer() - room.min(MOST_STACK),
        pace: Pace::new(),
        next_scrub: 0,
        detour: None,
        failure: None,
    };
    let reached = alarm.watch(|| session.run(address)).unwrap_or(Ok(address));
    tier.backend.rest();
    interpret_to_end(machine, reached?)
}

impl Session<'_, '_, '_> {
    /// Runs until the program halts or the system refuses something, and gives the address that is next.
    fn run(&mut self, mut address: Address) -> Result<Address> {
        let mut arrival = Arrival::Call;
        loop {
            if address == Address::HALT || self.tier.is_refused {
                return Ok(address);
            }
            if self.pace.take_slice() {
                self.scrub_if_due(address);
                (address, arrival) = (self.machine.run_slice(address)?, Arrival::Call);
                continue;
            }
            (address, arrival) = match self.follow(address, arrival, 0) {
                Ok(address) => (address, Arrival::Return),
                Err(Detour::Continue(address, arrival) | Detour::Unwind(address, arrival)) => (address, arrival),
                Err(Detour::Fail(error, address)) => (self.machine.recover(error, address)?, Arrival::Return),
                Err(Detour::Panic(payload)) => std::panic::resume_unwind(payload),
            };
        }
    }
}

#[inline(always)]
fn stack_pointer() -> usize {
    let local = 0_u8;
    std::ptr::from_ref(std::hint::black_box(&local)).addr()
}
