// What the page's address asks for: the files that `src` names, with their `air`, `water`, `spacing` and `labels`; or
// else the `example`; or else the synthetic chest.
import { SkiagramError } from '../core/error.js';
import type { Vec3 } from '../core/vec.js';
import type { DrrViewer } from '../viewer/drr-viewer.js';
import { CHEST, EXAMPLES, type ExampleName } from '../viewer/examples/examples.js';
import type { Context } from '../viewer/state.js';

/** One number or three, in millimetres. */
function parseSpacing(text: string): Vec3 | undefined {
  const sides = text.split(',').map(Number);
  if (![1, 3].includes(sides.length) || !sides.every((mm) => mm > 0 && mm < Infinity)) return undefined;
  return [0, 1, 2].map((axis) => sides[axis] ?? sides[0]) as Vec3;
}

function openFromAddress({ host, set, fail }: Context): void {
  const query = new URLSearchParams(location.search);
  const sources = query.getAll('src').filter(Boolean);
  const name = sources.length ? null : query.get('example');
  if (name && Object.hasOwn(EXAMPLES, name)) {
    return set({ request: { src: EXAMPLES[name as ExampleName].src }, example: { name: name as ExampleName } });
  }
  const spacing = parseSpacing(query.get('spacing') ?? '');
  // With the file's own spacing, the picture could pass for the one that was asked for.
  if (query.has('spacing') && !spacing)
    return fail(new SkiagramError('invalid-option', 'spacing must be one positive number or three.'));
  set({ request: { src: sources.length > 1 ? sources : (sources[0] ?? CHEST), spacing } });
  (host as DrrViewer).labels = query.getAll('labels').filter(Boolean);
  if (name) {
    const known = Object.keys(EXAMPLES).join(', ');
    fail(new SkiagramError('invalid-option', `There is no example "${name}". There are ${known}.`));
  }
  if (query.has('air') || query.has('water')) {
    // As an attribute, so that a bad value is shown rather than thrown.
    const [air, water] = ['air', 'water'].map((level) => Number(query.get(level) || NaN));
    host.setAttribute('levels', JSON.stringify({ air, water }));
  }
}

/** The address names the example that is open. It makes no step of history, for Back could then discard a scan. */
export function followAddress(context: Context): void {
  if (!context.state.request) openFromAddress(context);
  let named = context.state.example;
  context.watch(['example'], ({ example }) => {
    if (example === named) return;
    named = example;
    const url = new URL(location.href);
    for (const name of ['src', 'air', 'water', 'spacing', 'labels', 'example']) url.searchParams.delete(name);
    if (example?.name) url.searchParams.set('example', example.name);
    url.hash = '';
    history.replaceState(null, '', url);
  });
}
