//! The summary of a model's samples.

use std::fmt::{self, Display, Formatter};

use serde::{Deserialize, Serialize};

use crate::measure::text::time;

/// Medians closer than this are level, however steady the samples.
const LEAST_DIFFERENCE: f64 = 1.05;

/// How long one run takes, in seconds. It displays as the median with a unit.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Timing {
    median: f64,
    lower_quartile: f64,
    upper_quartile: f64,
    min: f64,
    max: f64,
    samples: usize,
    runs_per_sample: u64,
}

impl Timing {
    /// Each of `samples`, of which there is at least one, is the mean time of so many runs.
    pub(super) fn new(mut samples: Vec<f64>, runs_per_sample: u64) -> Timing {
        samples.sort_by(f64::total_cmp);
        let quantile = |share: f64| {
            let place = share * (samples.len() - 1) as f64;
            let (below, above) = (samples[place.floor() as usize], samples[place.ceil() as usize]);
            // A coarse clock can read zero, which has no ratio.
            (below + (above - below) * place.fract()).max(1e-9)
        };
        let [min, lower_quartile, median, upper_quartile, max] = [0.0, 0.25, 0.5, 0.75, 1.0].map(quantile);
        Timing { median, lower_quartile, upper_quartile, min, max, samples: samples.len(), runs_per_sample }
    }

    /// The middle sample.
    pub fn median(&self) -> f64 {
        self.median
    }

    /// The times between which the middle half of the samples lie.
    pub fn quartiles(&self) -> (f64, f64) {
        (self.lower_quartile, self.upper_quartile)
    }

    /// Half the distance between the quartiles, as a share of the median.
    pub fn spread(&self) -> f64 {
        (self.upper_quartile - self.lower_quartile) / 2.0 / self.median
    }

    /// The quickest sample.
    pub fn min(&self) -> f64 {
        self.min
    }

    /// The slowest sample.
    pub fn max(&self) -> f64 {
        self.max
    }

    /// How many samples were taken.
    pub fn samples(&self) -> usize {
        self.samples
    }

    /// How many runs were timed together as one sample.
    pub fn runs_per_sample(&self) -> u64 {
        self.runs_per_sample
    }

    /// Whether the two are too close to tell apart: their middle halves overlap, or their medians are within 5%.
    pub fn is_level_with(&self, other: &Timing) -> bool {
        let (quick, slow) = if self.median <= other.median { (self, other) } else { (other, self) };
        quick.upper_quartile >= slow.lower_quartile || slow.median < quick.median * LEAST_DIFFERENCE
    }
}

impl Display for Timing {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        out.pad(&time(self.median))
    }
}

#[cfg(test)]
mod tests {
    use super::Timing;

    #[test]
    fn an_outlier_moves_neither_the_median_nor_the_spread() {
        let timing = Timing::new(vec![900.0, 4.0, 3.0, 5.0, 2.0], 1);
        assert_eq!((timing.median(), timing.quartiles(), timing.spread()), (4.0, (3.0, 5.0), 0.25));
        assert_eq!((timing.min(), timing.max()), (2.0, 900.0));
        assert_eq!(Timing::new(vec![1.0, 2.0], 1).median(), 1.5);
    }

    #[test]
    fn timings_are_level_if_they_overlap_or_nearly_coincide() {
        let level =
            |left: &[f64], right: &[f64]| Timing::new(left.to_vec(), 1).is_level_with(&Timing::new(right.to_vec(), 1));
        assert!(level(&[1.0, 2.0, 5.0], &[2.0, 3.0, 4.0]));
        assert!(level(&[1.04], &[1.0]));
        assert!(!level(&[1.1], &[1.0]));
    }
}
