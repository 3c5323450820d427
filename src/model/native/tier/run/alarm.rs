//! Time limits and interruption. Machine code counts nothing: another thread lowers the ceiling when it should stop.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use crate::model::closure::Machine;
use crate::model::native::tier::context::{Context, Word};

const TICK: Duration = Duration::from_millis(5);
const STACK_BYTES: usize = 64 << 10;

/// Code that counts calls needs none: it exits whenever a slice of fuel is spent.
pub(in super::super) fn needs_alarm(machine: &Machine) -> bool {
    let options = machine.runtime.run.options;
    !machine.code.counts_calls && (options.timeout.is_some() || options.interrupt.is_some())
}

pub(super) struct Alarm {
    context: Option<Context>,
    deadline: Option<Instant>,
    interrupt: Option<Arc<AtomicBool>>,
}

impl Alarm {
    pub(super) fn for_run(machine: &Machine, context: &Context) -> Alarm {
        let run = &machine.runtime.run;
        let context = needs_alarm(machine).then(|| context.clone());
        Alarm { context, deadline: run.meter.deadline(), interrupt: run.options.interrupt.clone() }
    }

    /// Does `work` under the alarm, unless the system gives no thread.
    pub(super) fn watch<T>(self, work: impl FnOnce() -> T) -> Option<T> {
        let Alarm { context: Some(context), deadline, interrupt } = self else { return Some(work()) };
        let (_while_working, end) = channel::<()>();
        let thread = std::thread::Builder::new().name("bindery-alarm".into()).stack_size(STACK_BYTES);
        let ring = move || {
            // It rings again at each tick, because the run may have raised the ceiling without a look.
            while end.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                let is_late = deadline.is_some_and(|deadline| Instant::now() >= deadline);
                if is_late || interrupt.as_ref().is_some_and(|flag| flag.load(Relaxed)) {
                    context.words().set(Word::Ceiling, 0);
                }
            }
        };
        thread.spawn(ring).ok().map(|_| work())
    }
}
