//! A trace for the screen: each term with its redex marked, and under it the step that reduces it.

use std::io::{self, Write};

use bindery::{Marked, Outcome, Step, Steps};

const INDENT: &str = "       ";
/// How many bytes are shown on each side of the redex, and of the redex itself.
const LONGEST_PART: usize = 1000;
/// A rule that repeats more often than this is written once, with a count.
const MOST_REPEATS: usize = 3;
/// Of a longer chain of rules, only the ends are shown.
const MOST_RULES: usize = 24;

/// Prints the steps as they are taken. The outcome's value or error is for the caller to show.
pub fn write_trace(output: &mut impl Write, mut steps: Steps) -> io::Result<Outcome> {
    let mut latest: Option<Step> = None;
    for step in &mut steps {
        // A file of the lambda calculus goes on to its next term.
        if let Some(ended) =
            latest.filter(|it| it.after().text() != step.before().text() && it.rules().ends_with(&["DoBeta"]))
        {
            writeln!(output, "{INDENT}{}\n", shortened(ended.after().text()))?;
        }
        write_step(output, &step)?;
        latest = Some(step);
    }
    if let Some(last) = latest {
        writeln!(output, "{INDENT}{}", shortened(last.after().text()))?;
    }
    Ok(steps.finish())
}

fn write_step(output: &mut impl Write, step: &Step) -> io::Result<()> {
    writeln!(output, "{INDENT}{}", marked(step.before()))?;
    writeln!(output, "{:>4} → {}", step.number(), chain(step.rules()))?;
    if !step.output().is_empty() {
        writeln!(output, "{INDENT}  prints {:?}", shortened(step.output()))?;
    }
    if step.renamings().len() > 0 {
        let renamings: Vec<String> = step.renamings().map(|(old, new)| format!("{old} to {new}")).collect();
        writeln!(output, "{INDENT}  renames {}", shortened(&renamings.join(", ")))?;
    }
    for entry in step.store().iter().filter(|entry| entry.is_changed()) {
        writeln!(output, "{INDENT}  store: {} = {}", entry.name(), shortened(entry.value()))?;
    }
    for (label, function) in step.abbreviations() {
        writeln!(output, "{INDENT}  where {label} is {}", shortened(function))?;
    }
    Ok(())
}

fn marked(term: &Marked) -> String {
    let (text, Some(mark)) = (term.text(), term.mark()) else { return shortened(term.text()) };
    let start = text.ceil_char_boundary(mark.start.saturating_sub(LONGEST_PART));
    let (ellipsis, before) = (if start > 0 { "..." } else { "" }, &text[start..mark.start]);
    format!("{ellipsis}{before}⟦{}⟧{}", shortened(&text[mark.clone()]), shortened(&text[mark.end..]))
}

fn shortened(text: &str) -> String {
    cut_after(text, LONGEST_PART)
}

pub(super) fn cut_after(text: &str, most_bytes: usize) -> String {
    let end = text.floor_char_boundary(most_bytes);
    format!("{}{}", &text[..end], if end < text.len() { "..." } else { "" })
}

pub(super) fn chain(rules: &[&str]) -> String {
    let runs = rules.chunk_by(|left, right| left == right);
    let mut runs: Vec<String> = runs
        .map(|run| if run.len() > MOST_REPEATS { format!("{}×{}", run[0], run.len()) } else { run.join(" ") })
        .collect();
    if runs.len() > MOST_RULES {
        runs.splice(MOST_RULES / 2..runs.len() - MOST_RULES / 2, ["...".to_owned()]);
    }
    runs.join(" ")
}
