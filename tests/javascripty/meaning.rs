//! What programs mean. The answers are node's, except where the courses depart from it.

use bindery::{Language, Logic, Model, Order, Pass, Program, RunOptions, Strategy};

use crate::support::{assert_prints, assert_prints_under, wording};

const SAY: &str = "const say = it => (console.log(it), it);";

#[test]
fn values_convert() {
    assert_prints(&[
        (
            "console.log(true + true, false - 1, undefined * 2, '6' / '2', -'', -'x', (x => x) - 1)",
            "2 -1 NaN 3 -0 NaN NaN",
        ),
        (
            r"console.log('\n 4\t' * 1, '+.5e1' * 1, '5.' * 1, '0o17' * 1, '010' * 1, '+Infinity' * 1)",
            "4 5 5 15 10 Infinity",
        ),
        ("console.log('.' * 1, '1_0' * 1, '-0x1' * 1, '0x' * 1, '1e' * 1, 'infinity' * 1)", "NaN NaN NaN NaN NaN NaN"),
        ("'' + true + undefined + 1.50 + -0 + 1e21 + (x => x) + {}", "trueundefined1.501e+21function[object Object]"),
        ("console.log((x => x) + 1, true + undefined, {} + 1)", "NaN NaN [object Object]1"),
        ("console.log(!0, !-0, !'0', !' ', !undefined, !{}, NaN || '' || 0)", "true true false false true false 0"),
    ]);
}

#[test]
fn numbers_are_doubles() {
    assert_prints(&[
        (
            "console.log(123456789012345680000, 1.5e-7, 1 / 3, 2147483647 + 1)",
            "123456789012345680000 1.5e-7 0.3333333333333333 2147483648",
        ),
        (
            "console.log(-4 % 2, 4 % -3, 0.75 % 0.5, 3 % Infinity, Infinity % 3, -0 % 1, 1e18 % 7)",
            "-0 1 0.25 3 NaN -0 1",
        ),
        ("const times = (a, b) => a * b; console.log(times(0, -1), times(-0, -1), 0 - 0, -0 + 0)", "-0 0 0 0"),
    ]);
}

#[test]
fn only_two_strings_compare_as_strings() {
    assert_prints(&[
        (
            "console.log('2' > '12', '2' > 12, 'B' < 'a', '' < 'a', 'ab' >= 'a', 'a' < 1, 'a' >= 1)",
            "true false true true true false false",
        ),
        ("console.log(true >= 1, undefined <= undefined, '😀' < '\u{FF00}', (x => x) < 1)", "true false true false"),
        ("const not = (a, b) => !(a < b) ? 'not' : 'less'; not(NaN, 1) + not(0, 1)", "notless"),
    ]);
}

#[test]
fn equality_is_by_content_and_refuses_functions() {
    assert_prints(&[
        ("console.log('a' + 'b' === 'ab', 1 === true, 0 !== '', undefined === undefined)", "true false true true"),
        (
            "console.log({ a: { b: 1 }, c: 2 } === { c: 2, a: { b: 1 } }, { a: 1 } === { a: 1, b: undefined })",
            "true false",
        ),
        ("const o = { a: NaN }; console.log(o === o, { a: 0 } === { a: -0 }, {} === undefined)", "false true false"),
        ("const f = x => x; f !== console.log('never')", "error: type"),
        ("const f = x => x; console.log('first') === f", "first\nerror: type"),
        ("const o = { f: x => x }; o === o", "error: type"),
    ]);
}

#[test]
fn calls_pad_and_drop_arguments() {
    assert_prints(&[
        ("((a, b, c) => console.log(a, b, c))(1)", "1 undefined undefined"),
        (&format!("{SAY} (() => 0)(say(1), say(2))"), "1\n2\n0"),
        (&format!("{SAY} say('f')(say('never'))"), "f\nerror: type"),
        ("((a, a) => a)(1, 2)", "2"),
        ("const f = function g(n) { return n ? g(n - 1) : 'end' }; const g = 0; f(2)", "end"),
        ("const a = 1; const a = a + 1; const a = a * 10; a", "20"),
    ]);
}

#[test]
fn whole_numbers_convert_to_their_digits() {
    assert_prints(&[
        ("const s = n => n + ' '; s(0) + s(-0) + s(9) + s(10) + s(-10) + s(1000)", "0 0 9 10 -10 1000 "),
        (
            "const s = n => n + ' '; s(4294967295) + s(4294967296) + s(0.5) + s(1e21)",
            "4294967295 4294967296 0.5 1e+21 ",
        ),
    ]);
}

#[test]
fn objects_keep_their_order_and_print_on_one_line() {
    assert_prints(&[
        (&format!("{SAY} {{ z: say(1), a: say(2), z: say(3) }}"), "1\n2\n3\n{ z: 3, a: 2 }"),
        (
            "({ a: { b: { c: { d: {} } } }, u: undefined, z: -0 })",
            "{ a: { b: { c: { d: {} } } }, u: undefined, z: -0 }",
        ),
        ("({ f: x => x, g: function h() {}, $: 1 })", "{ f: [Function], g: [Function: h], '$': 1 }"),
        (r#"({ a: "it's", b: '\'"', c: '\'"${', d: '\n\\' })"#, r#"{ a: "it's", b: `'"`, c: '\'"${', d: '\n\\' }"#),
        ("console.log({}.a, (1).a, 'é😀'.length); console.log(); undefined.a", "undefined undefined 3\n\nerror: type"),
    ]);
}

#[test]
fn the_passing_mode_governs_parameters_and_declarations() {
    let program =
        &format!("{SAY} const a = say('a'); const unused = say('u'); ((b, c) => a + b + b + a)(say('b'), say('c'))");
    assert_prints_under(Model::ALL, Pass::Value, &[(program, "a\nu\nb\nc\nabba")]);
    assert_prints_under(Model::ALL, Pass::Name, &[(program, "a\nb\nb\na\nabba")]);
    assert_prints_under(Model::ALL, Pass::Need, &[(program, "a\nb\nabba")]);
    for pass in [Pass::Name, Pass::Need] {
        let cases = [("const f = a => free => a; f(free)(1)", "error: unbound"), ("(a => 1)(nowhere)", "1")];
        assert_prints_under(Model::STATIC, pass, &cases);
        assert_prints_under(&[Model::Dynamic], pass, &[("const x = 1; (a => (x => a)(2))(x)", "1")]);
    }
}

#[test]
fn order_and_logic_can_be_changed() {
    let backwards = [
        (&*format!("{SAY} say(1) - say(2) * say(3)"), "3\n2\n1\n-5"),
        (&format!("{SAY} ((a, b) => a - b)(say(1), say(2))"), "2\n1\n-1"),
        (&format!("{SAY} say(1), say(2) && say(3)"), "1\n2\n3\n3"),
    ];
    assert_prints_under(Model::ALL, Strategy::default().with_order(Order::RightToLeft), &backwards);
    let strict = [(&*format!("{SAY} say(0) && say(1) || say(2)"), "0\n1\n2\n2"), ("1 || nowhere", "error: unbound")];
    assert_prints_under(Model::ALL, Strategy::default().with_logic(Logic::Strict), &strict);
}

#[test]
fn every_model_marks_the_same_place() {
    let cases = [
        ("const apply = f => 1 + f(2); apply(x => x); apply(3)", "f(2)"),
        ("const same = (a, b) => a === b ? 1 : 0; same(1, 1) + same(1, same)", "a === b"),
        ("function last(list) { return list.end ? 0 : last(list.tail) } last({ tail: {} })", "list.end"),
        ("const id = x => x; const o = {}; o.a; id(o).a.b", "id(o).a.b"),
        ("const twice = x => x + x; twice(1) + twice(2 * oops)", "oops"),
    ];
    for (text, marked) in cases {
        let program = Program::parse(text, Language::JavaScripty).unwrap();
        for (&model, &pass) in Model::ALL.iter().flat_map(|model| Pass::ALL.iter().map(move |pass| (model, pass))) {
            let outcome = program.prepare_with(model, pass).unwrap().run(&RunOptions::new());
            let place = outcome.error().and_then(|error| error.location()).map(|place| &text[place.range()]);
            assert_eq!(place, Some(marked), "{model} by {pass}: {text}");
        }
    }
}

#[test]
fn a_declaration_out_of_reach_is_explained() {
    let cases = [
        ("const down = n => n && down(n - 1); down(1)", "write `function down("),
        ("square(2); function square(n) { return n * n }", "declared further on"),
        ("const get = () => later; const later = 1; get()", "declared further on"),
    ];
    for (text, advice) in cases {
        let outcome =
            Program::parse(text, Language::JavaScripty).unwrap().prepare(Model::Env).unwrap().run(&RunOptions::new());
        assert!(wording(outcome.error().unwrap()).contains(advice), "{text}: {outcome:?}");
    }
}
