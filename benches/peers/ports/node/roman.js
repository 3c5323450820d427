function digit(n, one, five, ten) {
  if (n === 0) return "";
  if (n === 4) return one + five;
  if (n === 5) return five;
  if (n === 9) return one + ten;
  return digit(n - 1, one, five, ten) + one;
}

const digitAt = (n, place) => (n - n % place) / place % 10;

const roman = n =>
  digit(digitAt(n, 1000), "M", "", "") + digit(digitAt(n, 100), "C", "D", "M") +
  digit(digitAt(n, 10), "X", "L", "C") + digit(n % 10, "I", "V", "X");

function line(seed) {
  let text = "";
  for (let column = 1; column <= 4; column++) {
    const n = seed * column * 37 % 3999 + 1;
    text += roman(n) + "=" + n + ";";
  }
  return text;
}

function descents() {
  let above = "", found = 0;
  for (let row = 1; row <= size; row++) {
    const text = line(row);
    if (text < above) found++;
    above = text;
  }
  console.log(above);
  return found;
}

descents()
