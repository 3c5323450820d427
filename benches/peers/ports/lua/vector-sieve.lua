local size = tonumber(arg[1])

local marks = require("table.new")(size, 0)
for n = 1, size do marks[n] = true end

local found = 0
for n = 2, size do
  if marks[n] then
    for multiple = n * n, size, n do marks[multiple] = false end
    found = found + 1
  end
end

print(found)
