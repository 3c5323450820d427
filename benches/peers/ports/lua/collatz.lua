local size = tonumber(arg[1])

local function chain_length(n)
  local steps = 0
  while n ~= 1 do
    if n % 2 == 0 then n = n / 2 else n = 3 * n + 1 end
    steps = steps + 1
  end
  return steps
end

local best = 0
for start = 1, size do
  local steps = chain_length(start)
  if steps > best then best = steps end
end

print(best)
