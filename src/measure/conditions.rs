//! The order, the logic and the limits that a measurement was made under.

use std::fmt::{self, Display, Formatter};

use serde::{Deserialize, Serialize};

use super::text::{grouped, list, memory};
use crate::runtime::RunOptions;
use crate::syntax::Strategy;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Conditions {
    pub(crate) order: String,
    pub(crate) logic: String,
    pub(crate) fuel: Option<u64>,
    timeout_seconds: Option<f64>,
    max_memory: u64,
}

impl Conditions {
    pub(crate) fn new(strategy: Strategy, options: &RunOptions) -> Conditions {
        Conditions {
            order: strategy.order().to_string(),
            logic: strategy.logic().to_string(),
            fuel: options.fuel,
            timeout_seconds: options.timeout.map(|timeout| timeout.as_secs_f64()),
            max_memory: options.max_memory,
        }
    }
}

impl Display for Conditions {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let limits = [
            self.fuel.map(|fuel| format!("{} fuel", grouped(fuel))),
            self.timeout_seconds.map(|seconds| format!("{seconds} s")),
            Some(memory(self.max_memory)),
        ];
        let limits = list(limits.into_iter().flatten());
        write!(out, "The order was {} and the logic {}. Each run was allowed {limits}.", self.order, self.logic)
    }
}
