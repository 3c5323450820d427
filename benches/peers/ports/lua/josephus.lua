local size = tonumber(arg[1])

local function make_ring(members)
  local last = { members, false }
  local ring = last
  for n = members - 1, 1, -1 do ring = { n, ring } end
  last[2] = ring
  return last
end

local function advance(ring, steps)
  for _ = 1, steps do ring = ring[2] end
  return ring
end

local function survivor(ring)
  while ring ~= ring[2] do
    ring = advance(ring, 6)
    ring[2] = ring[2][2]
  end
  return ring[1]
end

local found = 0
for members = 1, size do found = found + survivor(make_ring(members)) end

print(found)
