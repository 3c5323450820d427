local size = tonumber(arg[1])
local abs = math.abs

local function fixed_point(improve, guess)
  while true do
    local better = improve(guess)
    if abs(better - guess) < 1e-12 then return better end
    guess = better
  end
end

local function root(x)
  return fixed_point(function(y) return 0.5 * (y + x / y) end, 1)
end

local function integral(f, low, high, strips)
  local width, total = (high - low) / strips, 0
  for i = 0, strips - 1 do total = total + f(low + (i + 0.5) * width) end
  return width * total
end

local function height(position) return root(1 - position * position) end

print(math.floor(4e9 * integral(height, 0, 1, size)))
