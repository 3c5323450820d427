//! The numbers of the machine's environments, which are heap objects that the collector moves.

use rustc_hash::FxHashMap;

use crate::runtime::{Generation, Roots, Value};

#[derive(Default)]
pub(super) struct EnvironmentNumbers {
    known: Vec<(Value, usize)>,
    by_address: FxHashMap<Value, usize>,
    /// How many of the known environments were there at the last collection, and so are not young.
    settled: usize,
}

impl EnvironmentNumbers {
    pub(super) fn insert(&mut self, environment: Value, number: usize) {
        self.known.push((environment, number));
        self.by_address.insert(environment, number);
    }

    /// The empty environment is number 0, and is never inserted.
    pub(super) fn of(&self, environment: Value) -> usize {
        self.by_address.get(&environment).copied().unwrap_or(0)
    }
}

impl Roots for EnvironmentNumbers {
    fn visit(&mut self, generation: Generation, visit: &mut impl FnMut(&mut Value)) {
        let moving = &mut self.known[if generation == Generation::Young { self.settled } else { 0 }..];
        for (environment, _) in &mut *moving {
            self.by_address.remove(environment);
            visit(environment);
        }
        self.by_address.extend(moving.iter().copied());
        self.settled = self.known.len();
    }

    fn bytes(&self) -> usize {
        3 * size_of_val(&*self.known)
    }
}
