local size = tonumber(arg[1])

local function zero(f) return function(x) return x end end

local function successor(n)
  return function(f) return function(x) return f(n(f)(x)) end end
end

local function predecessor(n)
  return function(f)
    return function(x)
      local function step(g) return function(h) return h(g(f)) end end
      return n(step)(function() return x end)(function(same) return same end)
    end
  end
end

local function plus(m)
  return function(n) return function(f) return function(x) return m(f)(n(f)(x)) end end end
end

local function times(m)
  return function(n) return function(f) return m(n(f)) end end
end

local function from_number(k)
  if k == 0 then return zero end
  return successor(from_number(k - 1))
end

local function to_number(n) return n(function(k) return k + 1 end)(0) end

local side = from_number(size)
print(to_number(plus(times(side)(times(side)(side)))(predecessor(side))))
