//! A sixth model, written with the public API alone: the environment is a list of bindings, searched from its front,
//! as in the first Lisp. Functions capture the list, so scope is static. It passes by value only.

use bindery::kit::{Evaluator, Expr, Host, Kind, Value, Variable};
use bindery::{Error, ErrorKind, Pass, Strategy};

pub struct AssociationList;

impl Evaluator for AssociationList {
    type Code = ();

    fn name(&self) -> &str {
        "alist"
    }

    fn prepare(&self, program: Expr<'_>, strategy: Strategy) -> Result<(), Error> {
        let is_lazy = |variable: Variable| variable.pass(strategy) != Pass::Value;
        if strategy != Strategy::default() || program.descendants().flat_map(Expr::binders).any(is_lazy) {
            return Err(Error::new(ErrorKind::Input, "it passes by value, left to right"));
        }
        Ok(())
    }

    fn run<'r>(&self, _: &(), program: Expr<'r>, host: &mut Host<'r>) -> Result<Value<'r>, Error> {
        evaluate(program, EMPTY, host)
    }
}

// A binding is a frame of three slots.
const VARIABLE: usize = 0;
const VALUE: usize = 1;
const REST: usize = 2;
const EMPTY: Value = Value::UNSPECIFIED;

/// An expression in tail position is the next turn of the loop, so tail calls use no stack.
fn evaluate<'r>(mut expr: Expr<'r>, mut list: Value<'r>, host: &mut Host<'r>) -> Result<Value<'r>, Error> {
    loop {
        let last = expr.children().len().saturating_sub(1);
        expr = match expr.kind() {
            Kind::Local(variable) => return Ok(host.slot(find(variable, list, host), VALUE)),
            Kind::Function => return Ok(host.function(expr, list)),
            Kind::AssignLocal(variable) => {
                let value = operand(expr.child(0), list, host)?;
                host.set_slot(find(variable, list, host), VALUE, value);
                return Ok(Value::UNSPECIFIED);
            }
            Kind::If => {
                let test = operand(expr.child(0), list, host)?;
                expr.child(if host.is_true(test) { 1 } else { 2 })
            }
            Kind::And | Kind::Or => {
                for child in expr.children().take(last) {
                    let value = operand(child, list, host)?;
                    if host.is_true(value) == matches!(expr.kind(), Kind::Or) {
                        return Ok(value);
                    }
                }
                expr.child(last)
            }
            Kind::Sequence | Kind::Let => {
                let values = operands(expr.children().take(last), list, host)?;
                list = extend(list, expr.binders().zip(values), host);
                expr.child(last)
            }
            Kind::Recursive => {
                list = extend(list, expr.binders().map(|variable| (variable, Value::UNASSIGNED)), host);
                for (variable, function) in expr.binders().zip(expr.children()) {
                    let function = host.function(function, list);
                    host.set_slot(find(variable, list, host), VALUE, function);
                }
                expr.child(last)
            }
            Kind::Call | Kind::Apply => {
                let callee = operand(expr.child(0), list, host)?;
                let mut arguments = operands(expr.children().skip(1), list, host)?;
                if matches!(expr.kind(), Kind::Apply) {
                    arguments = host.spread(arguments[0])?;
                }
                let Some((function, captured)) = host.as_function(callee) else {
                    return host.call_primitive(callee, &arguments);
                };
                host.enter(callee, &mut arguments)?;
                list = extend(captured, function.binders().zip(arguments), host);
                function.child(0)
            }
            Kind::Delay | Kind::While => return Err(expr.unsupported()),
            // The rest do not depend on how variables are bound.
            _ => {
                let values = operands(expr.children(), list, host)?;
                return host.operate(expr, &values);
            }
        };
    }
}

fn operand<'r>(expr: Expr<'r>, list: Value<'r>, host: &mut Host<'r>) -> Result<Value<'r>, Error> {
    host.nested(|host| evaluate(expr, list, host))
}

fn operands<'r>(
    exprs: impl Iterator<Item = Expr<'r>>,
    list: Value<'r>,
    host: &mut Host<'r>,
) -> Result<Vec<Value<'r>>, Error> {
    exprs.map(|expr| operand(expr, list, host)).collect()
}

fn extend<'r>(
    list: Value<'r>,
    bindings: impl Iterator<Item = (Variable<'r>, Value<'r>)>,
    host: &mut Host<'r>,
) -> Value<'r> {
    bindings.fold(list, |rest, (variable, value)| host.frame(&[Value::mark(variable.id()), value, rest]))
}

/// Some enclosing form binds every local variable, so the search ends.
fn find<'r>(variable: Variable<'r>, mut list: Value<'r>, host: &Host<'r>) -> Value<'r> {
    while host.slot(list, VARIABLE) != Value::mark(variable.id()) {
        list = host.slot(list, REST);
    }
    list
}
