const tally = n => n === 0 ? null : { head: n, tail: tally(n - 1) };
const length = list => list === null ? 0 : 1 + length(list.tail);

function shorter(a, b) {
  for (; b !== null; a = a.tail, b = b.tail) {
    if (a === null) return true;
  }
  return false;
}

function tak(x, y, z) {
  return shorter(y, x) ? tak(tak(x.tail, y, z), tak(y.tail, z, x), tak(z.tail, x, y)) : z;
}

length(tak(tally(3 * size), tally(2 * size), tally(size)))
