function runEnd(text, start) {
  let end = start + 1;
  while (end < text.length && text[end] === text[start]) end++;
  return end;
}

function say(text) {
  const said = [];
  for (let start = 0, end; start < text.length; start = end) {
    end = runEnd(text, start);
    said.push(end - start, text[start]);
  }
  return said.join("");
}

const term = n => n === 1 ? "1" : say(term(n - 1));

term(size).length
