local size = tonumber(arg[1])

local function sum(n)
  if n == 0 then return 0 end
  return n + sum(n - 1)
end

print(string.format("%.0f", sum(size)))
