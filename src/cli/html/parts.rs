//! The parts that the pages of `compare` and `bench` share. Each takes plain text and gives markup.

use super::{Page, escape};

/// A page that is read from top to bottom, under its title.
pub fn report(title: &str, body: &str) -> Page {
    Page::new(title, format!("<h1>{}</h1>\n{body}", escape(title))).with_style(include_str!("parts.css"))
}

/// Text in a `pre` element. So much of it as would slow the page is left out, with a note.
pub fn listing(text: &str) -> String {
    const MOST_BYTES: usize = 100_000;
    let (shown, hidden) = text.split_at(text.floor_char_boundary(MOST_BYTES));
    let note = if hidden.is_empty() { String::new() } else { format!("\n... and {} more bytes", hidden.len()) };
    // A browser drops the first line break of a `pre`.
    format!("<pre>\n{}{note}</pre>\n", escape(shown))
}

pub fn paragraphs(sentences: &[String]) -> String {
    sentences.iter().map(|sentence| format!("<p>{}</p>\n", escape(sentence))).collect()
}

/// A box of sentences, the first of which stands out.
pub fn verdict(sentences: &[String]) -> String {
    format!("<div class=\"verdict\">\n{}</div>\n", paragraphs(sentences))
}

/// Figures, with a heading over each column and before each row. A short row's last cell fills the rest of it.
pub fn figures(rows: &[Vec<String>]) -> String {
    let width = rows.first().map_or(0, Vec::len);
    let row = |(line, cells): (usize, &Vec<String>)| {
        let cell = |(column, text): (usize, &String)| match escape(text) {
            text if line == 0 || column == 0 => format!("<th>{text}</th>"),
            text if column + 1 == cells.len() && cells.len() < width => {
                format!("<td class=\"remark\" colspan=\"{}\">{text}</td>", width - column)
            }
            text => format!("<td>{text}</td>"),
        };
        format!("<tr>{}</tr>\n", cells.iter().enumerate().map(cell).collect::<String>())
    };
    let rows: String = rows.iter().enumerate().map(row).collect();
    format!("<div class=\"wide\"><table class=\"figures\">\n{rows}</table></div>\n")
}
