//! The first variable that the two scopes resolve differently.

use bindery::{Binding, Pass, RunOptions};

use crate::{PUZZLE, parse};

/// A binding's column and value.
type Found = Option<(usize, String)>;

/// The mention's column, then what static and dynamic scope find.
fn difference(text: &str, pass: Pass) -> Option<(usize, Found, Found)> {
    let difference = parse(text).scope_difference(pass, &RunOptions::new().with_fuel(10_000))?;
    let found = |binding: Option<&Binding>| Some((binding?.location()?.column(), binding?.value()?.to_owned()));
    Some((difference.location().column(), found(difference.static_binding()), found(difference.dynamic_binding())))
}

fn at(column: usize, value: &str) -> Found {
    Some((column, value.to_owned()))
}

#[test]
fn it_points_at_the_mention_and_at_both_bindings() {
    assert_eq!(difference(PUZZLE, Pass::Value), Some((32, at(7, "1"), at(36, "2"))));
    assert_eq!(
        parse(PUZZLE).scope_difference(Pass::Value, &RunOptions::new()).unwrap().to_string(),
        "The scopes first part at `x` on line 1, column 32: static scope finds the one bound to 1 at line 1, column 7; \
         dynamic scope finds the one bound to 2 at line 1, column 36."
    );
}

#[test]
fn either_scope_may_find_nothing() {
    assert_eq!(difference("(x => y => x)(1)(2)", Pass::Value), Some((12, at(2, "1"), None)));
    assert_eq!(difference("const f = () => x; (x => f())(2)", Pass::Value), Some((17, None, at(21, "2"))));
}

#[test]
fn two_calls_of_one_function_make_two_bindings() {
    let text = "(function f(n, k) { return n === 0 ? k() : f(n - 1, () => n) })(1, 0)";
    assert_eq!(difference(text, Pass::Value), Some((59, at(13, "1"), at(13, "0"))));
}

#[test]
fn what_makes_no_difference_is_passed_over() {
    assert_eq!(difference("const x = 1; const get = () => x; (x => get())(1)", Pass::Value), None);
    assert_eq!(difference("nowhere", Pass::Value), None);
    assert_eq!(difference("(x => x(x))(x => x(x))", Pass::Value), None);
}

#[test]
fn an_argument_that_is_put_off_counts_only_when_it_is_used() {
    let text = "const x = 1; const f = () => (y => 0)(x); (x => f())(2)";
    assert!(difference(text, Pass::Value).is_some());
    assert_eq!(difference(text, Pass::Name), None);
    let text = "const x = 1 + 1; const get = () => x; (x => get())(2 + 2)";
    assert_eq!(difference(text, Pass::Need), Some((36, at(7, "1 + 1"), at(40, "2 + 2"))));
}
