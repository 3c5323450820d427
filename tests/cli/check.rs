//! What `check` tells without running a program.

use serde_json::json;

use crate::support::{bindery, piped};

#[test]
fn a_typed_program_shows_its_type_and_does_not_run() {
    let program = "const n: number = 1; console.log(n); n > 0";
    bindery(&["check", "-e", program]).prints("bool\n");
    bindery(&["check", "--json", "-e", program]).prints("{\"type\":\"bool\",\"error\":null}\n");
}

#[test]
fn a_language_without_types_has_none() {
    bindery(&["check", "-e", "(car '())"]).prints("ok\n");
    bindery(&["check", "--json", "-e", "(car '())"]).prints("{\"type\":null,\"error\":null}\n");
}

#[test]
fn a_refused_program_fails() {
    bindery(&["check", "-e", "(n: number) => n && true"]).fails(1, "error[static-type]");
    let finished = bindery(&["check", "--json", "-e", "(1 +"]);
    assert_eq!((finished.status, &finished.json()["error"]["kind"]), (1, &json!("syntax")));
}

#[test]
fn unbound_names_are_listed_once_with_their_places() {
    let program = "(define (area side) (* sid sid))\n(later (area pie))\n(define (later x) x)";
    bindery(&["check", "-e", program])
        .prints("unbound: sid (line 1, column 24)\nunbound: pie (line 2, column 14)\n")
        .says("did you mean `side`?");
    let first = json!({"name": "sid", "line": 1, "column": 24, "suggestion": "side"});
    assert_eq!(bindery(&["check", "--json", "-e", program]).json()["unbound"][0], first);
}

#[test]
fn thousands_of_unbound_names_are_all_placed() {
    let program: String = (0..5000).map(|index| format!("é{index:04} ")).collect();
    let json = piped(&["check", "--json", "--lang", "scheme", "-"], program).json();
    assert_eq!(json["unbound"][4999]["column"], 6 * 4999 + 1);
}

#[test]
fn an_untyped_program_shows_a_type_if_it_has_one() {
    bindery(&["check", "-e", "({ a: 1 < 2 })"]).prints("{ a: bool }\n");
    bindery(&["check", "-e", "x => x"]).prints("ok, but it has no static type; --lang typed tells why\n");
    bindery(&["check", "--json", "-e", "1 + true"]).prints("{\"type\":null,\"error\":null}\n");
}

#[test]
fn a_postfix_program_shows_its_energy_and_whether_it_must_end() {
    bindery(&["check", "-e", "(postfix 0 1 2 add)"])
        .prints("energy: 6\nmust terminate: every step lowers the energy\n");
    assert_eq!(bindery(&["check", "--json", "-e", "(dup exec) dup exec"]).json()["must_end"], false);
}
