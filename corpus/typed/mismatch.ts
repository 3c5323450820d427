// The type checker rejects a branch that would never run, before anything is printed.
const label = (count: number) => count > 0 ? "some" : count;

console.log("starting");
label(3)
