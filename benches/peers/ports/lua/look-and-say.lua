local size = tonumber(arg[1])
local byte, char = string.byte, string.char

local function run_end(text, start)
  local stop, digit = start + 1, byte(text, start)
  while byte(text, stop) == digit do stop = stop + 1 end
  return stop
end

local function say(text)
  local said, runs, start = {}, 0, 1
  while start <= #text do
    local stop = run_end(text, start)
    runs = runs + 1
    said[runs] = char(48 + stop - start, byte(text, start))
    start = stop
  end
  return table.concat(said)
end

local term = "1"
for _ = 2, size do term = say(term) end

print(#term)
