//! Random JavaScripty programs. The same seed always gives the same program.
//!
//! An expression is made to order for a type, so that a program runs for a while instead of failing at once. Every
//! recursion counts down, so a program ends under static scope, though by name it may take exponential time.

#[path = "javascripty/declarations.rs"]
mod declarations;
#[path = "javascripty/expressions.rs"]
mod expressions;
#[path = "javascripty/types.rs"]
mod types;

use fastrand::Rng;
use types::Type;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(dead_code, reason = "each test crate uses the flavours that it needs")]
pub enum Flavour {
    /// With conversions, wrong numbers of arguments, and now and then an error.
    Untyped,
    /// Untyped, and it prints nothing.
    Silent,
    /// Well typed, with some parameters and declarations marked `name`. Parse it as `Language::Typed`.
    Typed,
    /// Untyped, and it prints the same in node. It shadows no name, and never prints or compares a function.
    Portable,
}

pub fn program(seed: u64, flavour: Flavour) -> String {
    let mut generator = Generator { random: Rng::with_seed(seed), flavour, scope: Vec::new(), names_made: 0 };
    let mut lines = Vec::new();
    let mut results = Vec::new();
    for _ in 0..generator.random.u32(1..=4) {
        lines.push(generator.declaration(3, None));
        let observation = generator.observe_latest();
        if flavour == Flavour::Portable || (flavour != Flavour::Silent && generator.one_in(2)) {
            lines.push(format!("console.log({observation});"));
        } else {
            let name = generator.fresh_name("result");
            lines.push(format!("const {name} = {observation};"));
            results.push(format!("{name}: {name}"));
        }
    }
    lines.push(format!("({{ {} }})", results.join(", ")));
    lines.join("\n")
}

struct Generator {
    random: Rng,
    flavour: Flavour,
    /// The variables that may be used, innermost last.
    scope: Vec<Variable>,
    names_made: u32,
}

#[derive(Clone)]
struct Variable {
    name: String,
    holds: Type,
    /// For a function that is still being defined: it may only be called, and on one less than this counter.
    counter: Option<String>,
}

impl Generator {
    fn one_in(&mut self, chances: u32) -> bool {
        self.random.u32(..chances) == 0
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.random.u32(..choices.len() as u32) as usize].clone()
    }

    fn is_typed(&self) -> bool {
        self.flavour == Flavour::Typed
    }

    fn fresh_name(&mut self, stem: &str) -> String {
        self.names_made += 1;
        format!("{stem}{}", self.names_made)
    }

    /// One of few names, so that variables shadow each other. Some look like the names that renaming makes.
    fn name(&mut self) -> String {
        let stem = self.pick(&["a", "b", "c", "x", "y", "z", "x_1", "y_1"]);
        if self.flavour == Flavour::Portable { self.fresh_name(stem) } else { stem.to_owned() }
    }

    fn bind(&mut self, name: &str, holds: &Type) {
        self.scope.push(Variable { name: name.to_owned(), holds: holds.clone(), counter: None });
    }

    fn in_new_scope<T>(&mut self, make: impl FnOnce(&mut Generator) -> T) -> T {
        let outer = self.scope.len();
        let made = make(self);
        self.scope.truncate(outer);
        made
    }

    /// A variable that `suits` and is not shadowed. The inner ones are the more likely.
    fn variable(&mut self, suits: impl Fn(&Variable) -> bool) -> Option<Variable> {
        let is_visible = |place: usize| self.scope[place + 1..].iter().all(|it| it.name != self.scope[place].name);
        let places = (0..self.scope.len()).filter(|&place| is_visible(place) && suits(&self.scope[place]));
        let places: Vec<usize> = places.collect();
        let place = (!places.is_empty()).then(|| self.pick(&places).max(self.pick(&places)))?;
        Some(self.scope[place].clone())
    }

    /// Calls the variable that was declared last, and reads its fields, until what is left holds no function.
    fn observe_latest(&mut self) -> String {
        let Variable { name: mut text, mut holds, .. } = self.scope[self.scope.len() - 1].clone();
        while holds.has_function() {
            (text, holds) = match holds {
                Type::Function(parameters, result) => (text + &self.arguments(&parameters, None, 1), *result),
                Type::Record(fields) => {
                    let (name, holds) = self.pick(&fields);
                    (format!("{text}.{name}"), holds)
                }
                _ => unreachable!("no other type holds a function"),
            };
        }
        text
    }
}
