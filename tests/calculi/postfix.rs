//! PostFix: its syntax, its rules, its energy and its limits.

use std::time::Duration;

use bindery::{ErrorKind, Language, Model, Outcome, ParseOptions, Program, RunOptions};

use crate::{assert_limit, assert_refused};

fn parse(text: &str) -> Program {
    Program::parse(text, Language::PostFix).unwrap()
}

fn run(text: &str, options: &RunOptions) -> Outcome {
    parse(text).prepare(Model::Closure).unwrap().run(options)
}

fn assert_values(cases: &[(&str, &str)]) {
    for &(text, expected) in cases {
        assert_eq!(run(text, &RunOptions::new()).value(), Some(expected), "{text}");
    }
}

#[test]
fn integers_pass_the_edge_of_64_bits_both_ways() {
    assert_values(&[
        ("9223372036854775807 1 add", "9223372036854775808"),
        ("-9223372036854775808 -1 div", "9223372036854775808"),
        ("-9223372036854775808 -1 rem", "0"),
        ("-100000000000000000007 10 rem", "-7"),
        ("-100000000000000000007 10 div", "-10000000000000000000"),
        ("5 100000000000000000000 lt", "1"),
        ("100000000000000000000 dup sub 8 9 sel", "9"),
        ("100000000000000000000 8 9 sel", "8"),
        ("41 +000000000000000000000000001 nget", "41"),
    ]);
}

#[test]
fn commands_may_lie_on_the_stack() {
    assert_values(&[
        ("1 (mul) unpack pop", "mul"),
        ("6 7 (mul) unpack 2 add pack exec", "42"),
        ("0 pack", "()"),
        ("1 (2 (3) ()) 2 pack", "(1 (2 (3) ()))"),
    ]);
}

#[test]
fn only_one_pair_round_the_whole_program_is_dropped() {
    assert_values(&[("(4 5)", "5"), ("((4 5))", "(4 5)"), ("(4) (5)", "(5)"), ("{ a } (4 ; b)\n5)", "5")]);
}

#[test]
fn a_stuck_command_is_blamed() {
    for (text, column) in [
        ("1 (swap) exec", 4),
        ("(mul) unpack pop exec", 18),
        ("1 -1 pack", 6),
        ("1 100000000000000000000 nget", 25),
        ("100000000000000000000 0 rem", 25),
        ("(add) unpack pop 1 nget", 20),
        ("1 pop", 3),
        ("(postfix 1 2)", 1),
    ] {
        let outcome = run(text, &RunOptions::new());
        let error = outcome.error().expect(text);
        assert_eq!((error.kind(), error.location().unwrap().column()), (ErrorKind::Stuck, column), "{text}");
    }
}

#[test]
fn every_model_takes_the_arguments() {
    let options = RunOptions::new().with_arguments(["3", "-100000000000000000000"]);
    for &model in Model::ALL {
        assert_eq!(parse("sub").prepare(model).unwrap().run(&options).value(), Some("-100000000000000000003"));
    }
    assert_eq!(run("1", &RunOptions::new().with_arguments(["1.5"])).error().unwrap().kind(), ErrorKind::Input);
}

#[test]
fn mistakes_are_named() {
    for (text, column, cause) in [
        ("1 (2 (3)", 3, "never closed"),
        ("1 { note", 3, "never closed"),
        ("1 2)", 4, "no `(`"),
        ("(postfix add)", 10, "number of arguments"),
        ("(postfix -1)", 10, "number of arguments"),
        ("(postfix 0 1) 2", 15, "has ended"),
        ("1 (postfix 0)", 4, "neither"),
        ("1.5", 1, "neither"),
        ("3 −4", 3, "Unicode minus"),
        ("“add”", 1, "curly quote"),
    ] {
        assert_refused(text, Language::PostFix, column, cause);
    }
    assert_eq!(Program::parse("1 2 swpa", Language::PostFix).unwrap_err().help(), Some("did you mean `swap`?"));
}

#[test]
fn restricted_dup_directly_follows_pack() {
    let restricted = ParseOptions::new().with_restricted_dup(true);
    for (text, is_allowed) in
        [("1 (pack dup)", true), ("pack dup dup", false), ("pack (dup)", false), ("(pack) dup", false)]
    {
        assert_eq!(Program::parse_with(text, Language::PostFix, &restricted).is_ok(), is_allowed, "{text}");
    }
}

#[test]
fn only_dup_with_exec_can_loop() {
    for (text, energy, must_end) in [
        ("(postfix 3)", 0, true),
        ("1 (2 ()) exec", 8, true),
        ("0 pack exec", 6, true),
        ("2 dup", 4, true),
        ("(dup exec) dup exec", 9, false),
    ] {
        let termination = parse(text).termination().unwrap();
        assert_eq!((termination.energy(), termination.must_end()), (energy, must_end), "{text}");
    }
}

#[test]
fn a_command_costs_one_unit_of_fuel() {
    assert_eq!(run("1 (2 add) exec", &RunOptions::new().with_fuel(5)).value(), Some("3"));
    assert_limit(&run("1 (2 add) exec", &RunOptions::new().with_fuel(4)), "--fuel");
}

#[test]
fn endless_loops_run_in_constant_space_unless_they_grow() {
    let options = RunOptions::new().with_fuel(200_000).with_max_memory(4 << 10);
    for body in ["dup exec", "unpack pack dup exec", "99999999999999999999 dup mul pop dup exec"] {
        assert_limit(&run(&format!("({body}) dup exec"), &options), "--fuel");
    }
    for body in ["dup dup exec", "dup exec 1", "swap 1 pack swap dup exec", "swap dup mul swap dup exec"] {
        assert_limit(&run(&format!("3 ({body}) dup exec"), &options), "--max-memory");
    }
}

#[test]
fn time_runs_out_inside_arithmetic_and_printing() {
    let options = RunOptions::new().with_timeout(Duration::from_millis(20));
    assert_limit(&run(&format!("3 {}", "dup mul ".repeat(40)), &options), "--timeout");
    let doubled = format!("1 {}", "dup 2 pack ".repeat(60));
    assert_limit(&run(&doubled, &options), "--timeout");
    assert_limit(&run(&doubled, &RunOptions::new().with_max_memory(64 << 10)), "--max-memory");
}

#[test]
fn deep_sequences_print_and_drop() {
    let outcome = run(&format!("7 {}", "1 pack ".repeat(200_000)), &RunOptions::new());
    assert!(outcome.value() == Some(&format!("{}7{}", "(".repeat(200_000), ")".repeat(200_000))));
}

#[test]
fn nesting_is_limited() {
    let nested = |depth| format!("{}7{}", "(".repeat(depth), ") exec".repeat(depth));
    assert_values(&[(&nested(10_000), "7")]);
    assert_eq!(Program::parse(nested(10_001), Language::PostFix).unwrap_err().kind(), ErrorKind::Limit);
}
