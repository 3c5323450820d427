//! The type checker, and the parameters and declarations that are marked `name`.

use bindery::{ErrorKind, Language, Model, Pass, Program};

use crate::support::{assert_prints, assert_prints_under, assert_refused};

fn assert_types(cases: &[(&str, &str)]) {
    for &(text, expected) in cases {
        let program = Program::parse(text, Language::Typed).unwrap_or_else(|error| panic!("{text}: {error}"));
        assert_eq!(program.static_type(), Some(expected), "{text}");
    }
}

#[test]
fn each_rule_gives_its_type() {
    assert_types(&[
        ("", "Undefined"),
        ("-1 * 2 % NaN", "number"),
        ("'a' + 'b'", "string"),
        ("!('a' < 'b') || 1 >= 2 && { a: 1, b: '' } !== { b: '', a: 2 }", "bool"),
        ("console.log(1, (n: number) => n), true ? {} : {}", "{}"),
        ("name a = 1; const a = a > 0; a", "bool"),
        ("{ inner: { f: () => 'x' } }.inner", "{ f: () => string }"),
        ("function (n: number) { n }", "(n: number) => Undefined"),
        ("function f(f: number) { return f }", "(f: number) => number"),
        ("function f(n: number): number { if (n < 1) return 1; return n * f(n - 1) }", "(n: number) => number"),
        ("function a(n: number): bool { return b(n) } function b(n: number): bool { return a(n) } a(1)", "bool"),
        ("function a() { return b() } function b() { return 1 } a()", "number"),
        ("(b: bool) => { if (b) console.log(1); if (b) 1; else 'a'; return b }", "(b: bool) => bool"),
    ]);
}

#[test]
fn every_spelling_prints_as_the_first() {
    assert_types(&[
        ("(a: const boolean, b: undefined, c: ((string))) => a", "(a: bool, b: Undefined, c: string) => bool"),
        ("(r: { b: bool, a: {}; }) => 1", "(r: { b: bool; a: {} }) => number"),
        (
            "(f: (number, name bool) => () => string) => f(1, true)",
            "(f: (number, name bool) => () => string) => () => string",
        ),
        ("(f: ((n: number) => number)) => f", "(f: (n: number) => number) => (n: number) => number"),
        ("(name: name string, number: number) => name", "(name: name string, number: number) => string"),
        ("(n: number): (number) => n", "(n: number) => number"),
        ("(n: number): (number) => number => (m: number) => n", "(n: number) => (number) => number"),
        ("(): { a: number } => { a: 1 }", "() => { a: number }"),
        (
            "function (): (n: number) => { a: bool } { return (m: number) => { a: true } }",
            "() => (n: number) => { a: bool }",
        ),
        ("const f: (number) => number = (n: number) => n; f(1)", "number"),
    ]);
}

#[test]
fn an_error_shows_the_expression_the_type_found_and_the_type_wanted() {
    let cases = [
        ("1 + 'a'", "'a'", "`'a'` has type string, but to match its left side, `+` needs number"),
        ("true + 1", "true", "needs number or string"),
        ("!0", "0", "has type number, but `!` needs bool"),
        ("true < false", "true", "needs number or string"),
        ("1 === '1'", "'1'", "needs number"),
        ("const o = { p: { f: () => 1 } }; o !== o", "o", "no function"),
        ("if (1) 2", "1", "a condition needs bool"),
        ("true ? { a: 1 } : { b: 1 }", "{ b: 1 }", "needs { a: number }"),
        ("3(4)", "3", "a call needs a function"),
        ("((n: number) => n)()", "(n: number) => n", "0 arguments"),
        ("((f: (name bool) => bool) => 1)((b: bool) => b)", "(b: bool) => b", "needs (name bool) => bool"),
        ("'text'.length", "'text'", "a field `length`"),
        ("const n: string = 1", "1", "`n` needs string"),
        ("n => n", "n", "needs a type"),
        ("function f(n: number) { return f }", "f", "needs a result type"),
        ("(n: number): number => { const m = n }", "{ const m = n }", "ends without a value"),
        ("true ? 1 : nowhere", "nowhere", "not bound"),
        ("const f = (n: number): number => f(n)", "f", "write `function f("),
    ];
    assert_refused(Language::Typed, ErrorKind::StaticType, &cases);
}

#[test]
fn an_annotation_or_a_name_declaration_makes_a_program_typed() {
    for text in ["name a = 1; a", "const a: number = 1", "(a: bool) => a", "function (): number { return 1 }"] {
        assert_eq!(Program::parse(text, Language::Jakarta).unwrap().language(), Language::Typed, "{text}");
    }
    assert_prints(&[("const name = { number: 1 }; true ? name : name", "{ number: 1 }"), ("1 + true", "2")]);
}

#[test]
fn an_explicit_name_is_by_name_under_every_mode() {
    let cases = [
        ("name a = (console.log('a'), 1); name unused = console.log('u'); a + a", "a\na\n2"),
        ("const f = (a: name number) => a * a; { f: f }.f((console.log('a'), 3))", "a\na\n9"),
    ];
    for &pass in Pass::ALL {
        assert_prints_under(Model::ALL, pass, &cases);
    }
    assert_prints_under(Model::ALL, Pass::Need, &[("((a: const number) => a + a)((console.log('a'), 1))", "a\n2")]);
}
