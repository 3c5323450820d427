//! Changes the size of any program, by replacing the number in one top-level declaration.

use crate::program::{Body, Program};
use crate::syntax::{Constant, Core, Error, ErrorKind, Expr, Kind, Source, Symbol};

/// The program with `size` in place of the number that the top-level `const` or `define` of `name` gives.
/// If the name is declared more than once, the first declaration changes.
///
/// ```
/// use bindery::{Language, Program, corpus};
///
/// let program = Program::parse("const depth = 5; depth * 2", Language::JavaScripty)?;
/// assert_eq!(corpus::rescale(&program, "depth", 80)?.source().text(), "const depth = 80; depth * 2");
/// # Ok::<(), bindery::Error>(())
/// ```
///
/// # Errors
/// An `input` error if there is no such declaration, or if its value is not written as a number.
pub fn rescale(program: &Program, name: &str, size: u64) -> Result<Program, Error> {
    let source = program.source();
    let undeclared = || {
        Error::new(ErrorKind::Input, format!("`{name}` is not declared at the top level of {}", source.name()))
            .with_help(format!("declare it as `const {name} = 10;` or `(define {name} 10)`"))
    };
    let Body::Core(owned) = program.body() else { return Err(undeclared()) };
    let core = owned.core();
    let value = core.symbols.find(name).and_then(|symbol| declared_value(core, symbol)).ok_or_else(undeclared)?;
    if !is_number(core, value) {
        let message = format!("`{name}` cannot be scaled, because its value is not written as a number");
        return Err(Error::new(ErrorKind::Input, message).at(value.span).located_in(source));
    }

    let literal = value.span.range();
    let text = format!("{}{size}{}", &source.text()[..literal.start], &source.text()[literal.end..]);
    Program::parse(Source::new(source.name(), &text), program.language())
}

/// The top level is the root's statements, and goes on in the body of a declaration that ends them.
fn declared_value<'a>(core: &Core<'a>, name: Symbol) -> Option<&'a Expr<'a>> {
    let mut rest = core.root;
    loop {
        let binders = rest.binders_over(rest.children.len().checked_sub(1)?);
        match rest.kind {
            Kind::Let(_) | Kind::Recursive(_) => {
                if let Some(position) = binders.iter().position(|&variable| core[variable].name == name) {
                    return Some(rest.children[position]);
                }
            }
            Kind::Sequence => {
                if let Some(value) = rest.children.iter().find_map(|statement| defined_value(core, statement, name)) {
                    return Some(value);
                }
            }
            _ => return defined_value(core, rest, name),
        }
        rest = rest.body();
    }
}

fn defined_value<'a>(core: &Core<'a>, statement: &Expr<'a>, name: Symbol) -> Option<&'a Expr<'a>> {
    let Kind::Define(global) = statement.kind else { return None };
    (core[global].name == name).then(|| statement.children[0])
}

fn is_number(core: &Core, expr: &Expr) -> bool {
    let Kind::Constant(constant) = expr.kind else { return false };
    matches!(core[constant], Constant::Float(_) | Constant::Integer(_) | Constant::BigInteger(_))
}
