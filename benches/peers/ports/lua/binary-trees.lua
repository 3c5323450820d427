local size = tonumber(arg[1])

local function build(depth)
  if depth == 0 then return {} end
  return { build(depth - 1), (build(depth - 1)) }
end

local function count(tree)
  if not tree[1] then return 1 end
  return 1 + count(tree[1]) + count(tree[2])
end

local survivor = build(size)
local nodes = 0
for _ = 1, 16 do nodes = nodes + count(build(size)) end

print(nodes + count(survivor))
