//! Words, numbers and columns for reports.

use std::fmt::{self, Display};

/// The first `most` characters of `text`, with control characters spelt out so that they cannot move a cursor.
pub(crate) fn one_line(text: &str, most: usize) -> String {
    let mut line = String::new();
    for (count, character) in text.chars().enumerate() {
        if count == most {
            return line + "...";
        } else if character.is_control() {
            line.extend(character.escape_debug());
        } else {
            line.push(character);
        }
    }
    line
}

/// "a", "a and b", "a, b and c".
pub(crate) fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    match items.split_last() {
        Some((last, earlier)) if !earlier.is_empty() => format!("{} and {last}", earlier.join(", ")),
        _ => items.concat(),
    }
}

/// Three significant digits, or all those before the point.
pub(crate) fn rounded(number: f64) -> String {
    let decimals = if number > 0.0 { (2.0 - (number * 1.0005).log10().floor()).clamp(0.0, 6.0) } else { 0.0 };
    format!("{number:.*}", decimals as usize)
}

/// "1.25 ms", from seconds.
pub(crate) fn time(seconds: f64) -> String {
    let units = [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs")];
    let (scale, unit) = units.into_iter().find(|(scale, _)| seconds >= scale * 0.9995).unwrap_or((1e-9, "ns"));
    format!("{} {unit}", rounded(seconds / scale))
}

/// "1.50 MiB".
pub(crate) fn memory(bytes: u64) -> String {
    let unit = [(30, "GiB"), (20, "MiB"), (10, "KiB")].into_iter().find(|(shift, _)| bytes >> shift > 0);
    unit.map_or(format!("{bytes} B"), |(shift, unit)| format!("{} {unit}", rounded(bytes as f64 / 2f64.powi(shift))))
}

/// "1,234,567".
pub(crate) fn grouped(count: u64) -> String {
    if count < 1000 { count.to_string() } else { format!("{},{:03}", grouped(count / 1000), count % 1000) }
}

/// Writes rows in padded columns, of which the first `left_aligned` hold words and the rest numbers.
///
/// A row shorter than the first ends in a remark, which runs on over the columns that it leaves empty.
pub(crate) fn columns(out: &mut fmt::Formatter<'_>, rows: &[Vec<String>], left_aligned: usize) -> fmt::Result {
    let count = rows.first().map_or(0, Vec::len);
    let padded_count = |row: &Vec<String>| if row.len() < count { row.len() - 1 } else { count };
    let width = |column: usize| {
        let padded = rows.iter().filter(|row| column < padded_count(row));
        padded.map(|row| row[column].chars().count()).max().unwrap_or(0)
    };
    let widths: Vec<usize> = (0..count).map(width).collect();
    for row in rows {
        let cells = row.iter().zip(&widths).enumerate().map(|(column, (cell, &width))| {
            if column < left_aligned || column >= padded_count(row) {
                format!("{cell:<width$}")
            } else {
                format!("{cell:>width$}")
            }
        });
        writeln!(out, "{}", cells.collect::<Vec<_>>().join("  ").trim_end())?;
    }
    Ok(())
}
