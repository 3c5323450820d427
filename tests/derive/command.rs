//! `bindery derive` as a user meets it.

use std::process::Command;

use serde_json::{Value, json};

/// The exit status, standard output and standard error.
fn derive(arguments: &[&str]) -> (i32, String, String) {
    let ended = Command::new(env!("CARGO_BIN_EXE_bindery")).arg("derive").args(arguments).output().unwrap();
    (ended.status.code().unwrap(), String::from_utf8(ended.stdout).unwrap(), String::from_utf8(ended.stderr).unwrap())
}

#[test]
fn the_tree_comes_first_and_then_what_run_prints() {
    let expected = "\
E0 ⊢ const x = 2; console.log(x); -x ⇓ -2  [EvalConst]
├ E0 ⊢ 2 ⇓ 2  [EvalVal]
│ E1 = E0[x ↦ 2]
└ E1 ⊢ console.log(x); -x ⇓ -2  [EvalSeq]
  ├ E1 ⊢ console.log(x) ⇓ undefined  [EvalPrint] prints \"2\\n\"
  │ └ E1 ⊢ x ⇓ 2  [EvalVar]
  └ E1 ⊢ -x ⇓ -2  [EvalNeg]
    └ E1 ⊢ x ⇓ 2  [EvalVar]

2
-2
";
    assert_eq!(derive(&["-e", "const x = 2; console.log(x); -x"]), (0, expected.to_owned(), String::new()));
}

#[test]
fn the_json_extends_that_of_run() {
    let (status, output, _) = derive(&["--json", "-e", "const x = 2;\nx"]);
    let json: Value = serde_json::from_str(&output).unwrap();
    assert_eq!((status, &json["value"], &json["error"], &json["output"]), (0, &json!("2"), &json!(null), &json!("")));
    assert_eq!(
        json["judgements"][2],
        json!({"depth": 1, "rule": "EvalVar", "environment": 1, "expression": "x", "value": "2", "line": 2, "column": 1})
    );
    assert_eq!(json["environments"][1], json!({"parent": 0, "bindings": [{"name": "x", "value": "2"}]}));
}

#[test]
fn a_program_that_does_not_parse_still_gives_json() {
    let (status, output, _) = derive(&["--json", "-e", "1 +"]);
    let json: Value = serde_json::from_str(&output).unwrap();
    assert_eq!((status, &json["error"]["kind"], &json["judgements"]), (1, &json!("syntax"), &json!([])));
}

#[test]
fn an_endless_derivation_stops_loudly_and_its_lines_stay_short() {
    let (status, output, errors) = derive(&["-e", "(x => x(x))(x => x(x))"]);
    assert!(status == 3 && errors.contains("--max-steps"), "{errors}");
    assert_eq!(output.lines().filter(|line| line.contains('⊢')).count(), 10_000);
    assert!(output.lines().all(|line| line.chars().count() < 120));
}

#[test]
fn a_model_without_environments_is_bad_usage() {
    let (status, _, errors) = derive(&["-e", "1", "--model", "subst"]);
    assert!(status == 2 && errors.contains("env, dynamic"), "{errors}");
}

#[test]
fn compare_names_the_variable_at_which_the_scopes_part() {
    let arguments = ["compare", "-e", crate::PUZZLE];
    let output = Command::new(env!("CARGO_BIN_EXE_bindery")).args(arguments).output().unwrap().stdout;
    assert!(String::from_utf8(output).unwrap().contains("The scopes first part at `x` on line 1, column 32"));
}
