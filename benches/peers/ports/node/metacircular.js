function find(name, environment) {
  for (; environment !== null; environment = environment.rest) {
    if (environment.name === name) return environment;
  }
  throw new Error("unbound variable " + name);
}

function bind(names, values, environment) {
  for (let i = names.length - 1; i >= 0; i--) environment = { name: names[i], value: values[i], rest: environment };
  return environment;
}

function evaluate(expression, environment) {
  if (typeof expression === "string") return find(expression, environment).value;
  if (typeof expression !== "object") return expression;
  switch (expression[0]) {
    case "quote": return expression[1];
    case "if": return evaluate(expression[evaluate(expression[1], environment) ? 2 : 3], environment);
    case "lambda": return { parameters: expression[1], body: expression[2], environment };
    case "letrec": return evaluateLetrec(expression[1], expression[2], environment);
  }
  const callee = evaluate(expression[0], environment);
  const values = new Array(expression.length - 1);
  for (let i = 1; i < expression.length; i++) values[i - 1] = evaluate(expression[i], environment);
  return call(callee, values);
}

function evaluateLetrec(definitions, body, outer) {
  const names = definitions.map(([name]) => name);
  const inner = bind(names, names, outer);
  for (const [name, value] of definitions) find(name, inner).value = evaluate(value, inner);
  return evaluate(body, inner);
}

function call(callee, values) {
  if (typeof callee === "function") return callee(...values);
  return evaluate(callee.body, bind(callee.parameters, values, callee.environment));
}

const primitives = bind(["+", "-", "<", "cons", "car", "cdr", "null?"], [
  (a, b) => a + b,
  (a, b) => a - b,
  (a, b) => a < b,
  (head, tail) => ({ head, tail }),
  pair => pair.head,
  pair => pair.tail,
  list => list === null,
], null);

const program = ["letrec", [
  ["fib", ["lambda", ["n"], ["if", ["<", "n", 2], "n", ["+", ["fib", ["-", "n", 1]], ["fib", ["-", "n", 2]]]]]],
  ["down", ["lambda", ["n"], ["if", ["<", "n", 1], ["quote", null], ["cons", "n", ["down", ["-", "n", 1]]]]]],
  ["sum", ["lambda", ["f", "items"],
    ["if", ["null?", "items"], 0, ["+", ["f", ["car", "items"]], ["sum", "f", ["cdr", "items"]]]]]],
], ["sum", "fib", ["down", size]]];

evaluate(program, primitives)
