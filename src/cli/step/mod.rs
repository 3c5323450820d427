//! `bindery step`: each small step of a run, printed as it is taken.

mod json;
pub mod text;

use std::io::{self, Write};
use std::process::ExitCode;

use bindery::{Outcome, Stats, Steps};
use clap::Args;

use super::arguments::{LimitFlags, StrategyFlags, count};
use super::input::ProgramInput;
use super::report::{self, OutcomeJson, Output};
use json::StepJson;

const EXAMPLES: &str = "\
Each term has its redex between ⟦ and ⟧. Under it are the rules that reduce it, outermost first.

Examples:
  bindery step -e '(1 + 2) * 4'
  bindery step puzzle.jsy --pass name --lang jakarta
  bindery step -e '(postfix 2 swap sub)' 3 4
  bindery step fact.scm --max-steps 200 --json";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    input: ProgramInput,

    /// Small steps are those of substitution, so either of its models gives the same trace
    #[arg(long, default_value = "subst", value_parser = ["subst", "hashcons"])]
    model: String,

    #[command(flatten)]
    strategy: StrategyFlags,

    /// Allow N steps
    #[arg(long, value_name = "N", default_value = "10000", allow_negative_numbers = true, value_parser = count)]
    max_steps: u64,

    #[command(flatten)]
    limits: LimitFlags,

    /// Count the run's work, on standard error or in the JSON
    #[arg(long)]
    stats: bool,

    /// Print a line of JSON for each step, and then the object that `run --json` would
    #[arg(long)]
    json: bool,
}

pub fn execute(arguments: &Arguments) -> io::Result<ExitCode> {
    let Arguments { input, strategy, max_steps, limits, stats, json, .. } = arguments;
    let options = limits.options().with_arguments(input.arguments()).with_stats(*stats);
    let mut output = Output::stdout();
    let outcome = match input.load().map(|program| program.steps(strategy.strategy(), &options, *max_steps)) {
        Ok(steps) if *json => write_json(&mut output, steps)?,
        Ok(steps) => text::write_trace(&mut output, steps)?,
        Err(error) => Outcome::from(error),
    };
    if *json {
        report::json_line(&mut output, &OutcomeJson::from(&outcome).or_stats(stats.then(Stats::default).as_ref()))?;
        output.flush()?;
    } else {
        output.finish_run(&outcome)?;
    }
    Ok(report::exit_code(outcome.error()))
}

fn write_json(output: &mut impl Write, mut steps: Steps) -> io::Result<Outcome> {
    steps.try_for_each(|step| report::json_line(output, &StepJson::from(&step)))?;
    Ok(steps.finish())
}
