//! `bindery derive`: the big-step derivation of a run.

mod json;
mod page;
mod text;

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use bindery::{Model, Outcome};
use clap::Args;

use super::arguments::{LimitFlags, StrategyFlags, choice, count};
use super::html::Page;
use super::input::ProgramInput;
use super::report::{self, Output};
use json::DerivationJson;

const EXAMPLES: &str = "\
Each line is a judgement, `environment ⊢ expression ⇓ value`, with its rule. Its premises are indented under it.

Examples:
  bindery derive -e 'const x = 2; x * 3'
  bindery derive puzzle.jsy --model dynamic
  bindery derive fib.scm --max-steps 50000 --html fib.html";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    input: ProgramInput,

    /// Static or dynamic scope
    #[arg(long, default_value = "env", value_parser = choice(&[Model::Env, Model::Dynamic], Model::name))]
    model: Model,

    #[command(flatten)]
    strategy: StrategyFlags,

    /// Allow N judgements
    #[arg(long, value_name = "N", default_value = "10000", allow_negative_numbers = true, value_parser = count)]
    max_steps: u64,

    #[command(flatten)]
    limits: LimitFlags,

    /// Count the run's work, on standard error or in the JSON
    #[arg(long)]
    stats: bool,

    /// Print one JSON object, also when the program fails
    #[arg(long)]
    json: bool,

    /// Write the tree as one page that folds and works offline, instead of printing it
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
}

pub fn execute(arguments: &Arguments) -> io::Result<ExitCode> {
    let Arguments { input, model, strategy, max_steps, limits, stats, json, html } = arguments;
    let (strategy, options) = (strategy.strategy(), limits.options().with_stats(*stats));
    let derived = html.as_deref().map_or(Ok(()), Page::check_target).and_then(|()| {
        let program = input.load()?;
        let derivation = program.derive(*model, strategy, &options, *max_steps)?;
        html.iter().try_for_each(|path| page::render(&program, *model, strategy, &derivation).save(path))?;
        Ok(derivation)
    });
    let (derivation, failure) = match derived {
        Ok(derivation) => (Some(derivation), None),
        Err(error) => (None, Some(Outcome::from(error))),
    };
    let outcome = derivation.as_ref().map(|it| it.outcome()).or(failure.as_ref()).expect("one of the two");
    let mut output = Output::stdout();
    if *json {
        report::json_line(&mut output, &DerivationJson::new(derivation.as_ref(), outcome))?;
        output.flush()?;
    } else {
        derivation.iter().filter(|_| html.is_none()).try_for_each(|it| text::write_tree(&mut output, it))?;
        output.write_all(outcome.output().as_bytes())?;
        output.finish_run(outcome)?;
    }
    Ok(report::exit_code(outcome.error()))
}
