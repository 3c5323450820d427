//! Times rivals in short turns. A shared machine changes speed from second to second, and this slows them all alike.

use std::hint::black_box;
use std::time::{Duration, Instant};

const ROUNDS: usize = 21;
const SHORTEST_TURN: Duration = Duration::from_millis(5);

/// The median seconds that `work` takes on each of `rivals`.
pub fn medians<R, T>(rivals: &[R], work: impl Fn(&R) -> T) -> Vec<f64> {
    let turn = |rival: &R| {
        let (start, mut runs) = (Instant::now(), 0);
        while runs == 0 || start.elapsed() < SHORTEST_TURN {
            drop(black_box(work(black_box(rival))));
            runs += 1;
        }
        start.elapsed().as_secs_f64() / f64::from(runs)
    };
    let rounds: Vec<Vec<f64>> = (0..ROUNDS).map(|_| rivals.iter().map(turn).collect()).collect();
    let median = |rival: usize| {
        let mut times: Vec<f64> = rounds.iter().map(|round| round[rival]).collect();
        times.sort_by(f64::total_cmp);
        times[ROUNDS / 2]
    };
    (0..rivals.len()).map(median).collect()
}
