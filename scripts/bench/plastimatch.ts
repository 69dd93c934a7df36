import { execFileSync } from 'node:child_process';
import { appendFileSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { column, length, normalize, subtract, type Vec3 } from '../../src/core/vec.js';
import { gridCenter } from '../../src/geometry/views.js';
import type { Volume } from '../../src/index.js';
import { median } from './median.js';
import { benchView, DETECTOR_MM, DISTANCES, PIXELS } from './scenes.js';
import { table } from './table.js';

const ORBIT_VIEWS = 36;

const run = (program: string, ...args: string[]): string =>
  execFileSync(program, args, { encoding: 'utf8', stdio: ['ignore', 'pipe', 'ignore'] });

function timed(work: () => unknown): number {
  const start = performance.now();
  work();
  return performance.now() - start;
}

/** One view at this angle, or without one, the orbit. Given a normal, Plastimatch would draw only that view. */
function drr(image: string, isocenter: Vec3, degrees?: number): string {
  const views =
    degrees === undefined
      ? { '-a': [ORBIT_VIEWS], '-N': [360 / ORBIT_VIEWS] }
      : { '-n': normalize(subtract(benchView(isocenter, degrees).source!, isocenter)) };
  const flags = {
    '-r': [PIXELS, PIXELS],
    '-z': [DETECTOR_MM, DETECTOR_MM],
    '-o': isocenter,
    ...views,
    '--sad': [DISTANCES.sourceToIsocenter],
    '--sid': [DISTANCES.sourceToDetector],
  };
  const args = Object.entries(flags).flatMap(([flag, values]) => [flag, values.join(' ')]);
  return run('plastimatch', 'drr', '-t', 'pfm', ...args, '-O', `${image}.drr`, image);
}

/** Gives a function from an angle to the milliseconds that Plastimatch reports for its rays alone, without loading. */
export function preparePlastimatch(volume: Volume, folder: string): (degrees: number) => number {
  const image = join(folder, 'volume.mha');
  const spacing = [0, 1, 2].map((axis) => length(column(volume.indexToWorld, axis)));
  const offset = spacing.map((step, axis) => (-step * (volume.dims[axis] - 1)) / 2);
  const header = { NDims: 3, DimSize: volume.dims, ElementSpacing: spacing, Offset: offset, ElementType: 'MET_FLOAT' };
  const lines = Object.entries(header).map(([key, value]) => `${key} = ${[value].flat().join(' ')}\n`);
  writeFileSync(image, `${lines.join('')}ElementDataFile = LOCAL\n`);
  appendFileSync(image, new Uint8Array(new Float32Array(volume.data).buffer));
  return (degrees) => 1000 * Number(/Total time: (\S+)/.exec(drr(image, [0, 0, 0], degrees))?.[1]);
}

/** Unpacks a zip of DICOM slices, and gives the path of Plastimatch's own image of them. */
function convert(zip: string, folder: string): string {
  const [slices, image] = [join(folder, 'slices'), join(folder, 'converted.mha')];
  mkdirSync(slices, { recursive: true });
  run('unzip', '-qoj', zip, '-d', slices);
  run('plastimatch', 'convert', '--input', slices, '--output-img', image, '--output-type', 'short');
  return image;
}

/** The milliseconds from a zip of DICOM slices to an image, by unzip, `plastimatch convert` and `plastimatch drr`. */
export const timeNativeTools = (zip: string, volume: Volume, folder: string): number =>
  timed(() => drr(convert(zip, folder), gridCenter(volume), 0));

export const timeUnzip = (zip: string): number => median([0, 1, 2].map(() => timed(() => run('unzip', '-tq', zip))));

/** A Markdown table: an orbit by each command as a whole process, from the same MetaImage file. */
export function benchOrbit(zip: string, volume: Volume, folder: string, cli: string): string {
  const image = convert(zip, folder);
  const theirs = timed(() => drr(image, gridCenter(volume)));
  const drawn = readdirSync(folder).filter((name) => /^converted.*\.pfm$/.test(name)).length;
  if (drawn !== ORBIT_VIEWS) throw new Error(`Plastimatch drew ${drawn} views, not ${ORBIT_VIEWS}.`);
  const flags = {
    orbit: ORBIT_VIEWS,
    width: PIXELS,
    height: PIXELS,
    'pixel-size': DETECTOR_MM / PIXELS,
    'source-to-isocenter': DISTANCES.sourceToIsocenter,
    'source-to-detector': DISTANCES.sourceToDetector,
  };
  const args = Object.entries(flags).map(([flag, value]) => `--${flag}=${value}`);
  const row = (label: string, ms: number): string[] => [label, `${(ms / 1000).toFixed(1)} s`, (ms / theirs).toFixed(2)];
  const ours = (name: string): number =>
    timed(() => run(process.execPath, cli, 'render', image, ...args, '--output', join(folder, name)));
  return table([
    [`${ORBIT_VIEWS} views`, 'time', '÷ Plastimatch'],
    row('`plastimatch drr`, PFM', theirs),
    row('`skiagram render`, PFM', ours('orbit.pfm')),
    row('`skiagram render`, PNG without the table', ours('orbit.png')),
  ]);
}
