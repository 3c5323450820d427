//! Simple terms: a few primitives on values and names, which wait for nothing and so need no stack.
//!
//! Each kind has a small function, and a reference to the node says which, in its [`Shortcut`].

use seq_macro::seq;

use super::code::{Code, Rule, Site, SiteId};
use super::objects::{assign, closure, fetch, suspend};
use super::shortcut::Shortcut;
use crate::model::bounds::WIDEST_DIRECT;
use crate::runtime::primitive::inline::{CASES, Inline, common_case, operand_count};
use crate::runtime::{Runtime, Tag, Value};
use crate::syntax::Result;

type Evaluator = fn(&mut Runtime, &Code, Value) -> Result<Value>;

pub(super) const GLOBAL: Shortcut = Shortcut::simple(0);
const FIRST_STRICT: usize = 10;
const FIRST_CASE: usize = FIRST_STRICT + 1 + WIDEST_DIRECT;

#[rustfmt::skip]
static EVALUATORS: [Evaluator; FIRST_CASE + 2 * CASES.len()] = seq!(CASE in 0..40 { [
    global, variable, function, delay, field, branch, logic::<false>, logic::<true>, sequence, assignment,
    strict::<0>, strict::<1>, strict::<2>, strict::<3>, strict::<4>, strict::<5>, strict::<6>, strict::<7>, strict::<8>,
    #(primitive::<CASE, false>, primitive::<CASE, true>,)*
] });

/// The short cut of a node whose children are simple, if its rule has one. It is flat if they will all be values.
pub(super) fn shortcut(site: &Site, is_flat: bool) -> Option<Shortcut> {
    Some(Shortcut::simple(match site.rule {
        Rule::Global(_) => 0,
        Rule::Fetch(_) => 1,
        Rule::Function(_) => 2,
        Rule::Delay => 3,
        Rule::Field(_) => 4,
        Rule::If => 5,
        Rule::And => 6,
        Rule::Or => 7,
        Rule::Sequence => 8,
        Rule::AssignLocal | Rule::AssignGlobal(_) => 9,
        _ if let Inline(Some(case)) = site.inline => FIRST_CASE + 2 * usize::from(case) + usize::from(is_flat),
        Rule::Primitive(_) | Rule::Record(_) => FIRST_STRICT + site.count as usize,
        _ => return None,
    }))
}

/// The value of `term` if it is simple, and otherwise `term` as it is.
#[inline(always)]
pub(super) fn simplify(runtime: &mut Runtime, code: &Code, term: Value) -> Result<Value> {
    EVALUATORS.get(Shortcut::simple_number(term)).map_or(Ok(term), |evaluate| evaluate(runtime, code, term))
}

fn primitive<const CASE: usize, const IS_FLAT: bool>(runtime: &mut Runtime, code: &Code, node: Value) -> Result<Value> {
    let operand = |runtime: &mut Runtime, term: Value| if IS_FLAT { Ok(term) } else { simplify(runtime, code, term) };
    let (first, second) = if const { operand_count(CASE) == 1 } {
        (operand(runtime, runtime.heap.field(node, 0))?, Value::UNSPECIFIED)
    } else {
        let [first, second] = runtime.heap.first_fields(node);
        let first = operand(runtime, first)?;
        let is_refused = const { CASES[CASE].refuses_function_early() } && first.is(Tag::Closure);
        (first, if is_refused { first } else { operand(runtime, second)? })
    };
    match common_case::<CASE>(runtime, first, second) {
        Some(result) => Ok(result),
        None => in_full(runtime, code, node, first, second),
    }
}

/// Runs the primitive of `node` on operands that are not its common case.
#[cold]
#[inline(never)]
fn in_full(runtime: &mut Runtime, code: &Code, node: Value, first: Value, second: Value) -> Result<Value> {
    let operands = &[first, second][..runtime.heap.field_count(node)];
    at_site(runtime, code, node, |runtime, rule| match rule {
        Rule::Primitive(operator) => runtime.run_primitive(operator, operands),
        _ => unreachable!("only a primitive has a common case"),
    })
}

#[inline(always)]
pub(super) fn global(runtime: &mut Runtime, code: &Code, node: Value) -> Result<Value> {
    match code[SiteId::of(&runtime.heap, node)].rule {
        Rule::Global(global) if let Some(value) = runtime.defined_global(global) => Ok(value),
        _ => name_without_value(runtime, code, node),
    }
}

fn variable(runtime: &mut Runtime, code: &Code, node: Value) -> Result<Value> {
    match runtime.heap.field(runtime.heap.field(node, 0), 0) {
        Value::UNASSIGNED => name_without_value(runtime, code, node),
        content => Ok(content),
    }
}

#[cold]
#[inline(never)]
fn name_without_value(runtime: &mut Runtime, code: &Code, node: Value) -> Result<Value> {
    at_site(runtime, code, node, |runtime, rule| match rule {
        Rule::Global(global) => runtime.global(global),
        Rule::Fetch(variable) => fetch(runtime, variable, node),
        _ => unreachable!("the short cut follows from the rule"),
    })
}

fn field(runtime: &mut Runtime, code: &Code, node: Value) -> Result<Value> {
    let record = simplify(runtime, code, runtime.heap.field(node, 0))?;
    at_site(runtime, code, node, |runtime, rule| match rule {
        Rule::Field(name) => runtime.field(record, name),
        _ => unreachable!("the short cut follows from the rule"),
    })
}

fn function(runtime: &mut Runtime, _: &Code, node: Value) -> Result<Value> {
    Ok(closure(&mut runtime.heap, node))
}

fn delay(runtime: &mut Runtime, _: &Code, node: Value) -> Result<Value> {
    let [term] = runtime.heap.first_fields(node);
    Ok(suspend(&mut runtime.heap, Tag::Promise, term))
}

fn branch(runtime: &mut Runtime, code: &Code, node: Value) -> Result<Value> {
    let [test, consequent, alternative] = runtime.heap.first_fields(node);
    let test = simplify(runtime, code, test)?;
    simplify(runtime, code, if runtime.is_true(test) { consequent } else { alternative })
}

/// `or` stops at a true operand, and `and` at a false one.
fn logic<const STOPS_AT: bool>(runtime: &mut Runtime, code: &Code, node: Value) -> Result<Value> {
    let last = runtime.heap.field_count(node) - 1;
    for position in 0..last {
        let value = simplify(runtime, code, runtime.heap.field(node, position))?;
        if runtime.is_true(value) == STOPS_AT {
            return Ok(value);
        }
    }
    simplify(runtime, code, runtime.heap.field(node, last))
}

fn sequence(runtime: &mut Runtime, code: &Code, node: Value) -> Result<Value> {
    (0..runtime.heap.field_count(node))
        .try_fold(Value::UNSPECIFIED, |_, position| simplify(runtime, code, runtime.heap.field(node, position)))
}

fn assignment(runtime: &mut Runtime, code: &Code, node: Value) -> Result<Value> {
    let value = simplify(runtime, code, runtime.heap.field(node, 0))?;
    at_site(runtime, code, node, |runtime, rule| assign(runtime, rule, node, value))
}

/// A record, or a primitive with no common case.
fn strict<const COUNT: usize>(runtime: &mut Runtime, code: &Code, node: Value) -> Result<Value> {
    let mut operands = [Value::UNSPECIFIED; COUNT];
    for (position, operand) in operands.iter_mut().enumerate() {
        *operand = simplify(runtime, code, runtime.heap.field(node, position))?;
    }
    at_site(runtime, code, node, |runtime, rule| match rule {
        Rule::Primitive(operator) => runtime.run_primitive(operator, &operands),
        Rule::Record(shape) => Ok(runtime.heap.object(Tag::Record, shape.0, &operands)),
        _ => unreachable!("the short cut follows from the rule"),
    })
}

/// Applies the rule of `node`, and blames it for an error.
#[inline(always)]
fn at_site(
    runtime: &mut Runtime,
    code: &Code,
    node: Value,
    reduce: impl FnOnce(&mut Runtime, Rule) -> Result<Value>,
) -> Result<Value> {
    let site = SiteId::of(&runtime.heap, node);
    reduce(runtime, code[site].rule).map_err(|error| code.blame(runtime.core, error, site))
}
