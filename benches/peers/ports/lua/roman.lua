local size = tonumber(arg[1])

local function digit(n, one, five, ten)
  if n == 0 then return "" end
  if n == 4 then return one .. five end
  if n == 5 then return five end
  if n == 9 then return one .. ten end
  return digit(n - 1, one, five, ten) .. one
end

local function digit_at(n, place) return (n - n % place) / place % 10 end

local function roman(n)
  return digit(digit_at(n, 1000), "M", "", "") .. digit(digit_at(n, 100), "C", "D", "M") ..
    digit(digit_at(n, 10), "X", "L", "C") .. digit(n % 10, "I", "V", "X")
end

local function line(seed)
  local text = ""
  for column = 1, 4 do
    local n = seed * column * 37 % 3999 + 1
    text = text .. roman(n) .. "=" .. n .. ";"
  end
  return text
end

local above, found = "", 0
for row = 1, size do
  local text = line(row)
  if text < above then found = found + 1 end
  above = text
end

print(above)
print(found)
