//! Declarations and functions, in the shapes that a compiler treats specially.

use super::types::{Parameter, Type};
use super::{Flavour, Generator, Variable};

impl Generator {
    /// Declares one variable or several, and leaves them in scope. A function gives `useful`, if there is one.
    pub(super) fn declaration(&mut self, depth: u32, useful: Option<&Type>) -> String {
        let result = useful.cloned().unwrap_or_else(|| self.any_type(2));
        match self.random.u32(..10) {
            0..4 if depth > 1 => self.recursive_functions(&result, depth),
            // A helper that is small enough to inline.
            4..6 => {
                let parameters = self.parameter_types(1..=3, 1);
                self.constant(&Type::Function(parameters, result.into()), |it, holds| it.expression(holds, 1))
            }
            // A curried function.
            6 if depth > 1 => {
                let inner = Type::Function(self.parameter_types(1..=2, 0), result.into());
                let (parameters, result) = (self.parameter_types(1..=2, 0), inner.clone());
                let holds = Type::Function(parameters.clone(), result.into());
                self.constant(&holds, |it, _| it.function(&parameters, &inner, depth))
            }
            7 => {
                let (name, parameters) = (self.fresh_name("f"), self.parameter_types(0..=5, 1));
                let text = self.in_new_scope(|it| {
                    format!("function {name}({}) {};", it.parameters(&parameters).1, it.body(&result, depth - 1))
                });
                self.bind(&name, &Type::Function(parameters, result.into()));
                text
            }
            _ => {
                let holds = self.any_type(2);
                self.constant(&holds, |it, holds| it.expression(holds, depth))
            }
        }
    }

    fn constant(&mut self, holds: &Type, value: impl FnOnce(&mut Generator, &Type) -> String) -> String {
        let (name, value) = (self.name(), value(self, holds));
        let keyword = if self.is_typed() && self.one_in(8) { "name" } else { "const" };
        let annotation = if self.one_in(3) { self.annotation(holds) } else { String::new() };
        self.bind(&name, holds);
        format!("{keyword} {name}{annotation} = {value};")
    }

    fn annotation(&self, written: &impl std::fmt::Display) -> String {
        if self.is_typed() { format!(": {written}") } else { String::new() }
    }

    /// Binds the parameters, and gives their names and their list. A counter's name is never shadowed.
    fn parameters(&mut self, parameters: &[Parameter]) -> (Vec<String>, String) {
        let (mut names, mut written) = (Vec::new(), Vec::new());
        for parameter in parameters {
            let name = self.name();
            let name =
                if parameter.holds == Type::Count || names.contains(&name) { self.fresh_name("n") } else { name };
            self.bind(&name, &parameter.holds);
            written.push(format!("{name}{}", self.annotation(parameter)));
            names.push(name);
        }
        (names, written.join(", "))
    }

    /// A function literal, in either spelling. `depth` is at least 1.
    pub(super) fn function(&mut self, parameters: &[Parameter], result: &Type, depth: u32) -> String {
        self.in_new_scope(|it| {
            let (_, list) = it.parameters(parameters);
            match (it.random.u32(..6), result) {
                (0, _) => format!("(function ({list}){} {})", it.annotation(result), it.body(result, depth - 1)),
                (1, _) => format!("(({list}) => {})", it.body(result, depth - 1)),
                (2..5, Type::Function(inner, last)) => format!("(({list}) => {})", it.function(inner, last, depth)),
                _ => format!("(({list}) => {})", it.expression(result, depth - 1)),
            }
        })
    }

    fn body(&mut self, result: &Type, depth: u32) -> String {
        self.in_new_scope(|it| {
            let statements = it.statements(result, depth);
            format!("{{ {statements}return {} }}", it.expression(result, depth))
        })
    }

    /// What comes before a function's last `return`.
    fn statements(&mut self, result: &Type, depth: u32) -> String {
        let count = self.random.u32(..=depth.min(2));
        (0..count).map(|_| self.statement(result, depth) + " ").collect()
    }

    fn statement(&mut self, result: &Type, depth: u32) -> String {
        match self.random.u32(..6) {
            0 => format!("if ({}) {};", self.expression(&Type::Bool, 1), self.body(result, depth - 1)),
            // It may return, or fall through in two places.
            1 => {
                let test = self.expression(&Type::Bool, 1);
                format!("if ({test}) {{ {} }};", self.in_new_scope(|it| it.statements(result, depth - 1)))
            }
            2 if self.flavour != Flavour::Silent => self.print() + ";",
            _ => self.declaration(depth, Some(result)),
        }
    }

    /// A function that calls itself, or several that call each other, each on a smaller count.
    fn recursive_functions(&mut self, result: &Type, depth: u32) -> String {
        let members: Vec<_> = (0..self.pick(&[1, 1, 1, 2, 2, 3]))
            .map(|_| {
                let mut parameters = vec![Parameter { holds: Type::Count, is_by_name: false }];
                parameters.extend((!self.one_in(3)).then(|| Parameter { holds: result.clone(), is_by_name: false }));
                parameters.extend(self.parameter_types(0..=3, 1));
                (self.fresh_name("f"), parameters)
            })
            .collect();
        let functions = members.iter().map(|(name, parameters)| {
            let rest = self.in_new_scope(|it| it.recursive_function(parameters, result, &members, depth - 1));
            format!("function {name}{rest};")
        });
        let text = functions.collect::<Vec<_>>().join("\n");
        for (name, parameters) in &members {
            self.bind(name, &Type::Function(parameters.clone(), result.clone().into()));
        }
        match &members[..] {
            [(name, _)] if self.one_in(3) => format!("const {name} = {text}"),
            _ => text,
        }
    }

    fn recursive_function(
        &mut self,
        parameters: &[Parameter],
        result: &Type,
        members: &[(String, Vec<Parameter>)],
        depth: u32,
    ) -> String {
        let (names, list) = self.parameters(parameters);
        let (counter, base) = (&names[0], self.expression(result, 1));
        for (name, parameters) in members {
            let holds = Type::Function(parameters.clone(), result.clone().into());
            self.scope.push(Variable { name: name.clone(), holds, counter: Some(counter.clone()) });
        }
        let is_done = self.pick(&["# === 0", "# < 1", "# <= 0", "!(# > 0)", "1 > #"]).replace('#', counter);
        let body = match self.random.u32(..3) {
            0 => format!("return {is_done} ? {base} : {}", self.step(result, members, counter, depth)),
            1 => format!("return {counter} !== 0 ? {} : {base}", self.step(result, members, counter, depth)),
            _ => {
                let statements = self.statements(result, depth);
                format!(
                    "if ({is_done}) return {base}; {statements}return {}",
                    self.step(result, members, counter, depth)
                )
            }
        };
        format!("({list}){} {{ {body} }}", self.annotation(result))
    }

    /// Mostly a tail call. Its arguments are often bare variables, which permutes the parameters, or new closures over
    /// this turn's variables.
    fn step(&mut self, result: &Type, members: &[(String, Vec<Parameter>)], counter: &str, depth: u32) -> String {
        let ((callee, parameters), argument_depth) = (self.pick(members), self.random.u32(..=depth.min(2)));
        let call = callee + &self.arguments(&parameters, Some(counter), argument_depth);
        match (self.random.u32(..6), result) {
            (0, _) => self.expression(result, depth),
            (1, Type::Number | Type::Text) => format!("{} + {call}", self.expression(result, 1)),
            (2, Type::Number) => format!("{call} {} {}", self.pick(&["-", "*", "%"]), self.expression(result, 1)),
            (1..3, Type::Bool) => format!("{} {} {call}", self.expression(result, 1), self.pick(&["&&", "||"])),
            _ => call,
        }
    }
}
