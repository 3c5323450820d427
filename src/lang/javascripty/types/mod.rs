//! Lab 4's types. They share their parts, so one that doubles at each declaration stays small and compares at once.

mod check;

use rustc_hash::FxHashMap;

pub(super) use check::check;

use crate::syntax::{ExprId, Passing, Symbol, Symbols, VariableId, index_type, with_stack};

index_type! {
    /// A type's place in its [`Types`].
    TypeId
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Type {
    Base(&'static str),
    Function(Box<[Parameter]>, TypeId),
    Object(Box<[(Symbol, TypeId)]>),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Parameter {
    pub(super) name: Option<Symbol>,
    pub(super) passing: Passing,
    pub(super) type_id: TypeId,
}

struct Entry {
    written: Type,
    /// The first type that was equal to this one.
    class: TypeId,
    has_function: bool,
}

pub(super) struct Types {
    entries: Vec<Entry>,
    /// Keyed by what equality sees: no parameter names, sorted fields, and classes for the parts.
    classes: FxHashMap<Type, TypeId>,
    fields: FxHashMap<(TypeId, Symbol), TypeId>,
}

/// The types that a program declares, by their places in the core.
#[derive(Default)]
pub(super) struct Annotations {
    pub(super) variables: FxHashMap<VariableId, TypeId>,
    pub(super) results: FxHashMap<ExprId, TypeId>,
}

impl Types {
    pub(super) const NUMBER: TypeId = TypeId(0);
    pub(super) const BOOL: TypeId = TypeId(1);
    pub(super) const STRING: TypeId = TypeId(2);
    pub(super) const UNDEFINED: TypeId = TypeId(3);

    pub(super) fn new() -> Types {
        let mut types = Types { entries: Vec::new(), classes: FxHashMap::default(), fields: FxHashMap::default() };
        for name in ["number", "bool", "string", "Undefined"] {
            types.add(Type::Base(name), Type::Base(name), false);
        }
        types
    }

    pub(super) fn function(&mut self, parameters: Box<[Parameter]>, result: TypeId) -> TypeId {
        let nameless = parameters.iter().map(|it| Parameter { name: None, type_id: self.class(it.type_id), ..*it });
        let key = Type::Function(nameless.collect(), self.class(result));
        self.add(Type::Function(parameters, result), key, true)
    }

    pub(super) fn object(&mut self, fields: Box<[(Symbol, TypeId)]>) -> TypeId {
        let object = TypeId::new(self.entries.len());
        self.fields.extend(fields.iter().map(|&(name, field)| ((object, name), field)));
        let mut sorted: Box<[_]> = fields.iter().map(|&(name, field)| (name, self.class(field))).collect();
        sorted.sort_unstable();
        let has_function = fields.iter().any(|&(_, field)| self.has_function(field));
        self.add(Type::Object(fields), Type::Object(sorted), has_function)
    }

    fn add(&mut self, written: Type, key: Type, has_function: bool) -> TypeId {
        let type_id = TypeId::new(self.entries.len());
        self.entries.push(Entry { written, class: *self.classes.entry(key).or_insert(type_id), has_function });
        type_id
    }

    fn class(&self, type_id: TypeId) -> TypeId {
        self.entries[type_id.index()].class
    }

    /// Equality ignores parameter names and the order of fields, but not modes.
    fn are_equal(&self, left: TypeId, right: TypeId) -> bool {
        self.class(left) == self.class(right)
    }

    fn has_function(&self, type_id: TypeId) -> bool {
        self.entries[type_id.index()].has_function
    }

    fn field(&self, object: TypeId, name: Symbol) -> Option<TypeId> {
        self.fields.get(&(object, name)).copied()
    }

    fn signature(&self, function: TypeId) -> Option<(&[Parameter], TypeId)> {
        match &self.entries[function.index()].written {
            Type::Function(parameters, result) => Some((parameters, *result)),
            _ => None,
        }
    }

    /// The type in Lab 4's spelling, cut short with `...` past `most_bytes`.
    pub(super) fn text(&self, type_id: TypeId, symbols: &Symbols, most_bytes: usize) -> String {
        let mut text = String::new();
        self.write(type_id, symbols, most_bytes, &mut text);
        if text.len() > most_bytes {
            text.truncate(text.floor_char_boundary(most_bytes));
            text.push_str("...");
        }
        text
    }

    fn write(&self, type_id: TypeId, symbols: &Symbols, most_bytes: usize, text: &mut String) {
        let write_part = |part, text: &mut String| {
            if text.len() <= most_bytes {
                with_stack(|| self.write(part, symbols, most_bytes, text));
            }
            text.len() <= most_bytes
        };
        match &self.entries[type_id.index()].written {
            Type::Base(name) => text.push_str(name),
            Type::Function(parameters, result) => {
                text.push('(');
                for (position, parameter) in parameters.iter().enumerate() {
                    text.push_str(if position == 0 { "" } else { ", " });
                    text.extend(parameter.name.iter().flat_map(|&name| [symbols.text(name), ": "]));
                    text.push_str(if parameter.passing == Passing::ByName { "name " } else { "" });
                    if !write_part(parameter.type_id, text) {
                        return;
                    }
                }
                text.push_str(") => ");
                write_part(*result, text);
            }
            Type::Object(fields) if fields.is_empty() => text.push_str("{}"),
            Type::Object(fields) => {
                for (position, &(name, field)) in fields.iter().enumerate() {
                    text.extend([if position == 0 { "{ " } else { "; " }, symbols.text(name), ": "]);
                    if !write_part(field, text) {
                        return;
                    }
                }
                text.push_str(" }");
            }
        }
    }
}
