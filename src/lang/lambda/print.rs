//! Prints terms from their nodes in prefix order, with as few parentheses as the parser needs.

use std::fmt::Write;

use rustc_hash::FxHashSet;

use crate::syntax::lambda::Token;
use crate::syntax::{Result, Symbols};

/// Which child of a node is being printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Slot {
    Body,
    Function,
    Argument,
}

/// A node that has been started and not finished.
struct Unfinished {
    slot: Slot,
    is_parenthesised: bool,
}

pub(crate) struct Printer<'t> {
    text: &'t mut String,
    unfinished: Vec<Unfinished>,
    binders: usize,
}

impl<'t> Printer<'t> {
    pub(crate) fn new(text: &'t mut String) -> Printer<'t> {
        Printer { text, unfinished: Vec::new(), binders: 0 }
    }

    pub(crate) fn lambda(&mut self, parameter: &str) {
        self.start(Slot::Body, matches!(self.slot(), Some(Slot::Function | Slot::Argument)));
        self.text.extend(["\\", parameter, "."]);
        self.binders += 1;
    }

    pub(crate) fn apply(&mut self) {
        self.start(Slot::Function, self.slot() == Some(Slot::Argument));
    }

    /// A variable finishes every node whose last leaf it is.
    pub(crate) fn variable(&mut self, name: &str) {
        self.text.push_str(name);
        while let Some(node) = self.unfinished.last_mut() {
            match node.slot {
                Slot::Function => {
                    node.slot = Slot::Argument;
                    return self.text.push(' ');
                }
                Slot::Body => self.binders -= 1,
                Slot::Argument => {}
            }
            if node.is_parenthesised {
                self.text.push(')');
            }
            self.unfinished.pop();
        }
    }

    /// The way from the root to the next node.
    pub(crate) fn path(&self) -> impl Iterator<Item = Slot> {
        self.unfinished.iter().map(|node| node.slot)
    }

    /// How many lambdas the next node is under.
    pub(crate) fn binders(&self) -> usize {
        self.binders
    }

    pub(crate) fn length(&self) -> usize {
        self.text.len()
    }

    fn slot(&self) -> Option<Slot> {
        self.unfinished.last().map(|node| node.slot)
    }

    fn start(&mut self, slot: Slot, is_parenthesised: bool) {
        if is_parenthesised {
            self.text.push('(');
        }
        self.unfinished.push(Unfinished { slot, is_parenthesised });
    }
}

/// Appends a normal form to `text`. A binder is named after its depth, so equal terms print alike in every model.
///
/// `check_room` is told, after each node, how many bytes the printer holds.
pub(crate) fn print_normal_form(
    tokens: &[Token],
    symbols: &Symbols,
    text: &mut String,
    mut check_room: impl FnMut(usize) -> Result<()>,
) -> Result<()> {
    let free = tokens.iter().filter_map(|token| if let Token::Named(name) = token { Some(*name) } else { None });
    let free: FxHashSet<_> = free.collect();
    let is_free = |name: &str| !free.is_empty() && symbols.find(name).is_some_and(|name| free.contains(&name));
    let mut printer = Printer::new(text);
    // For each level, the number of its name.
    let mut numbers: Vec<usize> = Vec::new();
    let mut name = String::new();
    for &token in tokens {
        match token {
            Token::Lambda(_) => {
                if printer.binders == numbers.len() {
                    let first = numbers.last().map_or(0, |last| last + 1);
                    numbers.extend((first..).find(|&number| !is_free(spell(number, &mut name))));
                }
                printer.lambda(spell(numbers[printer.binders], &mut name));
            }
            Token::Apply => printer.apply(),
            Token::Bound(level) => printer.variable(spell(numbers[level.index()], &mut name)),
            Token::Named(free) => printer.variable(symbols.text(free)),
        }
        check_room(printer.length() + size_of_val(&printer.unfinished[..]) + size_of_val(&numbers[..]))?;
    }
    Ok(())
}

/// The names `a` to `z`, `a1` to `z1`, and so on.
fn spell(number: usize, name: &mut String) -> &str {
    name.clear();
    name.push(char::from(b'a' + (number % 26) as u8));
    if number >= 26 {
        write!(name, "{}", number / 26).expect("a string takes any text");
    }
    name
}
