//! The handouts' rules, under each course's names and each strategy.

use bindery::Language::{Jakarta, JavaScripty, Scheme, Typed};
use bindery::{ErrorKind, Logic, Order, Pass, Strategy, Term};

use crate::{Trace, marked};

#[test]
fn each_course_has_its_own_names() {
    for (text, names) in [
        ("!!true", ["SearchUnary DoNot", "SearchUop DoNot", "SearchUnary DoNot"]),
        ("-3 * 2", ["SearchBinary1 DoNeg", "SearchBop1 DoUMinus", "SearchBinary1 DoNeg"]),
        ("5 - (1 + 1)", ["SearchBinaryArith2 DoPlusNumber", "SearchBop2 DoPlusNum", "SearchBinary2 DoArith"]),
        (
            "true !== 1 < 2",
            ["SearchEquality2 DoInequalityNumber1", "SearchEqual DoInequalNum1", "SearchBinary2 DoInequalityNumber"],
        ),
        ("const s = 'a' + 'b'; s", ["SearchConst DoPlusString1", "SearchConst DoPlusStr1", "SearchDecl DoPlusString"]),
        ("'a' < 'b' ? 1 : 2", ["SearchIf DoInequalityString", "SearchIf DoInequalStr", "SearchIf DoInequalityString"]),
        ("console.log(1 === 1)", ["SearchPrint DoEquality", "SearchPrint DoEqual", "SearchPrint DoEquality"]),
        ("const x = 1; x", ["DoConst", "DoConst", "DoDecl"]),
    ] {
        assert_eq!([JavaScripty, Jakarta, Typed].map(|course| Trace::of(text, course).rules().remove(0)), names);
    }
}

#[test]
fn conversions_choose_among_the_numbered_rules() {
    for (text, rule) in [
        ("'a' + 1", "DoPlusString1"),
        ("1 + 'a'", "DoPlusString2"),
        ("true + 1", "DoPlusNumber"),
        ("1 < '2'", "DoInequalityNumber1"),
        ("'1' < 2", "DoInequalityNumber2"),
        ("'' && 1", "DoAndFalse"),
        ("'x' || 1", "DoOrTrue"),
    ] {
        assert_eq!(Trace::of(text, JavaScripty).rules(), [rule], "{text}");
    }
}

#[test]
fn a_step_marks_its_redex_and_its_result_and_says_what_it_printed() {
    let trace = Trace::of("console.log(2 * 3); (x => x + 1)(4)", JavaScripty);
    assert_eq!(trace.redexes(), ["2 * 3", "console.log(6)", "undefined; (x => x + 1)(4)", "(x => x + 1)(4)", "4 + 1"]);
    assert_eq!(marked(trace.steps[0].after()), "6");
    assert_eq!(trace.steps.iter().map(|step| step.output()).collect::<Vec<_>>(), ["", "6\n", "", "", ""]);
    assert_eq!(trace.steps.iter().map(|step| step.depth()).collect::<Vec<_>>(), [2, 1, 0, 0, 0]);
    assert_eq!(trace.steps.iter().position(|step| step.is_call()), Some(3));
}

#[test]
fn a_value_takes_no_step() {
    for text in ["7", "x => x + 1", "({ a: 1, b: { c: y => y } })"] {
        let trace = Trace::of(text, JavaScripty);
        assert!(trace.steps.is_empty() && trace.outcome.value().is_some(), "{text}");
    }
}

#[test]
fn a_dynamic_type_error_is_the_last_step() {
    for (text, course, rules) in [
        ("!3(console.log(1))", JavaScripty, "SearchUnary TypeErrorCall"),
        ("(x => x) === console.log(1)", JavaScripty, "TypeErrorEquality1"),
        ("1 !== (x => x)", Jakarta, "TypeErrorEqual2"),
        ("undefined.a", JavaScripty, "TypeErrorGetField"),
    ] {
        let trace = Trace::of(text, course);
        assert_eq!((trace.rules(), trace.terms()), (vec![rules.to_owned()], vec!["typeerror"]));
        assert_eq!((trace.outcome.error().unwrap().kind(), trace.outcome.output()), (ErrorKind::Type, ""));
    }
}

#[test]
fn an_unbound_name_is_stuck_where_it_was_written() {
    let trace = Trace::of("const a = 1;\na + b", JavaScripty);
    assert_eq!(trace.terms(), ["1 + b"]);
    let place = trace.outcome.error().unwrap().location().unwrap();
    assert_eq!((place.line(), place.column()), (2, 5));
}

#[test]
fn the_passing_mode_decides_what_is_substituted() {
    let terms = |pass| Trace::under("(x => x * x)(1 + 2)", JavaScripty, pass).terms().join(" | ");
    assert_eq!(terms(Pass::Value), "(x => x * x)(3) | 3 * 3 | 9");
    assert_eq!(terms(Pass::Name), "(1 + 2) * (1 + 2) | 3 * (1 + 2) | 3 * 3 | 9");
    assert_eq!(Trace::under("(x => x * x)(1 + 2)", JavaScripty, Pass::Need).rules()[2], "SearchBinary1 DoRemember");
    assert_eq!(terms(Pass::Need), "(1 + 2) * (1 + 2) | 3 * (1 + 2) | 3 * 3 | 9");
}

#[test]
fn order_and_logic_decide_which_redex_is_next() {
    let backwards = Strategy::default().with_order(Order::RightToLeft);
    assert_eq!(Trace::under("(1 + 2) * (3 + 4)", JavaScripty, backwards).redexes(), ["3 + 4", "1 + 2", "3 * 7"]);
    assert_eq!(Trace::under("(list (+ 1 2) 0 (* 3 4))", Scheme, backwards).terms()[0], "(list (+ 1 2) 0 12)");
    let strict = Strategy::default().with_logic(Logic::Strict);
    assert_eq!(Trace::under("false && !true", JavaScripty, strict).rules(), ["SearchBinary2 DoNot", "DoAndFalse"]);
    assert_eq!(Trace::of("false && !true", JavaScripty).rules(), ["DoAndFalse"]);
}

#[test]
fn a_term_steps_to_a_term_until_it_is_a_value() {
    let from = |text| Term::parse(text, JavaScripty).unwrap();
    let terms = std::iter::successors(Some(from("(1 - 3) * (2 - 6)")), |term| term.step(Pass::Value).unwrap());
    assert_eq!(terms.map(|term| term.to_string()).collect::<Vec<_>>()[1..], ["-2 * (2 - 6)", "-2 * -4", "8"]);
    let omega = from("(w => w(w))(w => w(w))");
    assert_eq!(omega.step(Pass::Value).unwrap(), Some(omega));
    assert_eq!(from("1(2)").step(Pass::Value).unwrap_err().kind(), ErrorKind::Type);
    let defining = Term::parse("(define x 1) x", Scheme).unwrap();
    assert_eq!(defining.step(Pass::Value).unwrap_err().kind(), ErrorKind::Input);
}
