//! The forms that bind: `lambda`, the kinds of `let`, `do`, and definitions.

use super::{Printer, is_unspecified, is_variable};
use crate::lang::unparse::{Place, Shown};
use crate::runtime::print::lexemes::write_symbol;
use crate::syntax::Form;
use crate::syntax::term::{Binder, Signature, TermKind};

impl Printer<'_, '_> {
    /// A function that calls itself by its own name is a `letrec`.
    pub(super) fn function(&mut self, place: Place, signature: &Signature) {
        if !signature.binds_own_name {
            return self.lambda(place, &signature.binders, signature.has_rest);
        }
        let (own, parameters) = signature.binders.split_at(1);
        let shown = self.out.declare(own);
        self.open("letrec");
        self.out.enter(own, &shown);
        self.name(" ((", &shown[0].text);
        self.out.write(" ");
        self.lambda(place, parameters, signature.has_rest);
        self.name(")) ", &shown[0].text);
        self.out.leave(own);
        self.close();
    }

    fn lambda(&mut self, place: Place, parameters: &[Binder], has_rest: bool) {
        self.open("lambda");
        let shown = self.out.declare(parameters);
        match &shown[..] {
            [] => self.out.write(" ()"),
            [rest] if has_rest => self.name(" ", &rest.text),
            [first, others @ ..] => self.header(&first.text, others, has_rest),
        }
        self.scope(parameters, &shown, place.last_child());
    }

    pub(super) fn definition(&mut self, name: &str, value: Place, form: Form) {
        self.open("define");
        match value.term.kind() {
            TermKind::Function(signature)
                if form == Form::Definition && !signature.binds_own_name && self.out.abbreviation(value).is_none() =>
            {
                let shown = self.out.declare(&signature.binders);
                self.header(name, &shown, signature.has_rest);
                self.scope(&signature.binders, &shown, value.last_child());
            }
            _ => {
                self.name(" ", name);
                self.operands([value]);
                self.close();
            }
        }
    }

    fn header(&mut self, first: &str, others: &[Shown], has_rest: bool) {
        self.name(" (", first);
        for (position, other) in others.iter().enumerate() {
            self.name(if has_rest && position + 1 == others.len() { " . " } else { " " }, &other.text);
        }
        self.close();
    }

    fn name(&mut self, before: &str, name: &str) {
        self.out.write(before);
        write_symbol(name, &mut self.out.text);
    }

    /// The body of a form that binds `binders`, and the form's end.
    fn scope(&mut self, binders: &[Binder], shown: &[Shown], body: Place) {
        self.out.enter(binders, shown);
        self.body(body);
        self.out.leave(binders);
        self.close();
    }

    /// `((name value) ...)`, after a space.
    fn bindings<'t>(&mut self, shown: &[Shown], values: impl Iterator<Item = Place<'t>>) {
        self.out.write(" (");
        for (position, (name, value)) in shown.iter().zip(values).enumerate() {
            self.binding(position, name, value);
            self.close();
        }
        self.close();
    }

    /// One of a list of bindings, up to its closing bracket.
    fn binding(&mut self, position: usize, name: &Shown, value: Place) {
        self.name(if position == 0 { "(" } else { " (" }, &name.text);
        self.operands([value]);
    }

    pub(super) fn parallel_let(&mut self, place: Place, binders: &[Binder]) {
        self.open("let");
        let shown = self.out.declare(binders);
        self.bindings(&shown, place.children());
        self.scope(binders, &shown, place.last_child());
    }

    pub(super) fn sequential_let(&mut self, mut place: Place) {
        self.open("let*");
        self.out.write(" (");
        let mut entered = Vec::new();
        while let (Form::LetStar, TermKind::Let(binders)) = (place.term.form(), place.term.kind())
            && !self.out.is_full()
        {
            let shown = self.out.declare(binders);
            self.binding(entered.len(), &shown[0], place.child(0));
            self.close();
            self.out.enter(binders, &shown);
            entered.push(binders);
            place = place.last_child();
        }
        self.close();
        self.body(place);
        entered.into_iter().for_each(|binders| self.out.leave(binders));
        self.close();
    }

    pub(super) fn letrec(&mut self, place: Place, binders: &[Binder]) {
        self.open("letrec");
        let shown = self.out.declare(binders);
        self.out.enter(binders, &shown);
        self.bindings(&shown, place.children());
        self.out.leave(binders);
        self.scope(binders, &shown, place.last_child());
    }

    pub(super) fn call(&mut self, place: Place) {
        let callee = place.child(0);
        if let (Form::NamedLet | Form::Do, TermKind::Function(signature)) = (place.term.form(), callee.term.kind())
            && signature.binds_own_name
        {
            let (binders, body) = (&signature.binders, callee.last_child());
            let shown = self.out.declare(binders);
            if place.term.form() == Form::Do && *body.term.kind() == TermKind::If {
                return self.do_loop(place, binders, &shown, body);
            }
            self.open("let");
            self.name(" ", &shown[0].text);
            self.bindings(&shown[1..], place.children().skip(1));
            return self.scope(binders, &shown, body);
        }
        self.out.write("(");
        self.expression(callee);
        self.operands(place.children().skip(1));
        self.close();
    }

    /// `choice` is `(if test result (begin command ... (loop step ...)))`.
    fn do_loop(&mut self, call: Place, binders: &[Binder], shown: &[Shown], choice: Place) {
        let turn = choice.child(2);
        let mut commands: Vec<Place> = statements(turn).collect();
        let again = commands.pop().unwrap_or(turn);
        self.open("do");
        self.out.write(" (");
        for (position, (first, step)) in call.children().zip(again.children()).enumerate().skip(1) {
            self.binding(position - 1, &shown[position], first);
            if !is_variable(step.term, &binders[position].name) {
                self.out.enter(binders, shown);
                self.operands([step]);
                self.out.leave(binders);
            }
            self.close();
        }
        self.out.enter(binders, shown);
        self.out.write(") (");
        self.expression(choice.child(0));
        self.operands(statements(choice.child(1)).filter(|_| !is_unspecified(choice.child(1).term)));
        self.close();
        self.operands(commands);
        self.out.leave(binders);
        self.close();
    }
}

fn statements(place: Place<'_>) -> impl Iterator<Item = Place<'_>> {
    let is_sequence = *place.term.kind() == TermKind::Sequence;
    place.children().take_while(move |_| is_sequence).chain((!is_sequence).then_some(place))
}
