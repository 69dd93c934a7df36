import { execFileSync } from 'node:child_process';
import { appendFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { column, length, normalize, subtract, type Vec3 } from '../../src/core/vec.js';
import { gridCenter } from '../../src/geometry/views.js';
import type { Volume } from '../../src/index.js';
import { benchView, DETECTOR_MM, DISTANCES, PIXELS } from './scenes.js';

const run = (program: string, ...args: string[]): string =>
  execFileSync(program, args, { encoding: 'utf8', stdio: ['ignore', 'pipe', 'ignore'] });

function drr(image: string, isocenter: Vec3, degrees: number): string {
  const toSource = normalize(subtract(benchView(isocenter, degrees).source!, isocenter));
  const flags = {
    '-r': [PIXELS, PIXELS],
    '-z': [DETECTOR_MM, DETECTOR_MM],
    '-o': isocenter,
    '-n': toSource,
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

/** The milliseconds from a zip of DICOM slices to an image, by unzip, `plastimatch convert` and `plastimatch drr`. */
export function timeNativeTools(zip: string, volume: Volume, folder: string): number {
  const [slices, image] = [join(folder, 'slices'), join(folder, 'converted.mha')];
  mkdirSync(slices, { recursive: true });
  const start = performance.now();
  run('unzip', '-qoj', zip, '-d', slices);
  run('plastimatch', 'convert', '--input', slices, '--output-img', image);
  drr(image, gridCenter(volume), 0);
  return performance.now() - start;
}
