//! Each operation that machine code does in line, on the edges of its common case.
//!
//! A function is compiled for the types that it meets first, and again as others make it miss. So each operation is
//! given its operands in several orders, and as constants too.

use std::fmt::Write;

use bindery::{Language, Pass, Permissions};

use crate::{agreed, options, parse};

const INTEGERS: &str = "7 0 1 -1 2 -7 8 1125899906842623 -1125899906842624 4294967296 33554432";
const FLOATS: &str = "2.5 0.0 -0.0 -3.0 1e308 +inf.0 -inf.0 +nan.0";
const LARGE: &str = "1125899906842624 -9223372036854775807 9223372036854775808 1/2 x";
const DATA: &str =
    r#"(1 2 3) ((a) . b) ((0) (a 1) (1.0)) #(1 2) #() "ab" "" #\a #\b #u8(1 2) () #f a 0 1 2 -1 1.0 256 55296"#;

/// Applies each form, in which `x` and `y` are free, to every pair of each list of values.
fn assert_scheme_agrees(forms: &[String], lists: &[&[&str]]) {
    let mut text = "(define (try f xs)
                      (for-each (lambda (x)
                                  (for-each (lambda (y) (write (guard (e (#t 'fails)) (f x y))) (display \" \")) xs)
                                  (newline))
                                xs))"
        .to_owned();
    for (form, list) in forms.iter().flat_map(|form| lists.iter().map(move |list| (form, list.join(" ")))) {
        write!(text, "\n(try (lambda (x y) {form}) '({list}))").unwrap();
    }
    let outcome = agreed(&parse(&text, Language::Scheme), Pass::Value, &[options().with_eager_compilation(true)]);
    assert_eq!(outcome.error().map(|error| error.message()), None);
}

fn forms(names: &str, patterns: &[&str]) -> Vec<String> {
    names.split(' ').flat_map(|name| patterns.iter().map(move |pattern| pattern.replace("OP", name))).collect()
}

#[test]
fn scheme_arithmetic() {
    let orders: [&[&str]; 2] = [&[INTEGERS, FLOATS, LARGE], &[FLOATS, "3 0"]];
    assert_scheme_agrees(&forms("+ - * / quotient remainder modulo min max < = >=", &["(OP x y)"]), &orders);
    let with_constants = ["(list (OP x 8) (OP x 7) (OP x -1))", "(list (OP 0 x) (OP x 0.5) (OP x 0))"];
    assert_scheme_agrees(&forms("+ - * / quotient remainder modulo", &with_constants), &orders[..1]);
    let unary = "- abs square sqrt inexact exact floor round truncate sin cos exp log atan even? zero? number?";
    assert_scheme_agrees(&forms(unary, &["(OP x)"]), &orders);
    assert_scheme_agrees(&forms("+ *", &["(let ((z (- (OP x y) (OP y x)))) (list z (- z) (eqv? z z)))"]), &orders[1..]);
}

#[test]
fn scheme_bits_and_kinds_of_number() {
    let orders: [&[&str]; 2] = [&[INTEGERS, FLOATS, LARGE], &[LARGE, "3 0"]];
    assert_scheme_agrees(&forms("bitwise-and bitwise-ior bitwise-xor", &["(OP x y)"]), &orders);
    let shifted = [INTEGERS, "49 50 62 63 64 -50 -62 -63 -64 2.0 x"];
    assert_scheme_agrees(&["(and (< -99 y 99) (arithmetic-shift x y))".to_owned()], &[&shifted]);
    let kinds = "integer? exact-integer? rational? real? exact? inexact?";
    assert_scheme_agrees(&forms(kinds, &["(list (OP x) (if (OP y) 1 2))"]), &orders);
}

#[test]
fn scheme_input() {
    let open = r#"(let ((p (case y ((0) (open-input-string "aé")) ((1) (open-input-bytevector #u8(0 200)))
                                   ((2) (open-output-string)) ((3) (open-input-string "bcde")) (else y))))"#;
    let reads = format!("{open} (if (eqv? x 3) (close-port p)) (let* ((a (OP p)) (b (OP p))) (list a b (OP p))))");
    assert_scheme_agrees(&forms("read-char peek-char read-u8 peek-u8", &[&reads]), &[&["0 1 2 3 4 #(1)"]]);
}

#[test]
fn scheme_output_to_a_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.txt");
    let text = format!(
        "(define (put x port) (guard (e (#t (display 'fails))) (write-char x port)))
         (define file (open-output-file {path:?}))
         (define memory (open-output-string))
         (do ((i 0 (+ i 1))) ((= i 3000)) (for-each put '(#\\a #\\é #\\b #\\c) (list file file file memory)))
         (put 97 file) (put #\\d 0) (close-port file) (put #\\e file)
         (string-length (get-output-string memory))"
    );
    let options = options().with_eager_compilation(true).with_permissions(Permissions::new().with_write(folder.path()));
    let outcome = agreed(&parse(&text, Language::Scheme), Pass::Value, &[options]);
    assert_eq!((outcome.output(), outcome.value()), ("failsfailsfails", Some("3000")));
    assert_eq!(std::fs::read_to_string(path).unwrap(), "aéb".repeat(3000));
}

#[test]
fn scheme_data() {
    let reads = "vector-ref string-ref bytevector-u8-ref eq? eqv? equal? char<? cons vector memq memv assq assoc";
    assert_scheme_agrees(&forms(reads, &["(OP x y)"]), &[&[DATA]]);
    let unary = "length bytevector-length car cdr cadr caar vector-length string-length char->integer integer->char pair? null? symbol?";
    assert_scheme_agrees(&forms(unary, &["(OP x)"]), &[&[DATA]]);
    let changes = [
        "(let ((v (make-vector 2 0))) (vector-set! v x y) v)",
        "(let ((s (make-string 2 #\\z))) (string-set! s 0 #\\y) (string-set! s x y) (list s (string-ref s x)))",
        "(let ((b (make-bytevector 2 0))) (bytevector-u8-set! b x y) b)",
    ];
    assert_scheme_agrees(&changes.map(str::to_owned), &[&[DATA]]);
}

const JAVASCRIPTY: &[&str] = &[
    "7",
    "0",
    "-0",
    "-4",
    "2.5",
    "4503599627370497",
    "4611686018427387904",
    "1e19",
    "Infinity",
    "NaN",
    "true",
    "undefined",
    "''",
    "'a'",
    "'a' + 'b'",
    "'ab'",
    "{a: 1}",
    "{b: 2, a: 1}",
];

#[test]
fn javascript_counters_and_arrays() {
    let steps = [
        "x + i",
        "x * -i",
        "x * 3 + 1",
        "x / 2",
        "x % 7 - 3",
        "x * x",
        "(x | 0) * (i - 2)",
        "x << i",
        "x >>> 1",
        "a[x]",
        "a[i] = x, a[i - 1]",
        "a.push(x) - x",
        "Math.max(x, -x)",
        "Math.floor(x / 3)",
        "x === i ? 0 : x + 0.5",
    ];
    let mut text = String::new();
    for step in steps {
        let walk = format!("const a = [2, 0, 1]; for (let i = 0; i < 5; i++) {{ x = ({step}); console.log(x); }}");
        let starts = "[1, 0, 8, -4, -0, 2.5, 2 ** 51 - 3, 2 ** 53, -(2 ** 40), NaN, '1', null]";
        writeln!(text, "{starts}.forEach(x => {{ {walk} }});").unwrap();
    }
    let outcome = agreed(&parse(&text, Language::JavaScript), Pass::Value, &[options().with_eager_compilation(true)]);
    assert_eq!(outcome.output().lines().count(), steps.len() * 12 * 5);
}

#[test]
fn javascripty_operators() {
    let mut expressions = forms("+ - * / % < >= === !==", &["x OP y", "x OP 2", "7 OP x"]);
    expressions
        .extend(["-x", "x ? 1 : 2", "x % 7 === 0", "x === 'ab'", "x === undefined", "x && x.a"].map(str::to_owned));
    let list =
        JAVASCRIPTY.iter().rev().fold("undefined".to_owned(), |rest, item| format!("{{item: {item}, rest: {rest}}}"));
    let mut text = format!(
        "const all = {list};
         function row(f, x, ys) {{ return ys === undefined ? 0 : (console.log(f(x, ys.item)), row(f, x, ys.rest)); }}
         function rows(f, xs) {{ return xs === undefined ? 0 : (row(f, xs.item, all), rows(f, xs.rest)); }}"
    );
    expressions.iter().for_each(|expression| write!(text, "\nrows((x, y) => {expression}, all);").unwrap());
    let outcome = agreed(&parse(&text, Language::JavaScripty), Pass::Value, &[options().with_eager_compilation(true)]);
    assert_eq!(outcome.output().lines().count(), expressions.len() * JAVASCRIPTY.len().pow(2));
}
