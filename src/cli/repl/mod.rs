//! `bindery repl`: a prompt whose definitions persist, and survive a change of model, because they are replayed.

mod command;
mod entry;
mod reader;
mod replay;
mod session;

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use clap::Args;

use super::arguments::{LimitFlags, ModelFlag, StrategyFlags};
use super::input::LanguageFlags;
use reader::Reader;
use session::Session;

const EXAMPLES: &str = "\
At the prompt, :help lists the commands.

Examples:
  bindery repl
  bindery repl streams.scm --pass need";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Programs to load first
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,

    #[command(flatten)]
    language: LanguageFlags,

    #[command(flatten)]
    model: ModelFlag,

    #[command(flatten)]
    strategy: StrategyFlags,

    #[command(flatten)]
    limits: LimitFlags,
}

pub fn execute(arguments: &Arguments) -> io::Result<ExitCode> {
    let Arguments { files, language, model, strategy, limits } = arguments;
    let interrupt = Arc::new(AtomicBool::new(false));
    let mut reader = Reader::new()?;
    // From a pipe, Ctrl-C ends the process as usual.
    if matches!(reader, Reader::Terminal(_)) {
        let flag = Arc::clone(&interrupt);
        ctrlc::set_handler(move || flag.store(true, Ordering::Relaxed)).map_err(io::Error::other)?;
        writeln!(io::stdout(), "bindery {}. :help lists the commands; Ctrl-D leaves.", env!("CARGO_PKG_VERSION"))?;
    }
    let options = [limits.options(), limits.batch_options()].map(|it| it.with_interrupt(Arc::clone(&interrupt)));
    let mut session = Session::new(language.lang, model.model, strategy.strategy(), options);
    for file in files {
        command::load(&mut session, file, language.lang)?;
    }
    while let Some(input) = reader.read(&prompt(&session), |input| command::is_unfinished(&session, input))? {
        interrupt.store(false, Ordering::Relaxed);
        if command::obey(&mut session, &input)?.is_break() {
            break;
        }
    }
    Ok(ExitCode::SUCCESS)
}

fn prompt(session: &Session) -> String {
    let language = session.language.map_or("bindery", |language| language.name());
    format!("{language} {}/{}> ", session.model, session.strategy.pass())
}
