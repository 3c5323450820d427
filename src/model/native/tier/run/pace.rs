//! Chooses between the hot loop and the mixture of machine code and single steps.
//!
//! A single step costs ten times what the hot loop takes for an action. So steps are counted in windows, and if windows
//! follow each other with little machine code in between, the hot loop takes over for some slices of fuel. The window
//! after those is a sample of what it ran.
//!
//! Heat is time spent interpreting, counted in steps. A step in a sample also stands for its share of the hot loop's time.

use std::time::{Duration, Instant};

const WINDOW: u32 = 384;
/// Stands in until a window is quicker. None may be, in a run that starts with all its code compiled.
const SLOWEST_WINDOW: Duration = Duration::from_micros(20);
const MOST_SLICES: u32 = 12;
/// What a step stands for in the first sample, which follows the slices of a cold program.
const FIRST_WEIGHT: u32 = 64;
/// Leaving machine code and entering it again costs about as much as this many steps.
const CROSSING: u32 = 8;
/// How many times over a window's time counts, if machine code ran for much of it.
const PAYING: u32 = 8;
/// The most that good windows can save up against bad ones.
const MOST_CREDIT: Duration = Duration::from_micros(200);

pub(super) struct Pace {
    steps_left: u32,
    steps_since_call: u32,
    /// How many steps each one in this window stands for.
    weight: u32,
    began: Instant,
    /// When machine code was entered, if it is running and its time is still wanted.
    entered: Option<Instant>,
    /// About what a window takes that runs no machine code.
    shortest: Duration,
    /// Time in machine code, less `shortest` for each window.
    credit: Duration,
    slices_left: u32,
    next_slices: u32,
    is_in_hot_loop: bool,
    earned: usize,
}

impl Pace {
    pub(super) fn new() -> Pace {
        Pace {
            steps_left: WINDOW,
            steps_since_call: 0,
            weight: FIRST_WEIGHT,
            began: Instant::now(),
            entered: None,
            shortest: SLOWEST_WINDOW,
            credit: Duration::ZERO,
            slices_left: 0,
            next_slices: 1,
            is_in_hot_loop: false,
            earned: 0,
        }
    }

    /// Counts a step, and says whether that ends the window.
    #[inline]
    pub(super) fn step(&mut self) -> bool {
        self.steps_since_call = (self.steps_since_call + 1).min(WINDOW);
        self.steps_left = self.steps_left.saturating_sub(1);
        self.steps_left == 0
    }

    #[inline]
    pub(super) fn note_entry(&mut self) {
        self.entered = (self.credit < MOST_CREDIT).then(Instant::now);
    }

    #[inline]
    pub(super) fn note_exit(&mut self) {
        self.credit += self.entered.take().map_or(Duration::ZERO, |entered| entered.elapsed());
        self.steps_since_call = CROSSING;
    }

    /// The heat since the last call or loop turn.
    #[inline]
    pub(super) fn take_heat(&mut self) -> u32 {
        self.weight * std::mem::take(&mut self.steps_since_call)
    }

    /// The time, in steps, that has not yet been added to the budget for compiling.
    pub(super) fn take_earned(&mut self) -> usize {
        std::mem::take(&mut self.earned)
    }

    /// Starts the next window, and says whether the hot loop should run first.
    pub(super) fn review(&mut self, has_new_code: bool) -> bool {
        let taken = self.lap();
        self.shortest = self.shortest.min(taken);
        let was_ample = self.credit >= MOST_CREDIT;
        let credit = self.credit.min(MOST_CREDIT).checked_sub(self.shortest);
        let weight = if credit.is_some() { PAYING * self.windows_in(taken) } else { self.weight };
        self.earned += weight as usize * WINDOW as usize;
        (self.steps_left, self.weight, self.is_in_hot_loop) = (WINDOW, 1, credit.is_none());
        self.credit = credit.unwrap_or_default();
        if has_new_code || was_ample {
            self.next_slices = 1;
        }
        if self.is_in_hot_loop {
            self.slices_left = self.next_slices;
            self.next_slices = (self.next_slices + 1).min(MOST_SLICES);
        }
        self.is_in_hot_loop
    }

    /// Says whether the hot loop should run a slice now.
    #[inline]
    pub(super) fn take_slice(&mut self) -> bool {
        if self.slices_left == 0 && std::mem::take(&mut self.is_in_hot_loop) {
            let taken = self.lap();
            self.weight = 1 + self.windows_in(taken);
        }
        self.slices_left = self.slices_left.saturating_sub(1);
        self.is_in_hot_loop
    }

    fn windows_in(&self, time: Duration) -> u32 {
        time.div_duration_f32(self.shortest).min(1e4) as u32
    }

    fn lap(&mut self) -> Duration {
        let now = Instant::now();
        now - std::mem::replace(&mut self.began, now)
    }
}
