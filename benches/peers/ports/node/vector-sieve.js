function countPrimes() {
  const marks = new Array(size + 1).fill(true);
  let found = 0;
  for (let n = 2; n <= size; n++) {
    if (!marks[n]) continue;
    for (let multiple = n * n; multiple <= size; multiple += n) marks[multiple] = false;
    found++;
  }
  return found;
}

countPrimes()
