local size = tonumber(arg[1])

local function range(low, high)
  if low > high then return nil end
  return { low, (range(low + 1, high)) }
end

local function map(f)
  local function walk(list)
    if not list then return nil end
    return { f(list[1]), (walk(list[2])) }
  end
  return walk
end

local function filter(keep)
  local function walk(list)
    if not list then return nil end
    if keep(list[1]) then return { list[1], (walk(list[2])) } end
    return walk(list[2])
  end
  return walk
end

local function fold_right(f)
  return function(start)
    local function walk(list)
      if not list then return start end
      return f(list[1])((walk(list[2])))
    end
    return walk
  end
end

local function compose(f) return function(g) return function(x) return f((g(x))) end end end
local function add(a) return function(b) return a + b end end
local function multiply(a) return function(b) return a * b end end
local function is_multiple_of(divisor) return function(n) return n % divisor == 0 end end

local total = 0
for n = 1, size do
  local scale = map(compose(add(n))(multiply(3)))
  local pipeline = compose(fold_right(add)(0))(compose(filter(is_multiple_of(2)))(scale))
  total = total + pipeline(range(1, n))
end

print(total)
