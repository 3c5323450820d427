//! Bodies. The core nests what follows a definition inside it, and a body lays that out flat again.

use rustc_hash::FxHashSet;

use super::Printer;
use crate::lang::unparse::Place;
use crate::syntax::Form;
use crate::syntax::term::TermKind;

impl Printer<'_, '_> {
    /// Statements and inner definitions, each after a space.
    pub(super) fn body(&mut self, place: Place) {
        let (links, last) = self.links(place);
        // A definition's name is in scope throughout the body.
        let shown: Vec<_> = links.iter().map(|link| self.out.declare(link.term.kind().binders())).collect();
        links.iter().zip(&shown).for_each(|(link, shown)| self.out.enter(link.term.kind().binders(), shown));
        let mut starts = Vec::new();
        for (link, shown) in links.iter().zip(&shown) {
            starts.push(self.out.text.len() + 1);
            if shown.is_empty() {
                self.operands(link.children().take(link.term.children().len() - 1));
            }
            for (name, value) in shown.iter().zip(link.children()) {
                self.out.write(" ");
                self.definition(&name.text, value, Form::Definition);
            }
        }
        self.operands([last]);
        for (&link, start) in links.iter().zip(starts).rev() {
            self.out.printed(link, start);
            self.out.leave(link.term.kind().binders());
        }
    }

    /// The sequences and groups of definitions that a body starts with, each inside the one before, and what is left.
    /// A group that hides a variable stays a `let` or a `letrec`, since what comes before it may use that variable.
    fn links<'t>(&mut self, mut place: Place<'t>) -> (Vec<Place<'t>>, Place<'t>) {
        let (mut links, mut names) = (Vec::new(), FxHashSet::default());
        while links.len() <= self.out.layout.most_bytes {
            let is_link = match place.term.kind() {
                TermKind::Sequence => true,
                TermKind::Let(binders) | TermKind::Recursive(binders) => {
                    place.term.form() == Form::Definition
                        && binders.iter().all(|it| self.out.binder_of(&it.name).is_none() && names.insert(&it.name))
                        && self.out.abbreviation(place).is_none()
                }
                _ => false,
            };
            if !is_link {
                break;
            }
            links.push(place);
            place = place.last_child();
        }
        (links, place)
    }
}
