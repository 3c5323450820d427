//! Terms print as the user wrote them, and read back with the same meaning.

use bindery::{Language, Term, corpus};

fn term(text: &str) -> Term {
    Term::parse(text, Language::Scheme).unwrap()
}

#[test]
fn forms_print_as_they_were_written() {
    for text in [
        "(define (f x . more) (display x) more) (define g (lambda all all)) (f (g))",
        "(lambda () (if a b) (if a b c) (when a b c) (unless a b) (and a b) (or a b) (set! a (begin b c)))",
        "(cond (a 1) (b) (c => d) (e 2 3) (else 4))",
        "(case (f) ((1) 'one) ((a b) => g) (else (cond (x 1))))",
        "(let ((x 1) (y 2)) (let* ((x y) (x x)) (letrec ((f (lambda () (g))) (g (lambda () (f)))) x)))",
        "(let again ((i 0) (s '())) (again i s))",
        "(do ((i 0 (+ i 1)) (v v)) ((= i 3) (f) v) (g) (h))",
        "(do () (a))",
        "(lambda (n) (define (f) n) (define x (f)) (define (g) x) (display x) (g))",
        "(list (cons-stream 1 (stream-cdr s)) (force (delay 1)) (map f x) (apply f 1 x) (apply f x) car)",
        "(while (nd-or a b) (continue) (break (nd-and a b)))",
        r#"(f 1/2 -0.0 +inf.0 100000000000000000000 #\a #\space "a\n\"" '|a b| '(1 (a . b) #(c)) '#() #t)"#,
        "(L3 (define x 1.5) (+ x 1))",
    ] {
        assert_eq!(term(text).to_string(), text);
    }
}

#[test]
fn what_the_lowering_adds_is_never_captured() {
    assert_eq!(term("(lambda (list) `(,list))").to_string(), "(lambda (list_1) (list list_1))");
    assert_eq!(term("(define (list) 1) `(,list)").to_string(), "(define (list) 1) (#%list list)");
    let substituted = term("(lambda (if) x)").substitute("x", &term("(if a b)")).unwrap();
    assert_eq!(substituted.to_string(), "(lambda (if_1) (if a b))");
}

#[test]
fn a_definition_that_hides_a_variable_keeps_its_own_scope() {
    let printed = term("(lambda (x) (display x) (let () (define x 2) x))").to_string();
    assert_eq!(printed, "(lambda (x) (display x) (let ((x 2)) x))");
}

#[test]
fn long_chains_print_flat() {
    let repeated = |item: fn(usize) -> String| (0..12_000).map(item).collect::<String>();
    for text in [
        format!("(cond{})", repeated(|n| format!(" (x {n})"))),
        format!("(let* ((x 0){}) x)", repeated(|n| format!(" (x {n})"))),
        format!("(lambda (){} 0)", repeated(|n| format!(" (define x{n} {n})"))),
        format!("'(0{})", repeated(|n| format!(" {n}"))),
    ] {
        assert!(term(&text).to_string() == text, "{text:.40}");
    }
}

#[test]
fn corpus_programs_read_back_as_themselves() {
    for program in corpus::all().iter().filter_map(|example| example.parse().ok()) {
        if matches!(program.language(), Language::Scheme | Language::L3) {
            let printed = program.term().unwrap().to_string();
            assert_eq!(Term::parse(&*printed, Language::Scheme).unwrap().to_string(), printed);
        }
    }
}
