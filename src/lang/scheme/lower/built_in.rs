//! Variables and calls. A name that the program leaves alone stands for what is built in, with no look-up at run time.

use super::{Lowered, Lowering};
use crate::lang::scheme::datum::Datum;
use crate::lang::scheme::keyword::Keyword;
use crate::lang::scheme::{library, refusals};
use crate::runtime::number::Number;
use crate::runtime::primitive;
use crate::syntax::{Constant, Error, Expr, Fallback, GlobalId, Kind, Operator, Span, Symbol};

/// What is built in under one name. Where there are both, the primitive does the calls that it can, and the
/// library's definition the rest.
#[derive(Clone, Copy, Default)]
pub(super) struct Meaning {
    pub(super) keyword: Option<Keyword>,
    primitive: Option<Operator>,
    /// Its name and its text.
    definition: Option<(&'static str, &'static str)>,
}

impl<'a, 'd> Lowering<'_, 'a, 'd> {
    pub(super) fn meaning(&mut self, name: Symbol) -> Meaning {
        let tables = &self.builder.tables;
        *self.meanings.entry(name).or_insert_with(|| {
            let name = library::first_name(tables.symbols.text(name));
            match Keyword::find(name) {
                None => {
                    let primitive = primitive::find(tables.dialect, name);
                    // No intrinsic has a definition too, so a program of those alone starts without the library.
                    let is_intrinsic = primitive.is_some_and(|operator| primitive::get(operator).intrinsic.is_some());
                    Meaning {
                        keyword: None,
                        primitive,
                        definition: if is_intrinsic { None } else { library::find(name) },
                    }
                }
                keyword => Meaning { keyword, ..Meaning::default() },
            }
        })
    }

    /// What `name` stands for throughout every run, if that is something built in.
    fn fixed_meaning(&mut self, name: Symbol) -> Meaning {
        if !self.is_free(name) || self.rebound.contains(&name) {
            return Meaning::default();
        }
        let meaning = self.meaning(name);
        if meaning.primitive.is_some() || meaning.definition.is_some() {
            self.taken_as_fixed.insert(name);
        }
        meaning
    }

    /// A primitive that the lowering itself uses.
    pub(super) fn operation(&mut self, name: &str) -> Kind<'a> {
        let name = self.builder.tables.symbols.intern_private(name);
        Kind::Primitive(self.meaning(name).primitive.expect("the name of a primitive"))
    }

    pub(super) fn variable(&mut self, name: Symbol, span: Span) -> Lowered<'a> {
        let constant = match self.fixed_meaning(name) {
            Meaning { keyword: Some(keyword), .. } if !keyword.is_ordinary_name() => {
                let message = format!("`{}` is a special form, not a value", self.text(name));
                return Err(Error::syntax(message, span).with_help(keyword.malformed(span).message()));
            }
            Meaning { definition: Some(("true", _)), .. } => Constant::Boolean(true),
            Meaning { definition: Some(("false", _)), .. } => Constant::Boolean(false),
            Meaning { definition: Some(("nil", _)), .. } => Constant::EmptyList,
            Meaning { definition: Some(definition), .. } => return Ok(self.library_reference(definition, span)),
            Meaning { primitive: Some(operator), .. } => Constant::Primitive(operator),
            _ => {
                self.mentions.note(self.builder.local(name));
                return Ok(self.builder.reference(name, span));
            }
        };
        Ok(self.builder.literal(constant, span))
    }

    pub(super) fn call(&mut self, callee: &'d Datum<'d>, arguments: &'d [Datum<'d>], span: Span) -> Lowered<'a> {
        if let Some(message) = self.free_word(callee).and_then(refusals::missing_form) {
            return Err(Error::syntax(message, callee.span));
        }
        let meaning = callee.symbol().map(|name| self.fixed_meaning(name)).unwrap_or_default();
        if let Some(operator) = meaning.primitive.filter(|&operator| primitive::get(operator).accepts(arguments.len()))
        {
            return self.applied(Kind::Primitive(operator), arguments, span);
        }
        let library_name = meaning.definition.map(|(name, _)| name);
        match (library_name, arguments) {
            (Some("apply"), [_, _, ..]) => self.apply(arguments, span),
            (Some("force"), [_]) => self.applied(Kind::Force, arguments, span),
            (Some("stream-cdr"), [_]) => {
                let cdr = self.operation("%stream-cdr");
                self.applied(cdr, arguments, span).map(|promise| self.builder.node(Kind::Force, &[promise], span))
            }
            (Some(name @ ("1+" | "1-")), [number]) => {
                let one = Number::Integer(1.into()).into_constant(self.builder.tables.dialect);
                let (operation, number) = (self.operation(&name[1..]), self.expression(number)?);
                let one = self.builder.literal(one, span);
                Ok(self.builder.node(operation, &[number, one], span))
            }
            _ => {
                let callee = match library_name.and_then(|name| library::shortcut(name, arguments.len())) {
                    Some(definition) => self.library_reference(definition, callee.span),
                    None => self.expression(callee)?,
                };
                let children = [vec![callee], self.expressions(arguments)?].concat();
                let call = self.builder.node(Kind::Call, &children, span);
                if span.is_library() || matches!(library_name, None | Some("call-with-values")) {
                    return Ok(call);
                }
                // As a tail call it would leave nothing of the user's to blame for an error in the library.
                let wait = self.operation("%return");
                Ok(self.builder.node(wait, &[call], span))
            }
        }
    }

    /// `(apply f a b list)` is `(apply f (cons* a b list))`.
    fn apply(&mut self, operands: &'d [Datum<'d>], span: Span) -> Lowered<'a> {
        if operands.len() == 2 {
            return self.applied(Kind::Apply, operands, span);
        }
        let prepend = self.operation("cons*");
        let children = [self.expression(&operands[0])?, self.applied(prepend, &operands[1..], span)?];
        Ok(self.builder.node(Kind::Apply, &children, span))
    }

    /// The name that a procedure of the library prints with.
    pub(super) fn public_name(&mut self, name: Symbol) -> Symbol {
        let text = library::public_name(self.text(name)).to_owned();
        self.builder.tables.symbols.intern_private(&text)
    }

    fn library_reference(&mut self, definition: (&str, &'static str), span: Span) -> &'a Expr<'a> {
        let global = self.library_global(definition);
        self.builder.node(Kind::Global(global), &[], span)
    }

    /// The private global that one of the library's definitions will fill.
    fn library_global(&mut self, (name, text): (&str, &'static str)) -> GlobalId {
        let name = self.builder.tables.symbols.intern_private(name);
        let known = self.builder.tables.globals.len();
        let global = self.builder.global(name);
        if global.index() == known {
            self.wanted.push(text);
        }
        global
    }

    /// A global with a built-in name has the built-in meaning until the program gives it another.
    pub(super) fn give_fallbacks(&mut self) {
        for index in 0..self.builder.tables.globals.len() {
            let name = self.builder.tables.globals[index].name;
            if !self.builder.tables.symbols.is_private(name) {
                let Meaning { primitive, definition, .. } = self.meaning(name);
                let from_library = definition.map(|definition| Fallback::Library(self.library_global(definition)));
                self.builder.tables.globals[index].fallback = from_library.or(primitive.map(Fallback::Primitive));
            }
        }
    }
}
