// Which files of a folder are the slices of one stack, and in what order, by the numbers in their names.
import type { Warning } from '../../volume/volume.js';
import { groupBy } from '../../core/group-by.js';

export interface NumberedFiles<File> {
  /** In the order of their numbers. */
  files: File[];
  warnings: Warning[];
}

/** As in `cells_c1.tif`. More files than this under such a name are slices after all. */
const CHANNEL_MARK = /(^|[^a-z])(c|ch|channel)[_ -]?$/;
const MAX_CHANNELS = 8;
const MISSING_SHOWN = 5;

/** The folder, the words between the numbers, and the numbers. */
function parseName(name: string): { folder: string; words: string[]; numbers: number[] } {
  const slash = name.lastIndexOf('/') + 1;
  const base = name
    .slice(slash)
    .toLowerCase()
    .replace(/\.tiff?(\.gz)?$/, '');
  return { folder: name.slice(0, slash), words: base.split(/\d+/), numbers: (base.match(/\d+/g) ?? []).map(Number) };
}

function gapWarnings(name: string, numbers: number[]): Warning[] {
  const steps = numbers.slice(1).map((number, i) => number - numbers[i]);
  const step = steps.reduce((a, b) => Math.min(a, b), Infinity);
  if (!step) {
    const message = `${name} and the files beside it have the number ${numbers[steps.indexOf(0)]} twice. Both are taken as slices.`;
    return [{ code: 'uneven-slices', message }];
  }
  const gaps = steps.flatMap((each, i) => {
    const [first, last] = [numbers[i] + step, numbers[i + 1] - step];
    return each === step ? [] : [last > first ? `${first} to ${last}` : String(first)];
  });
  const list = [...gaps.slice(0, MISSING_SHOWN), ...(gaps.length > MISSING_SHOWN ? ['…'] : [])].join(', ');
  const message = `The numbers of ${name} and the files beside it skip ${list}. The slices are closed up, so the scan is too short there.`;
  return gaps.length ? [{ code: 'missing-slices', message }] : [];
}

/** Files whose names differ only in a slice's number go together. Each of the others is by itself. */
export function groupNumberedFiles<File extends { name: string }>(files: File[]): NumberedFiles<File>[] {
  const parsed = files.map((file) => ({ file, ...parseName(file.name) }));
  return groupBy(parsed, ({ folder, words }) => folder + words.join('\0')).flatMap((alike) => {
    const [{ words, numbers }] = alike;
    const fields = numbers
      .map((_, at) => ({ at, count: new Set(alike.map((each) => each.numbers[at])).size }))
      .filter(({ at, count }) => count > (CHANNEL_MARK.test(words[at]) ? MAX_CHANNELS : 1))
      .sort((a, b) => a.count - b.count);
    const field = fields.find(({ at }) => /(^|[^a-z])z$/.test(words[at])) ?? fields.at(-1);
    if (!field) return alike.map(({ file }) => ({ files: [file], warnings: [] }));
    // Where the slice's number repeats, another number tells channels or scans apart.
    const keyOf = ({ numbers }: (typeof alike)[0]): string => numbers.filter((_, at) => at !== field.at).join();
    return (field.count === alike.length ? [alike] : groupBy(alike, keyOf)).map((stack) => {
      stack.sort((a, b) => a.numbers[field.at] - b.numbers[field.at]);
      const warnings = gapWarnings(
        stack[0].file.name,
        stack.map(({ numbers }) => numbers[field.at]),
      );
      return { files: stack.map(({ file }) => file), warnings };
    });
  });
}
