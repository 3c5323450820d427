function rest(stream) {
  if (stream.rest === null) {
    stream.rest = stream.promise();
    stream.promise = null;
  }
  return stream.rest;
}

const countFrom = n => ({ first: n, rest: null, promise: () => countFrom(n + 1) });

function dropMultiples(prime, stream) {
  while (stream.first % prime === 0) stream = rest(stream);
  return { first: stream.first, rest: null, promise: () => dropMultiples(prime, rest(stream)) };
}

const sieve = stream =>
  ({ first: stream.first, rest: null, promise: () => sieve(dropMultiples(stream.first, rest(stream))) });

function element(stream, position) {
  for (; position > 1; position--) stream = rest(stream);
  return stream.first;
}

element(sieve(countFrom(2)), size)
