local size = tonumber(arg[1])

local function random_list(length, seed)
  if length == 0 then return nil end
  return { seed % 1000, (random_list(length - 1, seed * 16807 % 2147483647)) }
end

local function alternate(list)
  if not list or not list[2] then return list end
  return { list[1], (alternate(list[2][2])) }
end

local function merge(left, right)
  if not left then return right end
  if not right then return left end
  if left[1] <= right[1] then return { left[1], (merge(left[2], right)) } end
  return { right[1], (merge(left, right[2])) }
end

local function sort(list)
  if not list or not list[2] then return list end
  return merge(sort(alternate(list)), (sort(alternate(list[2]))))
end

local function checksum(list, position)
  if not list then return 0 end
  return position * list[1] + checksum(list[2], position + 1)
end

local total = 0
for length = 1, size do total = total + checksum(sort(random_list(length, length)), 1) end

print(total)
