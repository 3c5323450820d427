local size = tonumber(arg[1])

local function tally(n)
  if n == 0 then return nil end
  return { n, (tally(n - 1)) }
end

local function shorter(a, b)
  while b do
    if not a then return true end
    a, b = a[2], b[2]
  end
  return false
end

local function tak(x, y, z)
  if not shorter(y, x) then return z end
  return tak(tak(x[2], y, z), tak(y[2], z, x), (tak(z[2], x, y)))
end

local result, length = tak(tally(3 * size), tally(2 * size), tally(size)), 0
while result do result, length = result[2], length + 1 end

print(length)
