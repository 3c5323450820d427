//! Help, completions and colour.

use crate::support::{bindery, command, finish};

#[test]
fn every_command_has_help_with_examples() {
    let help = bindery(&["--help"]).stdout;
    assert!(help.contains("Examples:"));
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    let names: Vec<&str> = listed.filter_map(|line| line.strip_prefix("  ")?.split(' ').next()).collect();
    assert!(names.contains(&"run"), "{help}");
    for name in names.into_iter().filter(|name| !matches!(*name, "" | "help")) {
        assert!(bindery(&[name, "--help"]).stdout.contains(&format!("bindery {name} ")), "{name}");
        assert!(bindery(&[name, "--help"]).stdout.contains("Example"), "{name}");
    }
    bindery(&["--version"]).prints(&format!("bindery {}\n", env!("CARGO_PKG_VERSION")));
}

#[test]
fn completions_know_the_flags_and_their_values() {
    for shell in ["bash", "zsh", "fish"] {
        let script = bindery(&["completions", shell]).stdout;
        assert!(script.contains("max-memory") && script.contains("hashcons"), "{shell}");
    }
}

#[test]
fn colour_is_off_in_a_pipe_and_follows_the_environment() {
    let is_coloured = |variables: &[(&str, &str)]| {
        finish(command(&["check", "-e", "1 +"]).envs(variables.iter().copied())).stderr.contains('\x1B')
    };
    assert!(!is_coloured(&[]));
    assert!(is_coloured(&[("CLICOLOR_FORCE", "1")]));
    assert!(!is_coloured(&[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")]));
}
