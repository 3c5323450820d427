//! Each rule concludes the programs that it should.

use bindery::{Logic, Model, Order, Pass, Strategy};

use crate::derive;

fn assert_concluded_by(strategy: Strategy, cases: &[(&str, &str)]) {
    for (text, rule) in cases {
        for model in [Model::Env, Model::Dynamic] {
            assert_eq!(derive(text, model, strategy).judgements()[0].rule(), Some(*rule), "{text} on {model}");
        }
    }
}

const OPERATORS: &[(&str, &str)] = &[
    ("1", "EvalVal"),
    ("x => x", "EvalVal"),
    ("-'2'", "EvalNeg"),
    ("!0", "EvalNot"),
    ("1, 2", "EvalSeq"),
    ("1 + true", "EvalPlusNumber"),
    ("'a' + 1", "EvalPlusString1"),
    ("'a' + 'b'", "EvalPlusString1"),
    ("1 + 'b'", "EvalPlusString2"),
    ("'6' / 2", "EvalArith"),
    ("1 < '2'", "EvalInequalityNumber"),
    ("'a' >= 'b'", "EvalInequalityString"),
    ("1 !== 2", "EvalEquality"),
    ("1 && 0", "EvalAndTrue"),
    ("0 && 1", "EvalAndFalse"),
    ("1 || 0", "EvalOrTrue"),
    ("0 || 1", "EvalOrFalse"),
    ("console.log(1)", "EvalPrint"),
    ("1 ? 0 : 0", "EvalIfTrue"),
    ("'' ? 1 : 1", "EvalIfFalse"),
    ("const x = 1; x", "EvalConst"),
    ("(function (x) { return x })(1)", "EvalCall"),
    ("(function f(x) { return x })(1)", "EvalCallRec"),
    ("({a: 1})", "EvalObject"),
    ("({a: 1}).a", "EvalGetField"),
];

#[test]
fn values_come_from_the_rules_of_figure_4() {
    assert_concluded_by(Strategy::default(), OPERATORS);
}

#[test]
fn the_strategy_does_not_change_which_rule_fits() {
    let contrary = Strategy::from(Pass::Need).with_order(Order::RightToLeft).with_logic(Logic::Strict);
    assert_concluded_by(contrary, OPERATORS);
}

#[test]
fn type_errors_come_from_the_rules_of_figure_6() {
    let cases = [
        ("(x => x) === 1", "EvalTypeErrorEquality1"),
        ("1 === (x => x)", "EvalTypeErrorEquality2"),
        ("1(2)", "EvalTypeErrorCall"),
        ("-1(2)", "EvalPropagateUnary"),
        ("1(2) + 3", "EvalPropagateBinary1"),
        ("3 + 1(2)", "EvalPropagateBinary2"),
        ("console.log(1(2))", "EvalPropagatePrint"),
        ("1(2) ? 3 : 4", "EvalPropagateIf"),
        ("const x = 1(2); x", "EvalPropagateConst"),
        ("1(2)(3)", "EvalPropagateCall1"),
        ("(x => x)(1(2))", "EvalPropagateCall2"),
        ("(x => x(2))(1)", "EvalCall"),
    ];
    assert_concluded_by(Strategy::default(), &cases);
    for (text, _) in cases {
        assert_eq!(derive(text, Model::Env, Pass::Value).judgements()[0].failure(), Some("typeerror"), "{text}");
    }
}
