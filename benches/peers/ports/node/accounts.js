function makeAccount(balance) {
  function deposit(amount) {
    balance += amount;
    return true;
  }
  function withdraw(amount) {
    if (amount > balance) return false;
    balance -= amount;
    return true;
  }
  return message => {
    if (message === "deposit") return deposit;
    if (message === "withdraw") return withdraw;
    throw new Error("unknown message " + message);
  };
}

const makeGenerator = seed => limit => {
  seed = seed * 75 % 65537;
  return seed % limit;
};

const nextRandom = makeGenerator(1);
const accounts = [10, 20, 30, 40, 50, 60, 70, 80, 90, 100].map(makeAccount);
let refused = 0;

function transfer(from, to, amount) {
  if (from("withdraw")(amount)) to("deposit")(amount);
  else refused++;
}

function simulate() {
  for (let turn = 0; turn < size; turn++) transfer(accounts[nextRandom(10)], accounts[nextRandom(10)], nextRandom(50));
  return refused;
}

simulate()
