// Node has no tail calls, so a continuation sets the arguments of the next call and returns to a loop.
function run() {
  let x = 3 * size, y = 2 * size, z = size, done = undefined;
  function descend(x0, y0, z0, done0) {
    x = x0 - 1;
    done = a => {
      x = y0 - 1, y = z0, z = x0;
      done = b => {
        x = z0 - 1, y = x0, z = y0;
        done = c => { x = a, y = b, z = c, done = done0; };
      };
    };
  }
  for (;;) {
    if (y < x) descend(x, y, z, done);
    else if (done === undefined) return z;
    else done(z);
  }
}

run()
