//! Programs that are deep, long or wide.

use bindery::{ErrorKind, Language, Model, Pass, Program, RunOptions};

use crate::{javascripty, on_small_stack, scheme};

at_sizes! {
    nested_javascripty: 1_000, 9_000;
    nested_scheme: 1_000, 9_000;
    nested_binders: 300, 9_000;
    long_sums: 10_000, 300_000;
    many_statements: 3_000, 300_000;
    many_declarations: 600, 70_000;
    many_definitions: 600, 70_000;
    many_arguments: 5_000, 70_000;
    many_captured_variables: 600, 70_000;
    many_fields_and_items: 5_000, 70_000;
}

fn nest(opening: &str, core: &str, closing: &str, depth: usize) -> String {
    [&opening.repeat(depth), core, &closing.repeat(depth)].concat()
}

/// `pattern` for each number below `count`, with the number in place of `#`.
fn numbered(pattern: &str, separator: &str, count: usize) -> String {
    (0..count).map(|number| pattern.replace('#', &number.to_string())).collect::<Vec<_>>().join(separator)
}

fn nested_javascripty(depth: usize) {
    javascripty(&nest("(", "1", ")", depth)).gives(1);
    javascripty(&format!("(x => {})(1)", nest("x + (", "0", ")", depth))).gives(depth);
    javascripty(&nest("!", "true", "", depth)).gives(depth.is_multiple_of(2));
    javascripty(&nest("false ? 0 : ", "1", "", depth)).gives(1);
    javascripty(&nest("{ 0; ", "1", " }", depth)).gives(1);
    javascripty(&format!("({})", nest("{ a: ", "1", " }", depth))).gives(nest("{ a: ", "1", " }", depth));
    for &pass in Pass::ALL {
        javascripty(&format!("const next = n => n + 1; {}", nest("next(", "0", ")", depth))).by(pass).gives(depth);
    }
}

fn nested_scheme(depth: usize) {
    scheme(&format!("((lambda (x) {}) 1)", nest("(+ x ", "0", ")", depth))).gives(depth);
    scheme(&nest("(if #f 0 ", "1", ")", depth)).gives(1);
    scheme(&nest("(begin 0 ", "1", ")", depth)).gives(1);
    scheme(&nest("(or #f ", "1", ")", depth)).gives(1);
    scheme(&format!("'{}", nest("(", "a", ")", depth))).gives(nest("(", "a", ")", depth));
    scheme(&format!("`{}", nest("(", ",(+ 1 2)", ")", depth))).gives(nest("(", "3", ")", depth));
}

fn nested_binders(depth: usize) {
    javascripty(&format!("({}){}", nest("x => ", "x", "", depth), "(1)".repeat(depth))).on(Model::STATIC).gives(1);
    scheme(&format!("(define x 0) {}", nest("(let ((x (+ x 1))) ", "x", ")", depth))).gives(depth);
}

fn long_sums(terms: usize) {
    javascripty(&format!("(x => x{})(1)", " + x".repeat(terms - 1))).gives(terms);
    scheme(&format!("((lambda (x) (+{})) 1)", " x".repeat(terms))).gives(terms);
}

fn many_statements(count: usize) {
    let printed = "1\n".repeat(count);
    let prints_all = |outcome: &bindery::Outcome| outcome.value() == Some("2") && outcome.output() == printed;
    javascripty(&format!("{}2", "console.log(1);".repeat(count))).ends(prints_all);
    javascripty(&format!("(x => {{ {}return 2 }})(1)", "console.log(x);".repeat(count))).ends(prints_all);
    scheme(&format!("{}2", "(display \"1\\n\")".repeat(count))).ends(prints_all);
    scheme(&format!("(let ((n 0)) {}n)", "(set! n (+ n 1))".repeat(count))).gives(count);
}

fn many_declarations(count: usize) {
    let last = count - 1;
    javascripty(&format!("{} v1 + v{last}", numbered("const v# = #;", "", count))).gives(count);
    scheme(&format!("(let ({}) (+ v1 v{last}))", numbered("(v# #)", "", count))).gives(count);
    scheme(&format!("(let* ((n 0) {}) n)", "(n (+ n 1))".repeat(count))).gives(count);
}

fn many_definitions(count: usize) {
    let last = count - 1;
    javascripty(&format!("{} f1() + f{last}()", numbered("function f#() { return # };", "", count))).gives(count);
    let definitions = numbered("(define (f#) #)", "", count);
    scheme(&format!("{definitions} (+ (f1) (f{last}))")).gives(count);
    scheme(&format!("((lambda () {definitions} (+ (f1) (f{last}))))")).gives(count);
}

fn many_arguments(count: usize) {
    let last = count - 1;
    let (parameters, arguments) = (numbered("p#", ", ", count), numbered("#", ", ", count));
    for &pass in Pass::ALL {
        javascripty(&format!("(({parameters}) => p1 + p{last})({arguments})")).by(pass).gives(count);
    }
    javascripty(&format!("(({parameters}) => p{last})()")).gives("undefined");
    let (parameters, arguments) = (numbered("p#", " ", count), numbered("#", " ", count));
    scheme(&format!("((lambda ({parameters}) (+ p1 p{last})) {arguments})")).gives(count);
    scheme(&format!("((lambda all (length all)) {arguments})")).gives(count);
    scheme(&format!("(apply (lambda ({parameters}) p{last}) (iota {count}))")).gives(last);
}

fn many_captured_variables(count: usize) {
    let (parameters, arguments) = (numbered("p#", " ", count), "1 ".repeat(count));
    scheme(&format!("(((lambda ({parameters}) (lambda () (+ {parameters}))) {arguments}))"))
        .on(Model::STATIC)
        .gives(count);
}

fn many_fields_and_items(count: usize) {
    let last = count - 1;
    javascripty(&format!("({{ {} }}).f{last}", numbered("f#: #", ", ", count))).gives(last);
    scheme(&format!("(length (list {}))", numbered("#", " ", count))).gives(count);
    scheme(&format!("(length '({}))", numbered("#", " ", count))).gives(count);
    scheme(&format!("((lambda (x) (cond {})) {last})", numbered("((= x #) #)", "", count))).gives(last);
}

#[test]
fn nesting_past_the_limit_is_refused() {
    on_small_stack(|| {
        let texts =
            [("(", ")", Language::JavaScripty), ("x => ", "", Language::JavaScripty), ("(- ", ")", Language::Scheme)];
        for (opening, closing, language) in texts {
            let refusal = Program::parse(nest(opening, "1", closing, 10_001), language).unwrap_err();
            assert_eq!(refusal.kind(), ErrorKind::Limit, "{opening}: {refusal}");
        }
    });
}

#[test]
fn a_deep_program_has_a_derivation() {
    on_small_stack(|| {
        let program = javascripty(&nest(&format!("{:40}", "-"), "1", "", 9_000)).program;
        let derivation = program.derive(Model::Env, Pass::Value, &RunOptions::new(), 10_000).unwrap();
        assert_eq!((derivation.outcome().value(), derivation.judgements()[9_000].depth()), (Some("1"), 9_000));
    });
}
