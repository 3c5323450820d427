// By-name parameters let a function be a control structure. They stay by name under every passing mode.
const unless = (test: bool, action: name Undefined) => test ? undefined : action;

const repeat = function repeat(times: number, action: name Undefined): Undefined {
  return times === 0 ? undefined : (action, repeat(times - 1, action));
};

unless(true, console.log("never"));
unless(false, console.log("once"));
repeat(3, console.log("again"));

name roll = (console.log("rolled"), 4);
roll + roll
