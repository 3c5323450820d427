local size = tonumber(arg[1])
local type = type

local function make_sum(a, b)
  if a == 0 then return b end
  if b == 0 then return a end
  if type(a) == "number" and type(b) == "number" then return a + b end
  return { "+", a, b }
end

local function make_product(a, b)
  if a == 0 or b == 0 then return 0 end
  if a == 1 then return b end
  if b == 1 then return a end
  if type(a) == "number" and type(b) == "number" then return a * b end
  return { "*", a, b }
end

local function make_power(base, exponent)
  if exponent == 1 then return base end
  return { "^", base, exponent }
end

local function derive(formula, by)
  if type(formula) ~= "table" then return formula == by and 1 or 0 end
  local operator, a, b = formula[1], formula[2], formula[3]
  if operator == "+" then return make_sum(derive(a, by), derive(b, by)) end
  if operator == "*" then return make_sum(make_product(derive(a, by), b), make_product(a, derive(b, by))) end
  if operator == "^" then return make_product(make_product(b, make_power(a, b - 1)), derive(a, by)) end
  error("unknown operator " .. operator)
end

local function leaves(formula)
  if type(formula) ~= "table" then return 1 end
  return leaves(formula[2]) + leaves(formula[3])
end

local function sample(n)
  return { "*", { "+", { "*", n, "x" }, "y" }, { "^", { "+", { "*", "x", "x" }, n }, 2 + n % 4 } }
end

local found = 0
for n = 1, size do found = found + leaves(derive(derive(derive(sample(n), "x"), "x"), "y")) end

print(found)
