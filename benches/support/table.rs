//! Markdown tables that also read well in a terminal.

/// Prints a title and a table, unless there are no rows. The first column holds words and the rest figures.
pub fn print(title: &str, headings: &[&str], rows: &[Vec<String>]) {
    if rows.is_empty() {
        return;
    }
    let headings: Vec<String> = headings.iter().map(|&heading| heading.to_owned()).collect();
    let width =
        |column: usize| rows.iter().chain([&headings]).map(|row| row[column].chars().count()).fold(3, usize::max);
    let widths: Vec<usize> = (0..headings.len()).map(width).collect();
    let rule =
        widths.iter().enumerate().map(|(column, &width)| "-".repeat(width - 1) + if column == 0 { "-" } else { ":" });
    println!("\n{title}\n");
    for row in [&headings, &rule.collect()].into_iter().chain(rows) {
        let cells = row.iter().zip(&widths).enumerate().map(|(column, (cell, &width))| {
            if column == 0 { format!("{cell:<width$}") } else { format!("{cell:>width$}") }
        });
        println!("| {} |", cells.collect::<Vec<_>>().join(" | "));
    }
}

/// A number to about three digits, or a dash.
pub fn figure(number: Option<f64>) -> String {
    match number {
        None => "-".to_owned(),
        Some(number) if number >= 100.0 => format!("{number:.0}"),
        Some(number) if number >= 10.0 => format!("{number:.1}"),
        Some(number) => format!("{number:.2}"),
    }
}

/// A name and its figures, unless there are none.
pub fn row(name: &str, figures: impl IntoIterator<Item = Option<f64>>) -> Option<Vec<String>> {
    let figures: Vec<Option<f64>> = figures.into_iter().collect();
    figures
        .iter()
        .any(Option::is_some)
        .then(|| [name.to_owned()].into_iter().chain(figures.into_iter().map(figure)).collect())
}
