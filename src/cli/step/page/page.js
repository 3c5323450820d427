const { texts, steps, calls } = data;
const last = steps.length - 1;

/** How much of the earlier output is shown, in characters. */
const RECENT_OUTPUT = 4000;

const abbreviations = new Map(data.abbreviations.map(([label, id]) => [label, texts[id]]));

// Each step learns how much was printed before it.
let printed = '';
for (const step of steps) {
  step.printedBefore = printed.length;
  printed += texts[step.output] ?? '';
}

let position = 0;

/** The steps that each button goes to, if there are any. */
const targets = {
  first: () => 0,
  back: () => position - 1,
  forward: () => position + 1,
  'next-call': () => calls.find(call => call.start > position)?.start,
  // Of the calls that are running, the innermost returns first.
  return: () => calls.findLast(call => call.start <= position && (call.end ?? Infinity) > position)?.end,
  last: () => last,
};

const isStep = target => Number.isInteger(target) && target >= 0 && target <= last;

/** Shows a part of the page only if it has something to say. */
function reveal(id, isWanted) {
  byId(id).parentElement.hidden = !isWanted;
  return byId(id);
}

/** The short names in `text`, then those that their own functions use, each with its meaning. */
function legend(text) {
  const labels = text => (text.match(/‹[^‹›]*›/g) ?? []).filter(label => abbreviations.has(label));
  const used = new Set(labels(text));
  used.forEach(label => labels(abbreviations.get(label)).forEach(inner => used.add(inner)));
  return [...used].map(label => `${label} is ${abbreviations.get(label)}`).join('\n');
}

function drawStep(step) {
  const [before, after] = [step.before, step.after].map(parts => parts.map(id => texts[id]));
  fill(byId('rules'), texts[step.rules].split(' ').map(rule => element('span', 'rule', rule)));
  showParts(byId('before'), ...before);
  showParts(byId('after'), ...after);

  const earlier = printed.slice(Math.max(0, step.printedBefore - RECENT_OUTPUT), step.printedBefore);
  const output = reveal('output', earlier !== '' || 'output' in step);
  showParts(output, earlier, texts[step.output] ?? '', '');
  output.scrollTop = output.scrollHeight;

  reveal('renamed', 'renamed' in step).textContent = texts[step.renamed] ?? '';
  const store = (step.store ?? []).map(id => `${texts[id]}\n`);
  const entry = (text, place) => (step.changed?.includes(place) ? element('mark', '', text) : text);
  fill(reveal('store', store.length > 0), store.map(entry));
  const meanings = legend([...before, ...after, ...store].join(''));
  reveal('abbreviations', meanings !== '').textContent = meanings;
}

function go(target) {
  if (!isStep(target)) return;
  position = target;
  byId('slider').value = position + 1;
  byId('position').textContent = `Step ${position + 1} of ${steps.length}`;
  for (const [id, find] of Object.entries(targets)) byId(id).disabled = !isStep(find()) || find() === position;
  reveal('ending', position === last);
  drawStep(steps[position]);
}

showEnding(reveal('ending', true), data);
byId('stepper').hidden = steps.length === 0;
byId('slider').max = steps.length;
byId('slider').addEventListener('input', event => go(event.target.valueAsNumber - 1));

const actions = Object.fromEntries(Object.entries(targets).map(([id, find]) => [id, () => go(find())]));
const jumps = { c: 'next-call', C: 'next-call', r: 'return', R: 'return', Home: 'first', End: 'last' };
bindActions(actions, { ArrowLeft: 'back', ArrowRight: 'forward', ...jumps });
go(0);
