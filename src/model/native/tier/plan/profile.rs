//! Type feedback: what the interpreter has seen at each address, in samples and after exits.

use rustc_hash::FxHashMap;

use super::Known;
use crate::model::closure::Machine;
use crate::model::closure::action::{Action, Address, Condition, Operand, Register};
use crate::model::native::tier::units::UnitId;
use crate::runtime::{Tag, Value};

/// An action that misses this often, in code that knew all its types, is unruly.
const MOST_MISSES: u8 = 2;
const MOST_WATCHED_REGISTERS: usize = 64;
const NO_LABEL: u32 = u32::MAX;
const MANY_LABELS: u32 = u32::MAX - 1;

/// A set of types.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(in super::super) struct Types(u8);

impl Types {
    pub(in super::super) const NONE: Types = Types(0);
    pub(in super::super) const INTEGER: Types = Types(1);
    pub(in super::super) const FLOAT: Types = Types(2);
    pub(in super::super) const BIG_INTEGER: Types = Types(4);
    pub(in super::super) const TEXT: Types = Types(8);
    pub(in super::super) const PRIMITIVE: Types = Types(16);
    pub(in super::super) const BOOLEAN: Types = Types(32);
    pub(in super::super) const REFERENCE: Types = Types(64);
    pub(in super::super) const IMMEDIATE: Types = Types(128);

    #[inline]
    pub(in super::super) fn of(value: Value) -> Types {
        match value {
            _ if value.is_small_integer() => Types::INTEGER,
            _ if value.is_float() => Types::FLOAT,
            _ if value.is(Tag::BigInteger) => Types::BIG_INTEGER,
            _ if value.is_text() => Types::TEXT,
            _ if value.is(Tag::Primitive) => Types::PRIMITIVE,
            _ if value.is_boolean() => Types::BOOLEAN,
            _ if value.is_reference() => Types::REFERENCE,
            _ => Types::IMMEDIATE,
        }
    }

    pub(in super::super) fn has(self, other: Types) -> bool {
        self.0 & other.0 != 0
    }

    pub(in super::super) fn are_small_numbers(self) -> bool {
        self.0 & !(Types::INTEGER.0 | Types::FLOAT.0) == 0
    }
}

#[derive(Clone, Copy)]
struct Feedback {
    /// Of the first two operands, or of the callee.
    types: [Types; 2],
    /// Of the callee, or of the record.
    label: u32,
    /// Of the lists that were spread, as a set.
    lengths: u8,
    /// The first unit that was compiled with the types and the label as they are.
    since: UnitId,
    heat: u32,
    misses: u8,
    /// How many times it has been observed.
    runs: u16,
}

pub(in super::super) struct Profile {
    sites: Vec<Feedback>,
    /// What the registers have held when a loop's assumptions failed. It assumes no more than this from then on.
    at_misses: FxHashMap<Address, Vec<Known>>,
    pub(in super::super) next_unit: UnitId,
}

impl Default for Profile {
    fn default() -> Profile {
        Profile { sites: Vec::new(), at_misses: FxHashMap::default(), next_unit: UnitId(0) }
    }
}

impl Profile {
    pub(in super::super) fn cover(&mut self, length: usize) {
        let types = [Types::NONE; 2];
        let unseen = Feedback { types, label: NO_LABEL, lengths: 0, since: UnitId(0), heat: 0, misses: 0, runs: 0 };
        self.sites.resize(length, unseen);
    }

    /// Notes the operands of the action at `address`, which is about to run.
    #[inline]
    pub(in super::super) fn observe(&mut self, machine: &Machine, address: Address) {
        let action = match &machine.code.actions[address.index()] {
            Action::Speculate { attempt, .. } => attempt,
            action => action,
        };
        let site = &mut self.sites[address.index()];
        let before = (site.types, site.label, site.lengths, site.runs > 0);
        let mut note = |position: usize, value| site.types[position].0 |= Types::of(value).0;
        match *action {
            Action::Primitive { ref operands, .. }
            | Action::Branch { condition: Condition::Primitive { ref operands, .. }, .. } => {
                let values = operands.iter().take(2).map(|&operand: &Operand| machine.value_of(operand));
                values.enumerate().for_each(|(position, value)| note(position, value));
                if let Some(record) = operands.first().map(|&first| machine.value_of(first)) {
                    site.note_label(machine, record, Tag::Record);
                }
            }
            Action::Branch { condition: Condition::IsTrue(value), .. } => note(0, machine.frames.get(value)),
            Action::Field { record, .. } => site.note_label(machine, machine.frames.get(record), Tag::Record),
            Action::Call { callee, .. } | Action::Apply { callee, .. } => {
                note(0, machine.frames.get(callee));
                site.note_label(machine, machine.frames.get(callee), Tag::Closure);
                if let Action::Apply { list, .. } = *action {
                    let rest = |&list: &Value| list.is(Tag::Pair).then(|| machine.runtime.heap.cdr(list));
                    let length = std::iter::successors(Some(machine.frames.get(list)), rest).take(9).count() - 1;
                    site.lengths |= 1_u8.unbounded_shl(length as u32);
                }
            }
            _ => {}
        }
        site.runs = site.runs.saturating_add(1);
        if before != (site.types, site.label, site.lengths, site.runs > 0) {
            (site.since, site.misses) = (self.next_unit, 0);
        }
    }

    pub(in super::super) fn note_miss(&mut self, machine: &Machine, address: Address, unit: UnitId) {
        self.observe(machine, address);
        let site = &mut self.sites[address.index()];
        site.misses = site.misses.saturating_add(u8::from(unit >= site.since));
    }

    pub(in super::super) fn note_loop_miss(&mut self, machine: &Machine, address: Address) {
        let count = machine.code.sites[address.index()].first_free.index().min(MOST_WATCHED_REGISTERS);
        let now = (0..count).map(|index| Known::Constant(machine.frames.get(Register::new(index))));
        let held = self.at_misses.entry(address).or_insert_with(|| now.clone().collect());
        held.iter_mut().zip(now).for_each(|(held, now)| *held = held.or(now));
    }

    /// Adds to the heat of `address`, and gives the total.
    #[inline]
    pub(in super::super) fn warm(&mut self, address: Address, heat: u32) -> u32 {
        let site = &mut self.sites[address.index()];
        site.heat = site.heat.saturating_add(heat);
        site.heat
    }

    pub(in super::super) fn types(&self, address: Address, position: usize) -> Types {
        self.sites[address.index()].types[position]
    }

    pub(in super::super) fn lengths(&self, address: Address) -> impl Iterator<Item = u32> + use<> {
        let lengths = self.sites[address.index()].lengths;
        (0..u8::BITS).filter(move |length| lengths >> length & 1 == 1)
    }

    pub(in super::super) fn only_label(&self, address: Address) -> Option<u32> {
        Some(self.sites[address.index()].label).filter(|&label| label < MANY_LABELS)
    }

    pub(in super::super) fn has_run(&self, address: Address) -> bool {
        self.runs(address) > 0
    }

    #[inline]
    pub(in super::super) fn runs(&self, address: Address) -> u16 {
        self.sites[address.index()].runs
    }

    pub(super) fn is_unruly(&self, address: Address) -> bool {
        self.sites[address.index()].misses >= MOST_MISSES
    }

    /// Whether no miss at `address` has shown `register` to be anything but `class`.
    pub(in super::super) fn allows(&self, address: Address, register: usize, class: Known) -> bool {
        self.at_misses.get(&address).is_none_or(|held| held.get(register).is_some_and(|held| held.or(class) == class))
    }
}

impl Feedback {
    #[inline]
    fn note_label(&mut self, machine: &Machine, object: Value, tag: Tag) {
        if object.is(tag) {
            let label = machine.runtime.heap.label(object);
            self.label = if self.label == NO_LABEL || self.label == label { label } else { MANY_LABELS };
        }
    }
}
