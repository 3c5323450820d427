function chainLength(n) {
  let steps = 0;
  for (; n !== 1; steps++) n = n % 2 === 0 ? n / 2 : 3 * n + 1;
  return steps;
}

function longest() {
  let best = 0;
  for (let start = 1; start <= size; start++) best = Math.max(best, chainLength(start));
  return best;
}

longest()
