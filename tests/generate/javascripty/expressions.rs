//! Expressions of a wanted type. Each comes out tight enough to be an operand.

use super::types::{Parameter, Type};
use super::{Flavour, Generator, Variable};

const SMALL_NUMBERS: &[&str] = &["0", "1", "1", "2", "2", "3", "5", "7", "10", "(-1)", "(-3)", "0.5"];

/// Where doubles differ from integers, and where a constant outgrows an instruction or a handle.
const AWKWARD_NUMBERS: &str = "NaN (-0) Infinity (-Infinity) 0.1 (-2.5) 1e21 1e-7 5e-324 127 128 256 32768 65536 \
    134217728 1073741824 2147483647 2147483648 (-2147483648) 4294967296 9007199254740992 9223372036854775808";

const TEXTS: &[&str] = &["''", "'a'", "'ab'", "\"b\"", "'10'", "'9'", "' 1 '", "'é'", r"'\ud83d\ude00'", r"'it\'s\n'"];

impl Generator {
    pub(super) fn expression(&mut self, wanted: &Type, depth: u32) -> String {
        if *wanted == Type::Count {
            return self.random.u32(..=4).to_string();
        }
        if let Some(misfit) = self.misfit(wanted, depth) {
            return misfit;
        }
        let Some(inner) = depth.checked_sub(1) else { return self.leaf(wanted) };
        match self.random.u32(..20) {
            0..7 => self.use_of_variable(wanted, inner).unwrap_or_else(|| self.operation(wanted, inner)),
            7..9 => {
                let test = self.expression(&Type::Bool, inner);
                format!("({test} ? {} : {})", self.expression(wanted, inner), self.expression(wanted, inner))
            }
            9 => {
                let parameters = self.parameter_types(0..=2, 1);
                self.function(&parameters, wanted, depth) + &self.arguments(&parameters, None, inner.min(1))
            }
            10 if self.flavour != Flavour::Silent => format!("({}, {})", self.print(), self.expression(wanted, inner)),
            11 if self.flavour != Flavour::Portable && inner > 0 => self.in_new_scope(|it| {
                format!("({{ {} {} }})", it.declaration(inner, Some(wanted)), it.expression(wanted, inner))
            }),
            12 => {
                let record = Type::Record(vec![("u", self.simple_type()), ("v", wanted.clone())]);
                self.expression(&record, inner) + ".v"
            }
            13 => self.leaf(wanted),
            _ => self.operation(wanted, inner),
        }
    }

    /// Now and then, in an untyped program, what the type checker would refuse.
    fn misfit(&mut self, wanted: &Type, depth: u32) -> Option<String> {
        let may_fail = matches!(self.flavour, Flavour::Untyped | Flavour::Silent);
        let (inner, other) = (depth.saturating_sub(1), self.simple_type());
        Some(match self.random.u32(..400) {
            _ if self.is_typed() => return None,
            0..16 if wanted.is_simple() => self.expression(&other, inner),
            16..32 if depth > 0 && wanted.is_simple() => {
                let operator = self.pick(&["&&", "||"]);
                format!("({} {operator} {})", self.expression(&other, inner), self.expression(wanted, inner))
            }
            32..36 if may_fail => {
                let any = self.any_type(2);
                format!("({})", self.expression(&any, inner))
            }
            36 if may_fail => self.name(),
            37 if may_fail => format!("({}).w", self.expression(&other, inner)),
            _ => return None,
        })
    }

    fn leaf(&mut self, wanted: &Type) -> String {
        match self.variable(|it| it.counter.is_none() && it.holds.serves_as(wanted)) {
            Some(variable) if !self.one_in(4) => variable.name,
            _ => self.literal(wanted, 0),
        }
    }

    fn literal(&mut self, wanted: &Type, depth: u32) -> String {
        match wanted {
            Type::Number if self.one_in(8) => self.pick(&AWKWARD_NUMBERS.split(' ').collect::<Vec<_>>()).to_owned(),
            Type::Number | Type::Count => self.pick(SMALL_NUMBERS).to_owned(),
            Type::Bool => self.random.bool().to_string(),
            Type::Text => self.pick(TEXTS).to_owned(),
            Type::Undefined => "undefined".to_owned(),
            Type::Record(fields) => self.record(fields, depth),
            Type::Function(parameters, result) => self.function(parameters, result, depth + 1),
        }
    }

    /// The fields come in any order, and without types there may be one more, so one read meets several shapes.
    fn record(&mut self, fields: &[(&str, Type)], depth: u32) -> String {
        let mut fields: Vec<_> =
            fields.iter().map(|(name, holds)| format!("{name}: {}", self.expression(holds, depth))).collect();
        if !self.is_typed() && self.one_in(4) {
            fields.push(format!("extra: {}", self.leaf(&Type::Number)));
        }
        self.random.shuffle(&mut fields);
        format!("({{ {} }})", fields.join(", "))
    }

    fn operation(&mut self, wanted: &Type, depth: u32) -> String {
        match (wanted, self.random.u32(..8)) {
            (Type::Number, 0) => format!("(-{})", self.expression(wanted, depth)),
            (Type::Number, _) => self.chain(wanted, &["+", "+", "-", "-", "*", "/", "%", "%"], depth),
            (Type::Text, _) => self.chain(wanted, &["+"], depth),
            (Type::Bool, 0) => format!("(!{})", self.expression(wanted, depth)),
            (Type::Bool, 1..3) => self.chain(wanted, &["&&", "||"], depth),
            (Type::Bool, 3..6) => {
                let compared = self.pick(&[Type::Number, Type::Number, Type::Text]);
                self.comparison(&compared, &["<", "<=", ">", ">="], depth)
            }
            (Type::Bool, _) => {
                let compared = self.any_type(u32::from(self.flavour != Flavour::Portable));
                let is_refused = compared.has_function() && (self.is_typed() || !self.one_in(4));
                self.comparison(if is_refused { &Type::Number } else { &compared }, &["===", "!=="], depth)
            }
            (Type::Undefined, _) if self.flavour != Flavour::Silent => self.print(),
            _ => self.literal(wanted, depth),
        }
    }

    /// Two or three operands, which only precedence groups.
    fn chain(&mut self, operands: &Type, operators: &[&str], depth: u32) -> String {
        let mut text = self.expression(operands, depth);
        for depth in [depth, 0].into_iter().take(1 + usize::from(self.one_in(3))) {
            text = format!("{text} {} {}", self.pick(operators), self.expression(operands, depth));
        }
        format!("({text})")
    }

    fn comparison(&mut self, operands: &Type, operators: &[&str], depth: u32) -> String {
        format!("({} {} {})", self.expression(operands, depth), self.pick(operators), self.expression(operands, 0))
    }

    pub(super) fn print(&mut self) -> String {
        let printed = self.simple_type();
        format!("console.log({})", self.expression(&printed, 0))
    }

    /// A variable, with the calls and field reads that lead from it to `wanted`.
    fn use_of_variable(&mut self, wanted: &Type, depth: u32) -> Option<String> {
        let is_way = |it: &Variable| !it.holds.serves_as(wanted) && it.holds.leads_to(wanted);
        let Variable { name: mut text, mut holds, mut counter } = self.variable(is_way)?;
        while !holds.serves_as(wanted) {
            (text, holds) = match holds {
                Type::Function(parameters, result) => {
                    (text + &self.arguments(&parameters, counter.take().as_deref(), depth), *result)
                }
                Type::Record(mut fields) => {
                    fields.retain(|(_, field)| field.leads_to(wanted));
                    let (name, holds) = self.pick(&fields);
                    (format!("{text}.{name}"), holds)
                }
                _ => unreachable!("no other type leads anywhere"),
            };
        }
        Some(text)
    }

    /// Without types, there is now and then one too many or one too few.
    pub(super) fn arguments(&mut self, parameters: &[Parameter], counter: Option<&str>, depth: u32) -> String {
        let mut arguments: Vec<_> = parameters.iter().map(|it| self.expression(&it.holds, depth)).collect();
        if let Some(counter) = counter {
            arguments[0] = format!("{counter} - 1");
        }
        match self.random.u32(..20) {
            _ if self.is_typed() => {}
            0 => arguments.push(self.operation(&Type::Undefined, 0)),
            1 if parameters.last().is_some_and(|last| last.holds.is_simple()) => drop(arguments.pop()),
            _ => {}
        }
        format!("({})", arguments.join(", "))
    }
}
