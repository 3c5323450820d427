//! The instantiation cache: from a body and its arguments to the body with them put in.
//!
//! It holds terms that are still to be evaluated, never the result of a call.

use super::{hash, place_among, unrolled};
use crate::runtime::Value;

const FIRST_ENTRIES: usize = 1 << 6;
const MOST_ENTRIES: usize = 1 << 12;
/// So many fill an entry to one line of the processor's cache. A body with more goes straight to the table.
const MOST_ARGUMENTS: usize = 6;

#[derive(Clone, Copy)]
#[repr(align(64))]
struct Entry {
    body: Value,
    instance: Value,
    arguments: [Value; MOST_ARGUMENTS],
}

const EMPTY: Entry =
    Entry { body: Value::UNASSIGNED, instance: Value::UNASSIGNED, arguments: [Value::UNASSIGNED; MOST_ARGUMENTS] };

pub(super) struct Cache {
    entries: Vec<Entry>,
    /// The places that are not empty, so that emptying a little-used cache touches little of it.
    taken: Vec<u32>,
    /// Since it was last empty. Two instances that keep taking each other's place make it grow, as many would.
    puts: usize,
}

impl Cache {
    pub(super) fn new() -> Cache {
        Cache { entries: vec![EMPTY; FIRST_ENTRIES], taken: Vec::new(), puts: 0 }
    }

    #[inline(never)]
    pub(super) fn find(&self, body: Value, arguments: &[Value]) -> Option<Value> {
        unrolled!(arguments => {
            let entry = self.entries.get(self.place_of(body, arguments)?)?;
            let is_hit = entry.body == body && entry.arguments.iter().zip(arguments).all(|(known, given)| known == given);
            is_hit.then_some(entry.instance)
        })
    }

    /// The one place where an instance can be.
    #[inline(always)]
    fn place_of(&self, body: Value, arguments: &[Value]) -> Option<usize> {
        (arguments.len() <= MOST_ARGUMENTS).then(|| place_among(self.entries.len(), hash(body, arguments)))
    }

    pub(super) fn put(&mut self, body: Value, arguments: &[Value], instance: Value) {
        let Some(place) = self.place_of(body, arguments) else { return };
        let entry = &mut self.entries[place];
        if entry.body == EMPTY.body {
            self.taken.push(place as u32);
        }
        (entry.body, entry.instance) = (body, instance);
        for (known, &given) in entry.arguments.iter_mut().zip(arguments) {
            *known = given;
        }
        self.puts += 1;
        if 8 * self.puts > self.entries.len() && self.entries.len() < MOST_ENTRIES {
            self.entries = vec![EMPTY; 4 * self.entries.len()];
            self.taken.clear();
            self.puts = 0;
        }
    }

    pub(super) fn clear(&mut self) {
        self.puts = 0;
        for place in self.taken.drain(..) {
            self.entries[place as usize].body = EMPTY.body;
        }
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&*self.entries)
    }
}
