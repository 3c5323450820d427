//! `hashcons`: de Bruijn terms in which equal nodes are one handle.
//!
//! Arguments are closed, so nothing is renamed or shifted. An instantiation is first looked for in the [`Cache`].
//! Failing that, only the [`Paths`] to the variables are rebuilt, through the [`Table`]; the rest is shared.

mod cache;
mod paths;
mod search;
mod stencil;
mod table;
mod trial;

use cache::Cache;
use paths::Paths;
use table::Table;
use trial::Trial;

use super::code::{Code, ScopeId};
use super::store::Store;
use crate::runtime::{Runtime, Value};
use crate::syntax::Result;

/// Compiles `$work` once for each usual length of the slice `$words`, so that its loops unroll.
macro_rules! unrolled {
    ($words:ident => $work:expr) => {
        match $words.len() {
            1 => $work,
            2 => $work,
            3 => $work,
            4 => $work,
            5 => $work,
            _ => $work,
        }
    };
}
use unrolled;

/// Paths can be found again, so they are dropped when they take more than this.
const MOST_PATH_BYTES: usize = 8 << 20;

pub(super) struct HashConsed {
    /// By scope, from its first instantiation.
    bodies: Vec<Option<Box<Body>>>,
    path_bytes: usize,
    table: Table,
    cache: Cache,
    /// Counts collections. A handle that was noted in an earlier epoch means nothing now.
    epoch: u64,
}

struct Body {
    paths: Paths,
    trial: Trial,
}

impl HashConsed {
    pub(super) fn new(code: &Code) -> HashConsed {
        let bodies = code.scopes.iter().map(|_| None).collect();
        HashConsed { bodies, path_bytes: 0, table: Table::new(), cache: Cache::new(), epoch: 0 }
    }

    /// The instance of a body that is new, or that the cache does not have with these arguments.
    #[inline(never)]
    fn rebuild(
        &mut self,
        runtime: &mut Runtime,
        code: &Code,
        scope: ScopeId,
        body: Value,
        arguments: &[Value],
    ) -> Value {
        let Body { paths, trial } = &mut **self.bodies[scope.index()].get_or_insert_with(|| {
            let paths = Paths::find(runtime, code, &code[scope]);
            self.path_bytes += paths.bytes();
            Box::new(Body { trial: Trial::new(paths.node_count()), paths })
        });
        if paths.node_count() == 0 {
            return paths.without_rebuilding(body, arguments);
        }
        let (instance, built) = paths.rebuild(runtime, &mut self.table, (body, self.epoch), arguments);
        trial.note_miss(built);
        self.cache.put(body, arguments, instance);
        instance
    }
}

impl Store for HashConsed {
    #[inline(always)]
    fn instantiate(
        &mut self,
        runtime: &mut Runtime,
        code: &Code,
        scope: ScopeId,
        body: Value,
        arguments: &[Value],
    ) -> Result<Value> {
        if let Some(Body { paths, trial }) = self.bodies[scope.index()].as_deref_mut() {
            if trial.is_resting() {
                return Ok(paths.rebuild_unshared(runtime, (body, self.epoch), arguments));
            }
            if paths.node_count() == 0 {
                return Ok(paths.without_rebuilding(body, arguments));
            }
            if let Some(instance) = self.cache.find(body, arguments) {
                runtime.run.stats.cache_hits += 1;
                trial.note_hit();
                return Ok(instance);
            }
        }
        Ok(self.rebuild(runtime, code, scope, body, arguments))
    }

    fn forget(&mut self) {
        self.epoch += 1;
        self.table.clear();
        self.cache.clear();
        if self.path_bytes > MOST_PATH_BYTES.max(256 * self.bodies.len()) {
            self.bodies.fill_with(|| None);
            self.path_bytes = 0;
        }
    }

    fn bytes(&self) -> usize {
        size_of_val(&*self.bodies) + self.path_bytes + self.table.bytes() + self.cache.bytes()
    }
}

/// The place of a hash among `count`, by its high bits.
#[inline(always)]
fn place_among(count: usize, hash: u64) -> usize {
    (((hash >> 32) * count as u64) >> 32) as usize
}

/// Mixes words into a hash whose high bits are the good ones.
#[inline(always)]
fn hash(first: Value, others: &[Value]) -> u64 {
    const GOLDEN_RATIO: u64 = 0x9E37_79B9_7F4A_7C15;
    // Small floats differ only in their high bits, which the next product would lose unless they were turned down.
    let mix = |hash: u64, word: &Value| (hash.rotate_left(29) ^ word.bits()).wrapping_mul(GOLDEN_RATIO);
    // The last word needs a turn too.
    mix(others.iter().fold(first.bits(), mix), &Value::ZERO)
}
