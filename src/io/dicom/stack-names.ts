// Words that tell the stacks of one series apart.
import { groupBy } from '../../core/group-by.js';
import { PHASE_NAMES } from './frames.js';
import { sliceNormal, type Slice } from './locations.js';

type Describe = (slices: Slice[]) => string;

const round = (value: number): number => Number(value.toPrecision(3));

/** For an attribute that all of a stack's slices must share. */
const shared =
  (name: string, valueOf: (slice: Slice) => string | undefined): Describe =>
  (slices) => {
    const value = valueOf(slices[0]);
    return value && slices.every((slice) => valueOf(slice) === value) ? `${name} ${value}`.trim() : '';
  };

/** For an attribute that is too long to show. The stacks are numbered by it. */
function numbered(name: string, stacks: Slice[][], valueOf: (slice: Slice) => string | undefined): Describe {
  const values = [...new Set(stacks.map(([first]) => valueOf(first)))];
  return shared(name, (slice) => `${values.indexOf(valueOf(slice)) + 1}`);
}

function plane([first]: Slice[]): string {
  const normal = sliceNormal(first).map(Math.abs);
  const name = ['sagittal', 'coronal', 'axial'][normal.indexOf(Math.max(...normal))];
  return `${name} ${first.image.columns} × ${first.image.rows}`;
}

function tilt([first]: Slice[]): string {
  const normal = sliceNormal(first);
  const [, second, main] = [...normal].sort((a, b) => Math.abs(a) - Math.abs(b));
  const degrees = (Math.acos(Math.min(1, Math.abs(main))) * 180) / Math.PI;
  return `tilt ${Number((second * main > 0 ? -degrees : degrees).toFixed(1))}°`;
}

function acquisitions(slices: Slice[]): string {
  const numbers = [...new Set(slices.flatMap(({ acquisition }) => acquisition ?? []))].sort((a, b) => a - b);
  return numbers.length > 1
    ? `acquisitions ${numbers[0]}–${numbers.at(-1)}`
    : numbers.map((n) => `acquisition ${n}`).join();
}

/** For each stack, the fewest facts that no other stack shares with it. */
export function nameStacks(stacks: Slice[][]): string[] {
  const facts: Describe[] = [
    shared('patient', ({ instance }) => instance.identity.patientId),
    shared('patient', ({ instance }) => instance.identity.patientName),
    numbered('study', stacks, ({ instance }) => instance.identity.studyUid),
    plane,
    tilt,
    ([{ spacing }]) => (spacing ? `pixels of ${round(spacing[0])} mm` : ''),
    ...PHASE_NAMES.map((name, key) => shared(name, ({ phase }) => phase[key])),
    acquisitions,
    shared('at', ({ instance }) => /(\d\d)(\d\d)(\d\d)(?:[.+-].*)?$/.exec(instance.time)?.slice(1).join(':')),
    numbered('orientation', stacks, ({ orientation }) => orientation?.flat().map(Math.round).join()),
    numbered('frame of reference', stacks, ({ instance }) => instance.identity.frameOfReferenceUid),
  ];
  const named = stacks.map((slices) => ({ slices, words: [] as string[] }));
  const alike = (): (typeof named)[] => groupBy(named, ({ words }) => words.join()).filter((group) => group.length > 1);
  for (const describe of facts) {
    for (const group of alike()) {
      const words = group.map(({ slices }) => describe(slices));
      if (new Set(words).size > 1) group.forEach((stack, i) => words[i] && stack.words.push(words[i]));
    }
  }
  for (const group of alike()) group.forEach(({ words }, i) => words.push(`phase ${i + 1}`));
  return named.map(({ words }) => words.join(', '));
}
