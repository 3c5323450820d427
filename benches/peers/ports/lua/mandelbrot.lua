local size = tonumber(arg[1])

local function escape_time(real, imaginary)
  local x, y = 0, 0
  for turns = 0, 99 do
    if x * x + y * y > 4 then return turns end
    x, y = x * x - y * y + real, 2 * x * y + imaginary
  end
  return 100
end

local total = 0
for row = 0, size - 1 do
  local imaginary = 2.5 * row / size - 1.25
  for column = 0, size - 1 do total = total + escape_time(3 * column / size - 2, imaginary) end
end

print(total)
