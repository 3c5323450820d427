local size = tonumber(arg[1])

-- A stream is { first, rest, promise }: the rest is false until the promise has been called.
local function rest(stream)
  if not stream[2] then stream[2], stream[3] = stream[3](), false end
  return stream[2]
end

local function count_from(n)
  return { n, false, function() return count_from(n + 1) end }
end

local function drop_multiples(prime, stream)
  while stream[1] % prime == 0 do stream = rest(stream) end
  return { stream[1], false, function() return drop_multiples(prime, rest(stream)) end }
end

local function sieve(stream)
  return { stream[1], false, function() return sieve(drop_multiples(stream[1], rest(stream))) end }
end

local primes = sieve(count_from(2))
for _ = 2, size do primes = rest(primes) end

print(primes[1])
