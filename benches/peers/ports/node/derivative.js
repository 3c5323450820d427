const node = (operator, a, b) => ({ operator, a, b });

function makeSum(a, b) {
  if (a === 0) return b;
  if (b === 0) return a;
  return typeof a === "number" && typeof b === "number" ? a + b : node("+", a, b);
}

function makeProduct(a, b) {
  if (a === 0 || b === 0) return 0;
  if (a === 1) return b;
  if (b === 1) return a;
  return typeof a === "number" && typeof b === "number" ? a * b : node("*", a, b);
}

const makePower = (base, exponent) => exponent === 1 ? base : node("^", base, exponent);

function derive(formula, by) {
  if (typeof formula !== "object") return formula === by ? 1 : 0;
  const { operator, a, b } = formula;
  switch (operator) {
    case "+": return makeSum(derive(a, by), derive(b, by));
    case "*": return makeSum(makeProduct(derive(a, by), b), makeProduct(a, derive(b, by)));
    case "^": return makeProduct(makeProduct(b, makePower(a, b - 1)), derive(a, by));
    default: throw new Error("unknown operator " + operator);
  }
}

const leaves = formula => typeof formula === "object" ? leaves(formula.a) + leaves(formula.b) : 1;

const sample = n => node("*", node("+", node("*", n, "x"), "y"), node("^", node("+", node("*", "x", "x"), n), 2 + n % 4));

function total() {
  let found = 0;
  for (let n = 1; n <= size; n++) found += leaves(derive(derive(derive(sample(n), "x"), "x"), "y"));
  return found;
}

total()
