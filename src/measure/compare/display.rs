//! A comparison as text: the grid, each answer in full, and the findings.

use std::fmt::{self, Display, Formatter};

use super::{Cell, Comparison};
use crate::measure::answer::is_unfinished;
use crate::measure::text::{columns, one_line};
use crate::syntax::Pass;

const SHOWN_LINES: usize = 8;
const SHOWN_WIDTH: usize = 200;

impl Display for Comparison {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let heading = std::iter::once(String::new()).chain(Pass::ALL.iter().map(|pass| format!("by {pass}  ")));
        let row = |cells: &[Cell]| {
            let entries = cells.iter().map(|cell| format!("[{}] {}  ", cell.group.unwrap_or('-'), cell.summary()));
            std::iter::once(cells[0].model.to_string()).chain(entries).collect()
        };
        let rows: Vec<Vec<String>> =
            std::iter::once(heading.collect()).chain(self.cells.chunks(Pass::ALL.len()).map(row)).collect();
        columns(out, &rows, usize::MAX)?;

        let mut limits: Vec<&Cell> = Vec::new();
        for cell in self.cells.iter().filter(|cell| is_unfinished(&cell.outcome)) {
            if !limits.iter().any(|shown| shown.summary() == cell.summary()) {
                limits.push(cell);
            }
        }
        writeln!(out)?;
        for cell in self.answers().chain(limits) {
            for (index, line) in details(cell).iter().enumerate() {
                let label = if index == 0 { format!("[{}]", cell.group.unwrap_or('-')) } else { String::new() };
                writeln!(out, "{label:<4}{line}")?;
            }
        }
        writeln!(out)?;
        self.findings().iter().try_for_each(|sentence| writeln!(out, "{sentence}"))
    }
}

fn details(cell: &Cell) -> Vec<String> {
    let mut lines = labelled("prints", cell.outcome.output());
    if let Some(error) = cell.outcome.error() {
        let place = error.location().map(|place| format!(" (line {}, column {})", place.line(), place.column()));
        lines.push(format!("{}{}", one_line(&error.to_string(), SHOWN_WIDTH), place.unwrap_or_default()));
    } else if !cell.outcome.is_unspecified() || lines.is_empty() {
        lines.extend(labelled("value", cell.outcome.value().filter(|value| !value.is_empty()).unwrap_or("(none)")));
    }
    lines
}

fn labelled(label: &str, text: &str) -> Vec<String> {
    let shown = text.lines().take(SHOWN_LINES).map(|line| one_line(line, SHOWN_WIDTH));
    let hidden = text.lines().count().saturating_sub(SHOWN_LINES);
    let lines = shown.chain((hidden > 0).then(|| format!("... and {hidden} more lines")));
    lines.enumerate().map(|(index, line)| format!("{:<7}{line}", if index == 0 { label } else { "" })).collect()
}
