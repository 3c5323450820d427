//! Prints the timings as a Markdown table of ratios, with their geometric means and the worst program.

use std::fmt;

use bindery::Language;

use crate::job::{Failure, Timing};
use crate::peer::Peer;

pub struct Row {
    pub name: &'static str,
    pub language: Language,
    pub size: u64,
    pub ours: Timing,
    /// One for each peer of the table; `None` where the peer has no version of the program.
    pub theirs: Vec<Option<Timing>>,
}

pub struct Table {
    pub peers: Vec<Peer>,
    pub rows: Vec<Row>,
    pub rounds: u32,
}

/// A column sets bindery against the fastest of some peers, program by program. Most have one peer.
struct Column {
    title: String,
    peer_positions: Vec<usize>,
}

impl Column {
    /// The peer's time over bindery's, or the words to show in its place.
    fn ratio(&self, row: &Row) -> Result<f64, &'static str> {
        let timings = || self.peer_positions.iter().filter_map(|&position| row.theirs[position].as_ref());
        let Some(fastest) = timings().flatten().min() else {
            return Err(timings().find_map(|timing| timing.as_ref().err()).map_or("-", describe));
        };
        let ours = row.ours.as_ref().map_err(|_| "-")?;
        Ok(fastest.div_duration_f64(*ours))
    }

    /// Over the programs that both sides ran. The count is shown when that is not all of them.
    fn geometric_mean(&self, rows: &[&Row]) -> String {
        let logarithms: Vec<f64> = rows.iter().filter_map(|row| self.ratio(row).ok()).map(f64::ln).collect();
        let mean = (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp();
        match logarithms.len() {
            0 => "-".to_owned(),
            count if count == rows.len() => format!("**{mean:.2}**"),
            count => format!("**{mean:.2}** ({count} of {})", rows.len()),
        }
    }

    fn worst(&self, rows: &[Row]) -> String {
        let ratios = rows.iter().filter_map(|row| Some((self.ratio(row).ok()?, row.name)));
        let worst = ratios.min_by(|a, b| a.0.total_cmp(&b.0));
        worst.map_or("-".to_owned(), |(ratio, name)| format!("{ratio:.2} {name}"))
    }
}

impl Table {
    fn columns(&self) -> Vec<Column> {
        let alone = |(position, peer)| Column { title: format!("`{peer}`"), peer_positions: vec![position] };
        let mut columns: Vec<Column> = self.peers.iter().enumerate().map(alone).collect();
        let position = |wanted| self.peers.iter().position(|&peer| peer == wanted);
        if let (Some(luajit), Some(petite)) = (position(Peer::Luajit), position(Peer::Petite)) {
            let title = "faster of those two".to_owned();
            columns.insert(luajit.max(petite) + 1, Column { title, peer_positions: vec![luajit, petite] });
        }
        columns
    }

    fn lines(&self) -> Vec<Vec<String>> {
        let columns = self.columns();
        let line = |start: [&str; 3], cell: &dyn Fn(&Column) -> String| -> Vec<String> {
            start.into_iter().map(str::to_owned).chain(columns.iter().map(cell)).collect()
        };

        let mut lines = vec![line(["program", "size", "bindery, ms"], &|column| column.title.clone())];
        for row in &self.rows {
            let cell = |column: &Column| column.ratio(row).map_or_else(str::to_owned, |ratio| format!("{ratio:.2}"));
            lines.push(line([row.name, &row.size.to_string(), &milliseconds(&row.ours, 0)], &cell));
        }
        let groups = [("JavaScripty", Some(Language::JavaScripty)), ("Scheme", Some(Language::Scheme)), ("all", None)];
        for (title, language) in groups {
            let rows: Vec<&Row> = self.rows.iter().filter(|row| language.is_none_or(|it| it == row.language)).collect();
            if !rows.is_empty() {
                let title = format!("**geometric mean, {title}**");
                lines.push(line([&title, "", ""], &|column| column.geometric_mean(&rows)));
            }
        }
        lines.push(line(["worst", "", ""], &|column| column.worst(&self.rows)));
        lines
    }
}

impl fmt::Display for Table {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "Each ratio is the peer's time over bindery's: above 1, bindery is faster.")?;
        writeln!(out, "A time is that of the whole process, the best of {} interleaved,", self.rounds)?;
        writeln!(out, "less what the same implementation takes to start and run an idle program.\n")?;
        out.write_str(&markdown(&self.lines()))
    }
}

fn describe(failure: &Failure) -> &'static str {
    match failure {
        Failure::StackOverflow => "stack overflow",
        Failure::WrongAnswer(_) => "WRONG ANSWER",
        Failure::Crash(_) => "FAILED",
    }
}

pub fn milliseconds(timing: &Timing, decimals: usize) -> String {
    match timing {
        Ok(time) => format!("{:.decimals$}", time.as_secs_f64() * 1000.0),
        Err(failure) => describe(failure).to_owned(),
    }
}

/// The first line is the heading. Columns are padded, so the table also reads well in a terminal.
pub fn markdown(lines: &[Vec<String>]) -> String {
    let width = |column: usize| lines.iter().map(|line| line[column].len()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..lines[0].len()).map(width).collect();
    let rule = widths.iter().enumerate().map(|(column, &width)| match column {
        0 => "-".repeat(width),
        _ => format!("{:->width$}", ":"),
    });
    let rule: Vec<String> = rule.collect();

    let render = |line: &Vec<String>| {
        let cells = line.iter().zip(&widths).enumerate().map(|(column, (cell, &width))| match column {
            0 => format!("{cell:<width$}"),
            _ => format!("{cell:>width$}"),
        });
        format!("| {} |", cells.collect::<Vec<_>>().join(" | "))
    };
    [&lines[0], &rule].into_iter().chain(&lines[1..]).map(render).collect::<Vec<_>>().join("\n")
}
