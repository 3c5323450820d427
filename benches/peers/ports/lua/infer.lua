local size = tonumber(arg[1])

-- Lists, tables and tries.

local function contains(list, item)
  while list do
    if list[1] == item then return true end
    list = list[2]
  end
  return false
end

local function length(list)
  local count = 0
  while list do count, list = count + 1, list[2] end
  return count
end

local function count_after(list, item)
  while list[1] ~= item do list = list[2] end
  return length(list[2])
end

local function lookup(names, key)
  while names do
    if names.key == key then return names.value end
    names = names.rest
  end
  return nil
end

local empty_branch = {}

local function trie_get(trie, key)
  while trie do
    if key == 0 then return trie.value end
    if key % 2 == 0 then trie, key = trie.even, key / 2 else trie, key = trie.odd, (key - 1) / 2 end
  end
  return nil
end

local function trie_set(trie, key, value)
  local branch = trie or empty_branch
  if key == 0 then return { value = value, even = branch.even, odd = branch.odd } end
  if key % 2 == 0 then
    return { value = branch.value, even = trie_set(branch.even, key / 2, value), odd = branch.odd }
  end
  return { value = branch.value, even = branch.even, odd = trie_set(branch.odd, (key - 1) / 2, value) }
end

-- Terms and types.

local function literal(type) return { kind = "literal", type = type } end
local function variable(id) return { kind = "variable", id = id } end
local function lambda(id, body) return { kind = "lambda", id = id, body = body } end
local function apply(callee, argument) return { kind = "apply", callee = callee, argument = argument } end
local function apply2(callee, first, second) return apply(apply(callee, first), second) end
local function let_in(id, bound, body) return { kind = "let", id = id, bound = bound, body = body } end
local function fix(id, body) return { kind = "fix", id = id, body = body } end
local function choose(test, yes, no) return { kind = "if", test = test, yes = yes, no = no } end

local function unknown(id) return { kind = "unknown", id = id } end
local function construct(kind, left, right) return { kind = kind, left = left, right = right } end
local function arrow(from, to) return construct("->", from, to) end
local function list_of(element) return construct("list", element) end
local int_type, bool_type = construct("int"), construct("bool")

local function scheme(generic, type) return { generic = generic, type = type } end

-- The state of an inference.

local function reserve(state, count) return { next = state.next + count, solved = state.solved, error = state.error } end

local function fail(state, message)
  if state.error then return state end
  return { next = state.next, solved = state.solved, error = message }
end

local function resolve(type, solved)
  while type.kind == "unknown" do
    local solution = trie_get(solved, type.id)
    if not solution then break end
    type = solution
  end
  return type
end

local function resolve_all(type, solved)
  if not type then return nil end
  local head = resolve(type, solved)
  if head.kind == "unknown" or not head.left then return head end
  return construct(head.kind, resolve_all(head.left, solved), resolve_all(head.right, solved))
end

local function unknowns_of(type, found)
  if not type then return found end
  if type.kind == "unknown" then return contains(found, type.id) and found or { type.id, found } end
  return unknowns_of(type.right, unknowns_of(type.left, found))
end

local function occurs(id, type)
  if not type then return false end
  if type.kind == "unknown" then return type.id == id end
  return occurs(id, type.left) or occurs(id, type.right)
end

local function type_size(type)
  if not type then return 0 end
  if type.kind == "unknown" then return 1 end
  return 1 + type_size(type.left) + type_size(type.right)
end

-- Unification.

local function solve(id, type, state)
  local solution = resolve_all(type, state.solved)
  if solution.kind == "unknown" and solution.id == id then return state end
  if occurs(id, solution) then return fail(state, "a type would contain itself") end
  return { next = state.next, solved = trie_set(state.solved, id, solution), error = state.error }
end

local function unify(first, second, state)
  if not first or state.error then return state end
  local a, b = resolve(first, state.solved), resolve(second, state.solved)
  if a.kind == "unknown" then return solve(a.id, b, state) end
  if b.kind == "unknown" then return solve(b.id, a, state) end
  if a.kind ~= b.kind then return fail(state, a.kind .. " is not " .. b.kind) end
  return unify(a.right, b.right, unify(a.left, b.left, state))
end

-- Polymorphism and scopes.

local function refresh(type, generic, base)
  if not type then return nil end
  if type.kind == "unknown" then
    return contains(generic, type.id) and unknown(base + count_after(generic, type.id)) or type
  end
  return construct(type.kind, refresh(type.left, generic, base), refresh(type.right, generic, base))
end

local function instantiate(found, state)
  if not found.generic then return found.type, state end
  return refresh(found.type, found.generic, state.next), reserve(state, length(found.generic))
end

local function pinned(parameters, solved)
  if not parameters then return nil end
  return unknowns_of(resolve_all(parameters[1], solved), pinned(parameters[2], solved))
end

local function without(list, unwanted)
  if not list then return nil end
  local rest = without(list[2], unwanted)
  if contains(unwanted, list[1]) then return rest end
  return { list[1], rest }
end

local function generalise(type, scope, solved)
  local resolved = resolve_all(type, solved)
  return scheme(without(unknowns_of(resolved), pinned(scope.parameters, solved)), resolved)
end

local function with_scheme(scope, id, found)
  return { names = { key = id, value = found, rest = scope.names }, parameters = scope.parameters }
end

local function with_parameter(scope, id, type)
  return { names = { key = id, value = scheme(nil, type), rest = scope.names }, parameters = { type, scope.parameters } }
end

-- Inference returns a type and a state.

local function infer(term, scope, state)
  local kind = term.kind
  if kind == "variable" then
    local found = lookup(scope.names, term.id)
    if not found then return int_type, fail(state, term.id .. " is unbound") end
    return instantiate(found, state)
  elseif kind == "apply" then
    local callee, after_callee = infer(term.callee, scope, state)
    local argument, after = infer(term.argument, scope, after_callee)
    local result = unknown(after.next)
    return result, unify(callee, arrow(argument, result), reserve(after, 1))
  elseif kind == "lambda" then
    local parameter = unknown(state.next)
    local body, after = infer(term.body, with_parameter(scope, term.id, parameter), reserve(state, 1))
    return arrow(parameter, body), after
  elseif kind == "let" then
    local bound, after = infer(term.bound, scope, state)
    return infer(term.body, with_scheme(scope, term.id, generalise(bound, scope, after.solved)), after)
  elseif kind == "fix" then
    local itself = unknown(state.next)
    local body, after = infer(term.body, with_parameter(scope, term.id, itself), reserve(state, 1))
    return itself, unify(itself, body, after)
  elseif kind == "if" then
    local test, after_test = infer(term.test, scope, state)
    local yes, after_yes = infer(term.yes, scope, unify(test, bool_type, after_test))
    local no, after = infer(term.no, scope, after_yes)
    return yes, unify(yes, no, after)
  end
  return term.type, state
end

local alpha, beta, just_alpha = unknown(0), unknown(1), { 0 }
local built_ins = {}
local function declare(id, generic, type) built_ins = with_scheme(built_ins, id, scheme(generic, type)) end
declare("add", nil, arrow(int_type, arrow(int_type, int_type)))
declare("pair", { 1, just_alpha }, arrow(alpha, arrow(beta, construct("*", alpha, beta))))
declare("nil", just_alpha, list_of(alpha))
declare("cons", just_alpha, arrow(alpha, arrow(list_of(alpha), list_of(alpha))))
declare("head", just_alpha, arrow(list_of(alpha), alpha))
declare("tail", just_alpha, arrow(list_of(alpha), list_of(alpha)))
declare("empty", just_alpha, arrow(list_of(alpha), bool_type))

local function type_of(term)
  local type, state = infer(term, built_ins, { next = 0 })
  return resolve_all(type, state.solved), state.error
end

-- Printing, samples and generated programs.

local function show(type, unknowns)
  if type.kind == "unknown" then return "t" .. count_after(unknowns, type.id) end
  if not type.left then return type.kind end
  if not type.right then return "[" .. show(type.left, unknowns) .. "]" end
  return "(" .. show(type.left, unknowns) .. " " .. type.kind .. " " .. show(type.right, unknowns) .. ")"
end

local function report(title, term)
  local type, problem = type_of(term)
  print(title .. ": " .. (problem and "no type, as " .. problem or show(type, unknowns_of(type))))
end

local one, truth = literal(int_type), literal(bool_type)
local f, x, xs = variable("f"), variable("x"), variable("xs")

local function link(choice, previous)
  if choice == 0 then return lambda("x", apply2(variable("pair"), apply(previous, x), one)) end
  if choice == 1 then return lambda("x", apply2(variable("cons"), apply(previous, x), variable("nil"))) end
  if choice == 2 then return lambda("x", choose(truth, apply(previous, x), apply(previous, x))) end
  return lambda("x", apply(previous, apply2(variable("pair"), truth, x)))
end

local function chain(index, last, seed)
  local previous = variable("step" .. index - 1)
  if index > last then return previous end
  return let_in("step" .. index, link(seed % 4, previous), chain(index + 1, last, seed * 75 % 65537))
end

report("twice", lambda("f", lambda("x", apply(f, apply(f, x)))))
report("map", fix("map", lambda("f", lambda("xs",
  choose(apply(variable("empty"), xs),
    variable("nil"),
    apply2(variable("cons"),
      apply(f, apply(variable("head"), xs)),
      apply2(variable("map"), f, apply(variable("tail"), xs))))))))
report("self-application", lambda("x", apply(x, x)))
report("mixed branches", choose(truth, one, truth))

local total = 0
for seed = 1, size do
  total = total + type_size((type_of(let_in("step0", lambda("x", x), chain(1, seed % 12, seed)))))
end

print(total)
