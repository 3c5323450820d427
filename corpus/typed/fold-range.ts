// A typed higher-order function, used with closures that capture a parameter.
const foldRange = function foldRange(
  low: number,
  high: number,
  total: number,
  combine: (total: number, n: number) => number
): number {
  return low > high ? total : foldRange(low + 1, high, combine(total, low), combine);
};

const addMultiplesOf = (divisor: number) => (total: number, n: number) => n % divisor === 0 ? total + n : total;

console.log(foldRange(1, 10, 1, (product: number, n: number) => product * n));
foldRange(1, 100, 0, addMultiplesOf(7))
