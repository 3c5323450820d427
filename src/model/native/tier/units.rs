//! A program's machine code: which addresses have some, and when more is made.

use rustc_hash::FxHashMap;

use super::backend::Backend;
use super::context::{Context, signature};
use super::emit::{self, FieldRows};
use super::memory::CodeMemory;
use super::plan::{Flow, Graph, Profile, Scene};
use super::run::{no_code_entry, underflow_entry};
use crate::model::closure::action::{Action, Address};
use crate::model::closure::{Code, Machine};
use crate::syntax::index_type;

index_type! {
    /// One compilation of all that can be reached from an address.
    UnitId
}

/// The heat at which an address is compiled: some tenths of a millisecond.
pub(super) const HOT: u32 = 16_000;
/// It must be reached this often too, so that there is some type feedback.
const FEWEST_ARRIVALS: u32 = 12;
/// How many actions may be compiled at once, and how many steps earn one more. Compiling one costs about 1,000.
const FREE_ACTIONS: usize = 600;
const STEPS_PER_ACTION: usize = 4000;
/// A short queue keeps the compiler on what is hot now.
const MOST_UNFINISHED: usize = 6;
/// A unit is compiled again after this many misses, and each later version after twice as many.
const MOST_MISSES: u32 = 48;
/// From this version on, a unit assumes nothing that it can do without; and this one is its last.
const CAUTIOUS_VERSION: u8 = 4;
const LAST_VERSION: u8 = 6;

struct Unit {
    root: Address,
    version: u8,
    misses: u32,
}

pub(super) struct Tier {
    pub(super) context: Context,
    pub(super) flow: Flow,
    pub(super) profile: Profile,
    pub(super) backend: Backend,
    /// Whether code is compiled when it is first reached, and waited for.
    pub(super) is_eager: bool,
    /// Whether the system has refused a thread or executable memory. No code may run after that.
    pub(super) is_refused: bool,
    least_heat: u32,
    earned: usize,
    actions_compiled: usize,
    units: Vec<Unit>,
    newest: FxHashMap<Address, UnitId>,
    memory: CodeMemory,
    field_rows: FieldRows,
}

impl Tier {
    pub(super) fn new(is_eager: bool) -> Tier {
        Tier {
            context: Context::new(std::iter::empty()),
            flow: Flow::default(),
            profile: Profile::default(),
            backend: Backend::new(),
            is_eager,
            is_refused: false,
            least_heat: HOT,
            earned: 0,
            actions_compiled: 0,
            units: Vec::new(),
            newest: FxHashMap::default(),
            memory: CodeMemory::default(),
            field_rows: FieldRows::default(),
        }
    }

    /// Takes in the actions that are new, as after an `eval`. That may replace the context, so no code may be running.
    pub(super) fn cover(&mut self, code: &Code) {
        let (known, length) = (self.flow.len(), code.actions.len());
        if length > self.context.entry_count() {
            let old = (0..known).map(|index| self.context.entry(Address::new(index)) as u64);
            self.context = Context::new(old.chain(std::iter::repeat_n(no_code_entry() as u64, length)));
            self.context.set_entry(Address::UNDERFLOW, underflow_entry() as u64);
        }
        for address in (known..length).map(Address::new) {
            if let Action::Entry { arity, .. } = code.actions[address.index()] {
                self.context.set_entry(address, signature(arity, code.encoded.pass_code_at(address)));
            }
        }
        self.flow.cover(code);
        self.profile.cover(length);
    }

    #[inline]
    pub(super) fn code_at(&self, address: Address) -> Option<usize> {
        Some(self.context.entry(address)).filter(|&entry| entry != no_code_entry())
    }

    /// Notes that control has come to `address`, which has no code, and compiles it if that makes it hot.
    #[inline]
    pub(super) fn warm(&mut self, machine: &Machine, address: Address, heat: u32) {
        let total =
            self.profile.warm(address, if self.is_eager { heat } else { heat.min(self.least_heat / FEWEST_ARRIVALS) });
        if total >= self.least_heat && self.backend.unfinished < MOST_UNFINISHED && !self.newest.contains_key(&address)
        {
            self.compile(machine, address, 0);
        }
    }

    /// Asks for more heat, the more has been compiled for what the run has earned.
    pub(super) fn earn(&mut self, steps: usize) {
        self.earned += steps;
        let allowed = FREE_ACTIONS + self.earned / STEPS_PER_ACTION;
        self.least_heat = HOT << (2 * self.actions_compiled / allowed).min(6);
    }

    /// Notes that an assumption of `unit` has failed, and compiles it again if that keeps happening.
    pub(super) fn note_miss(&mut self, machine: &Machine, unit: UnitId) {
        self.units[unit.index()].misses = self.units[unit.index()].misses.saturating_add(1);
        let Unit { root, version, misses } = self.units[unit.index()];
        let is_due = misses >= if self.is_eager { 2 } else { self.least_heat / HOT * (MOST_MISSES << version) };
        if is_due && version < LAST_VERSION && self.newest[&root] == unit {
            self.compile(machine, root, version + 1);
        }
    }

    #[inline(never)]
    fn compile(&mut self, machine: &Machine, root: Address, version: u8) {
        let unit = UnitId::new(self.units.len());
        self.units.push(Unit { root, version, misses: 0 });
        self.newest.insert(root, unit);
        self.profile.next_unit = UnitId::new(self.units.len());
        if self.memory.is_full() {
            return;
        }
        let scene = Scene {
            code: machine.code,
            core: machine.runtime.core,
            profile: &self.profile,
            context: &self.context,
            is_eager: self.is_eager,
            is_cautious: version >= CAUTIOUS_VERSION,
        };
        let graph = Graph::new(&scene, &mut self.flow, root);
        self.actions_compiled += graph.places.len();
        let function = emit::unit(&scene, &self.flow, &graph, &mut self.field_rows, unit);
        self.is_refused |= self.backend.submit(unit, function).is_none();
        if self.is_eager {
            self.install_finished();
        }
    }

    /// Says whether there was any new code.
    pub(super) fn install_finished(&mut self) -> bool {
        let mut has_new_code = false;
        while let Some((unit, code)) = self.backend.next_finished(self.is_eager) {
            debug_assert!(code.is_some(), "Cranelift compiles every unit");
            match code.map(|code| self.memory.add(&code)) {
                Some(Ok(entry)) => self.context.set_entry(self.units[unit.index()].root, entry as u64),
                Some(Err(_)) => self.is_refused = true,
                None => {}
            }
            has_new_code = true;
        }
        has_new_code
    }
}
