function loop() {
  let total = 0;
  for (let i = 1; i <= size; i++) total += i;
  return total;
}

loop()
