//! The page of `bindery step`.

use crate::driver::Browser;
use crate::{HOSTILE, assert_harmless};

const FACTORIAL: &str = "const fact = function fact(n) { return n === 0 ? 1 : n * fact(n - 1) };
                         console.log('go'); fact(2) + fact(3)";

fn open(text: &str) -> Browser {
    Browser::open(&["step", "-e", text])
}

fn slide_to(page: &mut Browser, step: usize) {
    page.evaluate(&format!("byId('slider').value = {step}; byId('slider').dispatchEvent(new Event('input'))"));
}

fn is_shown(page: &mut Browser, id: &str) -> bool {
    page.evaluate(&format!("byId('{id}').checkVisibility()")) == true
}

#[test]
#[ignore = "needs chromium"]
fn keys_buttons_and_the_slider_move_through_the_steps() {
    let mut page = open("(1 + 2) * 4 - 5");
    assert_eq!(page.texts("#before, #after"), ["(1 + 2) * 4 - 5", "3 * 4 - 5"]);
    assert_eq!(page.texts("#rules .rule"), ["SearchBinary1", "SearchBinary1", "DoPlusNumber"]);
    page.press("ArrowLeft");
    assert!(page.text("#position") == "Step 1 of 3" && !is_shown(&mut page, "ending"));
    page.press("ArrowRight");
    assert_eq!(page.texts("#before mark, #after mark"), ["3 * 4", "12"]);
    page.click("#last");
    page.press("ArrowRight");
    assert_eq!(page.texts("#position, #ending"), ["Step 3 of 3", "7"]);
    assert!(is_shown(&mut page, "ending"));
    page.click("#slider");
    assert_eq!(page.text("#position"), "Step 2 of 3");
    page.press("ArrowLeft");
    assert_eq!(page.text("#position"), "Step 1 of 3");
    let is_side_by_side = "byId('before').offsetTop === byId('after').offsetTop";
    assert_eq!(page.evaluate(is_side_by_side), true);
}

#[test]
#[ignore = "needs chromium"]
fn jumps_go_to_a_call_and_to_its_return() {
    let mut page = open(FACTORIAL);
    page.press("c");
    page.press("c");
    assert_eq!(page.texts("#before mark, #output"), ["‹fact›(1)", "go\n"]);
    assert!(page.text("#abbreviations").starts_with("‹fact› is function fact(n)"));
    page.screenshot("step");
    page.press("r");
    assert_eq!(page.text("#after"), "2 * 1 + ‹fact›(3)");
    page.press("r");
    assert_eq!(page.text("#after"), "2 + ‹fact›(3)");
    page.click("#next-call");
    page.click("#return");
    assert_eq!(page.text("#after"), "2 + 6");
}

#[test]
#[ignore = "needs chromium"]
fn a_call_returns_before_the_next_operand_or_command_starts() {
    let cases = [
        ("((lambda (f) (list (f 1) (f 2))) (lambda (x) (* 2 (+ x 1))))", "(list 4 ("),
        ("(postfix 0 3 (2 mul) exec 1 add)", "(1 add)   stack [6]"),
    ];
    for (text, returned) in cases {
        let mut page = open(text);
        page.press("c");
        page.press("r");
        assert!(page.text("#after").starts_with(returned), "{}", page.text("#after"));
    }
}

#[test]
#[ignore = "needs chromium"]
fn scheme_shows_its_renamings_and_its_store() {
    let mut page = open("(define n 1) (define (adder x) (lambda (y) (set! n (+ x y)))) ((adder 2) 3) n");
    page.press("c");
    assert!(page.text("#renamed").starts_with("y to "));
    page.screenshot("step-scheme");
    page.press("c");
    page.press("r");
    assert_eq!(page.texts("#store mark"), ["n = 5\n"]);
}

#[test]
#[ignore = "needs chromium"]
fn ten_thousand_steps_make_a_small_page() {
    let mut page = open("function fib(n) { return n < 2 ? n : fib(n - 1) + fib(n - 2) } fib(25)");
    slide_to(&mut page, 9000);
    assert_eq!(page.text("#position"), "Step 9000 of 10000");
    page.press("End");
    assert!(page.text("#ending").contains("--max-steps"));
    assert!(page.texts("body *:not(script)").len() < 100);
    assert_eq!(page.evaluate("byId('data').textContent.length < 4e6"), true);
    page.screenshot("step-long");
}

#[test]
#[ignore = "needs chromium"]
fn a_value_takes_no_steps() {
    let mut page = open("42");
    page.press("ArrowRight");
    assert!(page.text("#ending") == "42" && is_shown(&mut page, "ending") && !is_shown(&mut page, "slider"));
}

#[test]
#[ignore = "needs chromium"]
fn text_stays_text_in_a_trace() {
    let mut page = open(&format!("const s = '{HOSTILE}'; console.log(s); s"));
    page.press("End");
    assert_eq!(page.texts("#ending, #output"), [HOSTILE.to_owned(), format!("{HOSTILE}\n")]);
    assert!(page.text("#after").contains(HOSTILE));
    assert_harmless(&mut page);
}
