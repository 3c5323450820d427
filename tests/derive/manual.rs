//! The commands in the manual print what the manual says.

use std::fs;
use std::process::Command;

use tempfile::TempDir;

/// The contents of the fenced blocks of one language.
fn blocks<'p>(page: &'p str, language: &'p str) -> impl Iterator<Item = &'p str> {
    page.split("```").filter_map(move |block| block.strip_prefix(language)?.strip_prefix('\n'))
}

/// Runs each `console` block, in a folder that holds the page's first program. A line of `...` stands for any lines.
fn assert_true_to_life(page: &str) {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("puzzle.jsy"), blocks(page, "js").next().unwrap_or_default()).unwrap();
    assert!(blocks(page, "console").next().is_some());
    for block in blocks(page, "console") {
        let (command, expected) = block.strip_prefix("$ bindery ").unwrap().split_once('\n').unwrap();
        let mut halves = command.split('\'');
        let arguments = halves.next().unwrap().split_whitespace().chain(halves.next());
        let ended = Command::new(env!("CARGO_BIN_EXE_bindery")).args(arguments).current_dir(&folder).output().unwrap();
        let printed = String::from_utf8(ended.stdout).unwrap();
        for part in format!("\n{expected}").split("\n...") {
            assert!(format!("\n{printed}").contains(part), "`{command}` does not print{part}\nbut\n{printed}");
        }
    }
}

#[test]
fn the_tutorial_shows_real_output() {
    assert_true_to_life(include_str!("../../docs/tutorial.md"));
}

#[test]
fn the_page_on_derivations_shows_real_output() {
    assert_true_to_life(include_str!("../../docs/derivations.md"));
}
