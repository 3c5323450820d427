//! Fused instructions: one dispatch runs a short sequence of ops.
//!
//! Fusing changes only the handler of a sequence's first instruction. The others stay as they are, so a jump may land
//! among them, and any of them may miss.

mod patterns;

use self::patterns::PATTERNS;
use super::instruction::Instruction;
use super::instruction::Op::{self, *};

pub(super) const LONGEST: usize = 5;
pub(super) const MOST_HANDLERS: usize = 576;

/// The ops of one handler. A handler that is not in use has none.
pub(super) type Sequence = [Option<Op>; LONGEST];

/// The sequence of each handler. The first is that of [`Op::Interpret`].
pub(super) static SEQUENCES: [Sequence; MOST_HANDLERS] = expand_patterns();

const fn sequence_count(pattern: &[&[Op]]) -> usize {
    match pattern {
        [] => 1,
        [set, others @ ..] => set.len() * sequence_count(others),
    }
}

const fn expand_patterns() -> [Sequence; MOST_HANDLERS] {
    let mut sequences = [[None; LONGEST]; MOST_HANDLERS];
    let (mut handler, mut patterns) = (0, PATTERNS);
    while let [pattern, others @ ..] = patterns {
        let mut number = 0;
        while number < sequence_count(pattern) {
            // The digits of `number`, in a mixed base, choose the ops.
            let (mut position, mut digits) = (0, number);
            while position < pattern.len() {
                sequences[handler][position] = Some(pattern[position][digits % pattern[position].len()]);
                (position, digits) = (position + 1, digits / pattern[position].len());
            }
            (handler, number) = (handler + 1, number + 1);
        }
        patterns = others;
    }
    sequences
}

/// From a sequence to its handler: a hash table that is built at compile time, so that start-up does not pay for it.
static HANDLERS: HandlerTable = {
    let (mut table, mut handler) = ([VACANT; _], 0);
    while handler < MOST_HANDLERS {
        let place = place_in(&table, &SEQUENCES[handler]);
        (table[place], handler) = (handler as u16, handler + 1);
    }
    table
};

type HandlerTable = [u16; 2048];
const VACANT: u16 = u16::MAX;

/// Where the handler of `sequence` is, or would go, by linear probing.
const fn place_in(table: &HandlerTable, sequence: &Sequence) -> usize {
    let mut place = (key(sequence).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 48) as usize % table.len();
    while table[place] != VACANT && key(&SEQUENCES[table[place] as usize]) != key(sequence) {
        place = (place + 1) % table.len();
    }
    place
}

/// A byte for each op.
const fn key(mut ops: &[Option<Op>]) -> u64 {
    let mut key = 0;
    while let [Some(op), others @ ..] = ops {
        (key, ops) = (key << 8 | (*op as u64 + 1), others);
    }
    key
}

/// Gives each instruction the handler of the longest sequence that starts at it.
pub(super) fn choose_handlers(ops: &[Op], is_exact: bool, instructions: &mut [Instruction]) {
    for start in 0..ops.len() {
        let (mut sequence, mut address) = ([None; LONGEST], start);
        for position in 0..LONGEST {
            let Some(&op) = ops.get(address) else { break };
            sequence[position] = Some(counterpart(op, is_exact));
            let handler = HANDLERS[place_in(&HANDLERS, &sequence)];
            if handler != VACANT {
                instructions[start].handler = handler;
            }
            // A sequence follows the path that is known beforehand: past a test, and through a jump.
            let distance = instructions[address].jump as isize / size_of::<Instruction>() as isize;
            address = address.wrapping_add_signed(if matches!(op, Jump | Loop | CallKnown) { distance } else { 1 });
        }
    }
}

/// The patterns are written for a dialect with exact numbers, which builds its data of pairs. In one without, the ops
/// on records and the ops on pairs change places.
#[inline(always)]
pub(super) const fn counterpart(op: Op, is_exact: bool) -> Op {
    match op {
        _ if is_exact => op,
        Part => Field,
        Field => Part,
        Cons => Make2,
        Make2 => Cons,
        Test => TestStrictly,
        TestStrictly => Test,
        _ => op,
    }
}
