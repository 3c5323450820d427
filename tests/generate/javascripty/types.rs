//! The types that expressions are made to order for.

use std::fmt;

use super::Generator;

#[derive(Clone, PartialEq)]
pub enum Type {
    Number,
    /// A small natural number, which a recursion counts down.
    Count,
    Bool,
    Text,
    Undefined,
    Record(Vec<(&'static str, Type)>),
    Function(Vec<Parameter>, Box<Type>),
}

#[derive(Clone, PartialEq)]
pub struct Parameter {
    pub holds: Type,
    pub is_by_name: bool,
}

impl Type {
    pub fn is_simple(&self) -> bool {
        matches!(self, Type::Number | Type::Bool | Type::Text | Type::Undefined)
    }

    pub fn has_function(&self) -> bool {
        match self {
            Type::Record(fields) => fields.iter().any(|(_, field)| field.has_function()),
            _ => matches!(self, Type::Function(..)),
        }
    }

    pub fn serves_as(&self, wanted: &Type) -> bool {
        self == wanted || (self, wanted) == (&Type::Count, &Type::Number)
    }

    /// Whether calls and field reads, or none, lead from a value of this type to one of `wanted`.
    pub fn leads_to(&self, wanted: &Type) -> bool {
        match self {
            _ if self.serves_as(wanted) => true,
            Type::Record(fields) => fields.iter().any(|(_, field)| field.leads_to(wanted)),
            Type::Function(_, result) => result.leads_to(wanted),
            _ => false,
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Type::Number | Type::Count => formatter.write_str("number"),
            Type::Bool => formatter.write_str("bool"),
            Type::Text => formatter.write_str("string"),
            Type::Undefined => formatter.write_str("Undefined"),
            Type::Record(fields) => {
                let fields: Vec<_> = fields.iter().map(|(name, field)| format!("{name}: {field}")).collect();
                write!(formatter, "{{ {} }}", fields.join("; "))
            }
            Type::Function(parameters, result) => {
                let parameters: Vec<_> = parameters.iter().map(|parameter| format!("p: {parameter}")).collect();
                write!(formatter, "({}) => {result}", parameters.join(", "))
            }
        }
    }
}

impl fmt::Display for Parameter {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}{}", if self.is_by_name { "name " } else { "" }, self.holds)
    }
}

impl Generator {
    pub(super) fn simple_type(&mut self) -> Type {
        match self.random.u32(..16) {
            0..10 => Type::Number,
            10..13 => Type::Text,
            13..15 => Type::Bool,
            _ => Type::Undefined,
        }
    }

    pub(super) fn any_type(&mut self, depth: u32) -> Type {
        match self.random.u32(..6) {
            0 if depth > 0 => {
                let names = self.pick(&[&["u"][..], &["u", "v"], &["v", "w"], &["u", "v", "w"]]);
                Type::Record(names.iter().map(|&name| (name, self.any_type(depth - 1))).collect())
            }
            1 if depth > 0 => Type::Function(self.parameter_types(0..=2, depth - 1), self.any_type(depth - 1).into()),
            _ => self.simple_type(),
        }
    }

    pub(super) fn parameter_types(&mut self, count: std::ops::RangeInclusive<u32>, depth: u32) -> Vec<Parameter> {
        (0..self.random.u32(count))
            .map(|_| Parameter { holds: self.any_type(depth), is_by_name: self.is_typed() && self.one_in(8) })
            .collect()
    }
}
