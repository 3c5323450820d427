local size = tonumber(arg[1])

local function make_account(balance)
  local function deposit(amount)
    balance = balance + amount
    return true
  end
  local function withdraw(amount)
    if amount > balance then return false end
    balance = balance - amount
    return true
  end
  return function(message)
    if message == "deposit" then return deposit end
    if message == "withdraw" then return withdraw end
    error("unknown message " .. message)
  end
end

local function make_generator(seed)
  return function(limit)
    seed = seed * 75 % 65537
    return seed % limit
  end
end

local next_random = make_generator(1)
local accounts = {}
for i = 1, 10 do accounts[i] = make_account(10 * i) end
local refused = 0

local function transfer(from, to, amount)
  if from("withdraw")(amount) then to("deposit")(amount) else refused = refused + 1 end
end

for _ = 1, size do
  local from = accounts[next_random(10) + 1]
  local to = accounts[next_random(10) + 1]
  transfer(from, to, next_random(50))
end

print(refused)
