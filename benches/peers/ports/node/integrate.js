function fixedPoint(improve, guess) {
  for (;;) {
    const next = improve(guess);
    if (Math.abs(next - guess) < 1e-12) return next;
    guess = next;
  }
}

const root = x => fixedPoint(y => 0.5 * (y + x / y), 1);

function integral(f, low, high, strips) {
  const width = (high - low) / strips;
  let total = 0;
  for (let i = 0; i < strips; i++) total += f(low + (i + 0.5) * width);
  return width * total;
}

const height = position => root(1 - position * position);

Math.floor(4e9 * integral(height, 0, 1, size))
