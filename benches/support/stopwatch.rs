//! Runs criterion's benchmarks and keeps their medians, so that a table of ratios can come from the same run.

use std::cell::LazyCell;
use std::hint::black_box;
use std::time::{Duration, Instant};

use criterion::measurement::WallTime;
use criterion::{BenchmarkGroup, Criterion, SamplingMode};

const SAMPLES: usize = 10;

/// Short measurements, so that hundreds of them fit a few minutes. Flags such as `--measurement-time` override them.
pub fn criterion(milliseconds: u64) -> Criterion {
    let time = Duration::from_millis(milliseconds);
    let criterion = Criterion::default().sample_size(SAMPLES).nresamples(2000);
    criterion.warm_up_time(time / 5).measurement_time(time).configure_from_args()
}

pub struct Group<'c>(BenchmarkGroup<'c, WallTime>);

impl<'c> Group<'c> {
    pub fn new(criterion: &'c mut Criterion, name: &str) -> Group<'c> {
        let mut group = criterion.benchmark_group(name);
        group.sampling_mode(SamplingMode::Flat);
        Group(group)
    }

    /// The median seconds of `work`, unless a filter leaves it out. `set_up` runs once, and only if it is not left out.
    pub fn time<S, T>(&mut self, name: &str, set_up: impl FnOnce() -> S, work: impl Fn(&S) -> T) -> Option<f64> {
        let (state, mut samples) = (LazyCell::new(set_up), Vec::new());
        self.0.bench_function(name, |bencher| {
            let state = &*state;
            bencher.iter_custom(|runs| {
                let start = Instant::now();
                (0..runs).for_each(|_| drop(black_box(work(black_box(state)))));
                let elapsed = start.elapsed();
                samples.push(elapsed.as_secs_f64() / runs as f64);
                elapsed
            });
        });
        // The earlier ones were the warm-up.
        let mut samples = samples.split_off(samples.len().checked_sub(SAMPLES)?);
        samples.sort_by(f64::total_cmp);
        Some(samples[SAMPLES / 2])
    }
}
