// Powers by repeated squaring: a recursive function with its result type, and records of numbers.
const size = 40;

const multiply = (a: { real: number; imaginary: number }, b: { real: number; imaginary: number }) => ({
  real: a.real * b.real - a.imaginary * b.imaginary,
  imaginary: a.real * b.imaginary + a.imaginary * b.real
});

const power = function power(
  base: { real: number; imaginary: number },
  exponent: number
): { real: number; imaginary: number } {
  if (exponent === 0) return { real: 1, imaginary: 0 };
  if (exponent % 2 === 1) return multiply(base, power(base, exponent - 1));
  return power(multiply(base, base), exponent / 2);
};

power({ real: 1, imaginary: 1 }, size + 1)
