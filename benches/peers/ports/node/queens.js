function isSafe(column, placed) {
  for (let distance = 1; placed !== undefined; distance++, placed = placed.rest) {
    const gap = placed.column - column;
    if (gap === 0 || gap === distance || gap === -distance) return false;
  }
  return true;
}

function solutions(row, placed) {
  if (row === size) return 1;
  let found = 0;
  for (let column = 0; column < size; column++) {
    if (isSafe(column, placed)) found += solutions(row + 1, { column, rest: placed });
  }
  return found;
}

solutions(0, undefined)
