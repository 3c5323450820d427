//! Lambda terms made from a seed.

/// Few names, so that binders often shadow each other and would often capture. One is what renaming `x` would try.
const NAMES: [&str; 6] = ["x", "y", "z", "x1", "a", "b"];

/// The parameters of the nearest binders, innermost first. Most variables are one of them, so most arguments get used.
type Nearest = [&'static str; 2];

/// What is still to be written, with its number of nodes.
enum Part {
    Term(usize, Nearest),
    Lambda(usize, Nearest),
    Text(&'static str),
}

/// A lambda term of `size` nodes, or of one if `size` is 0. It is rich in redexes, may have free variables, and may
/// have no normal form. Within a release, a seed always gives the same term.
///
/// ```
/// use bindery::{Language, Model, Program, RunOptions, corpus};
///
/// let program = Program::parse(corpus::random_lambda_term(1, 30), Language::Lambda)?;
/// let options = RunOptions::new().with_fuel(1000);
/// let [named, evaluated] = [Model::Subst, Model::Closure].map(|model| program.prepare(model).unwrap().run(&options));
/// assert_eq!(named.value(), evaluated.value());
/// # Ok::<(), bindery::Error>(())
/// ```
pub fn random_lambda_term(seed: u64, size: usize) -> String {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut below = |bound: usize| random.u64(..bound as u64) as usize;
    let mut text = String::new();
    let mut parts = vec![Part::Term(size, [NAMES[0], NAMES[1]])];
    while let Some(part) = parts.pop() {
        let name = NAMES[below(NAMES.len())];
        match part {
            Part::Text(piece) => text.push_str(piece),
            Part::Lambda(size, nearest) => {
                text.extend(["(\\", name, "."]);
                parts.extend([Part::Text(")"), Part::Term(size - 1, [name, nearest[0]])]);
            }
            Part::Term(0 | 1, nearest) => text.push_str([nearest[0], nearest[1], name][below(3)]),
            Part::Term(size, nearest) if size == 2 || below(4) == 0 => parts.push(Part::Lambda(size, nearest)),
            Part::Term(size, nearest) => {
                let left = 1 + below(size - 2);
                let function = if left > 1 && below(2) == 0 { Part::Lambda } else { Part::Term };
                let argument = Part::Term(size - 1 - left, nearest);
                text.push('(');
                parts.extend([Part::Text(")"), argument, Part::Text(" "), function(left, nearest)]);
            }
        }
    }
    text
}
