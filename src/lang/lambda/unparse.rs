//! The lambda calculus's terms as terms with named variables, and back to text.

use logos::Logos;

use super::lex::Lexeme;
use super::print::Printer;
use crate::lang::unparse::Writer;
use crate::syntax::lambda::{self, Node};
use crate::syntax::term::{Binder, Name, Signature, Term, TermKind};
use crate::syntax::{Symbols, with_stack};

pub(crate) fn to_named(term: &lambda::Term, symbols: &Symbols) -> Term {
    let mut built: Vec<Term> = Vec::with_capacity(term.nodes.len());
    for &node in &term.nodes {
        built.push(match node {
            Node::Bound { name, .. } => Term::leaf(TermKind::Local(Name::of(symbols, name))),
            Node::Free(name) => Term::leaf(TermKind::Global(Name::of(symbols, name))),
            Node::Lambda { parameter, body } => {
                let binders = Box::new([Binder::from(Name::of(symbols, parameter))]);
                let signature =
                    Signature { binders, binds_own_name: false, has_rest: false, name: None, annotation: None };
                Term::new(TermKind::Function(Box::new(signature)), vec![built[body.index()].clone()])
            }
            Node::Apply { function, argument } => {
                Term::new(TermKind::Call, vec![built[function.index()].clone(), built[argument.index()].clone()])
            }
        });
    }
    built.swap_remove(term.root().index())
}

pub(in crate::lang) fn is_name(text: &str) -> bool {
    Lexeme::lexer(text).spanned().next() == Some((Ok(Lexeme::Name), 0..text.len()))
}

/// No subterm is marked: the calculus's own steps mark their redexes.
pub(in crate::lang) fn program(out: &mut Writer, term: &Term) {
    let mut text = String::new();
    print(out, term, &mut Printer::new(&mut text));
    out.write(&text);
}

fn print(out: &mut Writer, term: &Term, printer: &mut Printer) {
    match term.kind() {
        _ if printer.length() > out.layout.most_bytes => return,
        TermKind::Local(name) => printer.variable(&out.local(name)),
        TermKind::Global(name) => printer.variable(&out.global(name)),
        TermKind::Function(signature) => {
            let shown = out.declare(&signature.binders);
            out.enter(&signature.binders, &shown);
            printer.lambda(&shown[0].text);
        }
        _ => printer.apply(),
    }
    for child in term.children() {
        with_stack(|| print(out, child, printer));
    }
    out.leave(term.kind().binders());
}
