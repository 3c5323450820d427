//! `bindery step`: each small step of a run, printed as it is taken.

mod json;
mod page;
pub mod text;

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use bindery::{Outcome, Program, Stats, Step, Steps};
use clap::Args;

use super::arguments::{LimitFlags, StrategyFlags, count};
use super::destination::Destination;
use super::input::ProgramInput;
use super::report::{self, OutcomeJson, Output};
use json::StepJson;
use page::Recording;

const EXAMPLES: &str = "\
Each term has its redex between ⟦ and ⟧. Under it are the rules that reduce it, outermost first.

Examples:
  bindery step -e '(1 + 2) * 4'
  bindery step puzzle.jsy --pass name --lang jakarta
  bindery step -e '(postfix 2 swap sub)' 3 4
  bindery step fact.scm --max-steps 200 --json
  bindery step fact.scm --html fact.html";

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

    /// Write the steps as one page that works offline, instead of printing them
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
}

pub fn execute(arguments: &Arguments) -> io::Result<ExitCode> {
    let Arguments { input, strategy, max_steps, limits, stats, json, html, .. } = arguments;
    let options = limits.options().with_arguments(input.arguments()).with_stats(*stats);
    let mut output = Output::stdout();
    let steps = |program: &Program| program.steps(strategy.strategy(), &options, *max_steps);
    let page = html.as_ref().map(|path| Destination::check_for_page(path, input.path().as_slice())).transpose();
    let outcome = match page.and_then(|page| Ok((input.load()?, page))) {
        Ok((program, None)) if *json => write_json(&mut output, steps(&program).without_marks(), |_| {})?,
        Ok((program, None)) => text::write_trace(&mut output, steps(&program))?,
        Ok((program, Some(page))) => {
            let mut recording = Recording::default();
            let outcome = if *json && !page.is_stdout() {
                write_json(&mut output, steps(&program), |step| recording.add(step))?
            } else {
                recording.add_all(steps(&program))
            };
            let written = page.write(&recording.page(&program, strategy.strategy(), &outcome).render());
            if page.is_stdout() {
                return Ok(written.as_ref().err().or(outcome.error()).map_or(ExitCode::SUCCESS, report::fail));
            }
            output.write_all(if *json { "" } else { outcome.output() }.as_bytes())?;
            written.map_or_else(Outcome::from, |()| outcome)
        }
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

fn write_json(output: &mut impl Write, mut steps: Steps, watch: impl FnMut(&Step)) -> io::Result<Outcome> {
    let mut line = Vec::new();
    for step in steps.by_ref().inspect(watch) {
        // A deep step has thousands of rules, which are better written in one piece.
        line.clear();
        report::json_line(&mut line, &StepJson::from(&step))?;
        output.write_all(&line)?;
    }
    Ok(steps.finish())
}
