local size = tonumber(arg[1])

local total = 0
for i = 1, size do total = total + i end

print(string.format("%.0f", total))
