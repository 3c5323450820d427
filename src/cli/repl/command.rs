//! The prompt's commands, which start with a colon.

use std::io::{self, Write};
use std::ops::ControlFlow;
use std::path::Path;
use std::str::FromStr;
use std::time::Duration;

use bindery::measure::Bench;
use bindery::{Error, ErrorKind, Language, Outcome, Program, Source};

use super::entry::{Entry, family};
use super::replay::Replay;
use super::session::Session;
use crate::cli::compare::Compared;
use crate::cli::report::Output;
use crate::cli::{bench, report, step};

const LISTED_LINES: usize = 40;
/// A prompt is no place for a longer trace.
const MOST_STEPS: u64 = 1000;
const TIME_FOR_EACH_MODEL: Duration = Duration::from_millis(100);

const HELP: &str = "\
:lang NAME      javascripty, jakarta, typed, scheme, l3, lambda or postfix
:model NAME     closure, env, hashcons, subst or dynamic
:pass NAME      value, name or need
:order NAME     ltr or rtl
:logic NAME     short or strict
:type EXPR      the type of a JavaScripty expression
:step EXPR      each small step
:compare EXPR   the answer of every model under every passing mode
:time EXPR      how long each model takes
:load FILE      run a file and keep its definitions
:list           the inputs that were accepted in this language
:undo           forget the last of them
:reset          forget them all
:quit           leave, as Ctrl-D does; Ctrl-C stops a run";

/// A command's name, and its operand with the name blanked out so that columns stay as they were typed.
fn split(input: &str) -> Option<(&str, String)> {
    let command = input.trim_start().strip_prefix(':')?;
    let (name, operand) = command.split_at(command.find(char::is_whitespace).unwrap_or(command.len()));
    Some((name, format!("{}{operand}", " ".repeat(input.len() - operand.len()))))
}

pub fn is_unfinished(session: &Session, input: &str) -> bool {
    match split(input) {
        None => session.is_unfinished(input),
        Some(("type" | "step" | "compare" | "time", operand)) => session.is_unfinished(&operand),
        Some(_) => false,
    }
}

/// Carries out a command, or evaluates any other input.
pub fn obey(session: &mut Session, input: &str) -> io::Result<ControlFlow<()>> {
    // People type these without the colon.
    let bare = input.trim().trim_matches(['(', ')']);
    let is_bare_command = matches!(bare, "exit" | "quit" | "help") && !session.defines(bare);
    let Some((name, operand)) = split(input).or_else(|| is_bare_command.then(|| (bare, String::new()))) else {
        let entry = session.entry(input);
        return session.evaluate(entry).map(ControlFlow::Continue);
    };
    let (word, strategy) = (operand.trim(), session.strategy);
    match name {
        "quit" | "q" | "exit" => return Ok(ControlFlow::Break(())),
        "help" | "h" | "?" => writeln!(io::stdout(), "{HELP}")?,
        "lang" | "language" => choose(word, session.language(), |language| session.language = Some(language))?,
        "model" => choose(word, session.model, |model| session.model = model)?,
        "pass" => choose(word, strategy.pass(), |pass| session.strategy = strategy.with_pass(pass))?,
        "order" => choose(word, strategy.order(), |order| session.strategy = strategy.with_order(order))?,
        "logic" => choose(word, strategy.logic(), |logic| session.strategy = strategy.with_logic(logic))?,
        "type" | "step" | "compare" | "time" | "load" if word.is_empty() => {
            complain(format!(":{name} needs {}", if name == "load" { "a file" } else { "an expression" }));
        }
        "type" => show_type(session, &operand)?,
        "step" => show_steps(session, &operand)?,
        "compare" => with_program(session, &operand, compare)?,
        "time" => with_program(session, &operand, time)?,
        "load" => load(session, Path::new(word.trim_matches('"')), None)?,
        "list" => session.history_mut().iter().try_for_each(|entry| writeln!(io::stdout(), "{}", entry.text))?,
        "undo" => drop(session.history_mut().pop()),
        "reset" => session.history_mut().clear(),
        _ => complain(format!("there is no command :{name}; :help lists them")),
    }
    Ok(ControlFlow::Continue(()))
}

fn complain(message: String) {
    report::error(&Error::new(ErrorKind::Input, message));
}

/// Makes a choice, or shows the present one if `word` is empty.
fn choose<T: FromStr<Err = Error> + std::fmt::Display>(word: &str, present: T, set: impl FnOnce(T)) -> io::Result<()> {
    if word.is_empty() {
        return writeln!(io::stdout(), "{present}");
    }
    word.parse().map_or_else(|error| report::error(&error), set);
    Ok(())
}

/// Runs a file as one input, and goes on in its language.
pub fn load(session: &mut Session, path: &Path, language: Option<Language>) -> io::Result<()> {
    match Source::from_file(path) {
        Ok(source) => {
            source.note().inspect(|note| report::note(note));
            let language = language.or_else(|| Language::detect(&source)).unwrap_or(session.language());
            session.language = Some(language);
            session.evaluate(Entry::new(source.name().to_owned(), source.text(), language))?;
        }
        Err(error) => report::error(&error),
    }
    Ok(())
}

/// Gives `act` the program made of `text` and the definitions that it needs. Nothing is remembered.
fn with_program(
    session: &mut Session,
    text: &str,
    act: impl FnOnce(&Session, &Program) -> io::Result<()>,
) -> io::Result<()> {
    let input = session.entry(text);
    let replay = Replay::new(&session.needed(&input), &input);
    match replay.parse() {
        Ok(program) => act(session, &program)?,
        Err(error) => session.report(&error, &replay, &input),
    }
    Ok(())
}

/// The findings name lines of the whole program, so that is shown first.
fn compare(session: &Session, program: &Program) -> io::Result<()> {
    let lines = program.source().text().lines();
    if (2..=LISTED_LINES).contains(&lines.clone().count()) {
        lines.zip(1..).try_for_each(|(line, number)| writeln!(io::stdout(), "{number:>2} | {line}"))?;
        writeln!(io::stdout())?;
    }
    Compared::run(program, session.strategy, &session.batch_options).print()
}

fn time(session: &Session, program: &Program) -> io::Result<()> {
    let bench = Bench::new().with_strategy(session.strategy).with_options(session.batch_options.clone());
    bench::print(&bench::measure(&bench.with_time(TIME_FOR_EACH_MODEL), vec![program.into()]), false)
}

fn show_steps(session: &mut Session, text: &str) -> io::Result<()> {
    let input = session.entry(text);
    let replay = Replay::new(&session.needed(&input), &input);
    let mut output = Output::stdout();
    let outcome = match replay.parse() {
        Ok(program) => {
            step::text::write_trace(&mut output, program.steps(session.strategy, &session.options, MOST_STEPS))?
        }
        Err(error) => Outcome::from(error),
    };
    report::shown_value(&outcome).iter().try_for_each(|value| writeln!(output, "{value}"))?;
    output.flush()?;
    outcome.error().inspect(|error| session.report(error, &replay, &input));
    Ok(())
}

fn show_type(session: &mut Session, text: &str) -> io::Result<()> {
    let input = session.entry(text);
    if family(input.language) != Language::JavaScripty {
        complain(format!("{} has no types", input.language));
        return Ok(());
    }
    let replay = Replay::new(&session.needed(&input), &input);
    match replay.parse_as(Language::Typed) {
        Ok(program) => writeln!(io::stdout(), "{}", program.static_type().unwrap_or_default())?,
        Err(error) => session.report(&error, &replay, &input),
    }
    Ok(())
}
