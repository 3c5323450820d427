local size = tonumber(arg[1])

local function is_safe(column, placed)
  local distance = 1
  while placed do
    local gap = placed[1] - column
    if gap == 0 or gap == distance or gap == -distance then return false end
    distance, placed = distance + 1, placed[2]
  end
  return true
end

local function solutions(row, placed)
  if row == size then return 1 end
  local found = 0
  for column = 0, size - 1 do
    if is_safe(column, placed) then found = found + solutions(row + 1, { column, placed }) end
  end
  return found
end

print(solutions(0, nil))
