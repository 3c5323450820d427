//! Runs the cells of a comparison, a few at a time.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use super::Cell;
use crate::lang::Language;
use crate::measure::answer;
use crate::model::Model;
use crate::program::Program;
use crate::runtime::{Outcome, RunOptions};
use crate::syntax::{Pass, Strategy};

/// Each running cell may take the whole of its memory limit.
const MOST_AT_ONCE: usize = 4;

/// What is kept of the output of a cell that reached a limit. A loop that prints would otherwise fill memory once for
/// every cell.
const KEPT_OUTPUT: usize = 1 << 20;

pub(super) fn run_cells(program: &Program, strategy: Strategy, options: &RunOptions) -> Vec<Cell> {
    let places: Vec<(Model, Pass)> =
        Model::ALL.iter().flat_map(|&model| Pass::ALL.iter().map(move |&pass| (model, pass))).collect();
    let results: Vec<OnceLock<Cell>> = places.iter().map(|_| OnceLock::new()).collect();
    // A language that ignores a choice is run once for all its cells.
    let stand_in = |(model, pass): (Model, Pass)| match program.language() {
        Language::PostFix => (Model::Closure, Pass::Value),
        Language::Lambda => (model, Pass::Value),
        _ => (model, pass),
    };
    let cell_at = |place| {
        let (model, pass) = stand_in(place);
        let index = places.iter().position(|&other| other == (model, pass)).expect("a place of the grid");
        results[index].get_or_init(|| run_cell(program, model, strategy.with_pass(pass), options))
    };

    let next = AtomicUsize::new(0);
    let work = || {
        while let Some(&place) = places.get(next.fetch_add(1, Ordering::Relaxed)) {
            if stand_in(place) == place {
                cell_at(place);
            }
        }
    };
    thread::scope(|scope| {
        for _ in 1..thread::available_parallelism().map_or(1, usize::from).min(MOST_AT_ONCE) {
            // If the system has no thread to give, this one does all the work.
            drop(thread::Builder::new().spawn_scoped(scope, work));
        }
        work();
    });
    places.iter().map(|&(model, pass)| Cell { model, pass, ..cell_at((model, pass)).clone() }).collect()
}

fn run_cell(program: &Program, model: Model, strategy: Strategy, options: &RunOptions) -> Cell {
    let mut outcome = program.prepare_with(model, strategy).map_or_else(Outcome::from, |code| code.run(options));
    let is_output_cut = answer::is_unfinished(&outcome) && outcome.output.len() > KEPT_OUTPUT;
    if is_output_cut {
        outcome.output = outcome.output[..outcome.output.floor_char_boundary(KEPT_OUTPUT)].to_owned();
    }
    Cell { model, pass: strategy.pass(), outcome, is_output_cut, group: None }
}
