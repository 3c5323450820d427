local size = tonumber(arg[1])
local type, unpack = type, unpack

-- An environment is a chain of { name, value, rest }.
local function find(name, environment)
  while environment do
    if environment[1] == name then return environment end
    environment = environment[3]
  end
  error("unbound variable " .. name)
end

local function bind(names, arguments, environment)
  for i = #names, 1, -1 do environment = { names[i], arguments[i], environment } end
  return environment
end

local evaluate

local function evaluate_letrec(definitions, body, environment)
  for i = #definitions, 1, -1 do environment = { definitions[i][1], false, environment } end
  for _, definition in ipairs(definitions) do
    find(definition[1], environment)[2] = evaluate(definition[2], environment)
  end
  return evaluate(body, environment)
end

local function call(callee, arguments)
  if type(callee) == "function" then return callee(unpack(arguments)) end
  return evaluate(callee.body, bind(callee.parameters, arguments, callee.environment))
end

function evaluate(expression, environment)
  local kind = type(expression)
  if kind == "string" then return find(expression, environment)[2] end
  if kind ~= "table" then return expression end
  local head = expression[1]
  if head == "quote" then return expression[2] end
  if head == "if" then return evaluate(expression[evaluate(expression[2], environment) and 3 or 4], environment) end
  if head == "lambda" then return { parameters = expression[2], body = expression[3], environment = environment } end
  if head == "letrec" then return evaluate_letrec(expression[2], expression[3], environment) end
  local callee, arguments = evaluate(head, environment), { false, nil }
  for i = 2, #expression do arguments[i - 1] = evaluate(expression[i], environment) end
  return call(callee, arguments)
end

local empty = {}
local primitives = bind({ "+", "-", "<", "cons", "car", "cdr", "null?" }, {
  function(a, b) return a + b end,
  function(a, b) return a - b end,
  function(a, b) return a < b end,
  function(a, b) return { a, b } end,
  function(pair) return pair[1] end,
  function(pair) return pair[2] end,
  function(list) return list == empty end,
}, nil)

local program = { "letrec", {
  { "fib", { "lambda", { "n" },
    { "if", { "<", "n", 2 }, "n", { "+", { "fib", { "-", "n", 1 } }, { "fib", { "-", "n", 2 } } } } } },
  { "down", { "lambda", { "n" },
    { "if", { "<", "n", 1 }, { "quote", empty }, { "cons", "n", { "down", { "-", "n", 1 } } } } } },
  { "sum", { "lambda", { "f", "items" },
    { "if", { "null?", "items" }, 0, { "+", { "f", { "car", "items" } }, { "sum", "f", { "cdr", "items" } } } } } },
}, { "sum", "fib", { "down", size } } }

print(evaluate(program, primitives))
