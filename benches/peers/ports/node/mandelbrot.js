function escapeTime(real, imaginary) {
  let x = 0, y = 0, turns = 0;
  for (; turns < 100 && x * x + y * y <= 4; turns++) {
    const nextX = x * x - y * y + real;
    y = 2 * x * y + imaginary;
    x = nextX;
  }
  return turns;
}

function scan() {
  let total = 0;
  for (let row = 0; row < size; row++) {
    const imaginary = 2.5 * row / size - 1.25;
    for (let column = 0; column < size; column++) total += escapeTime(3 * column / size - 2, imaginary);
  }
  return total;
}

scan()
