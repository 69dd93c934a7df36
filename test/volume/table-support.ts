import type { Vec3 } from '../../src/core/vec.js';
import { sampleCells } from '../../src/volume/table/cells.js';
import { runsToClear } from '../../src/volume/table/clear.js';
import { searchCells } from '../../src/volume/table/search.js';
import { densityOf, emptyValue, type Volume } from '../../src/volume/volume.js';
import { seeded } from '../support/random.js';
import { forEachVoxel, sampled } from './support.js';

/** Hounsfield units at a point, or undefined outside the thing. */
export type Thing = (at: Vec3) => number | undefined;

export const nothing: Thing = () => undefined;
export const within = (x: number, y: number, rx: number, ry = rx) => (x / rx) ** 2 + (y / ry) ** 2 < 1;

/** The first thing that holds a point gives its value. */
export const union =
  (...things: Thing[]): Thing =>
  (at) => {
    for (const thing of things) {
      const hu = thing(at);
      if (hu !== undefined) return hu;
    }
  };

/** With `wall`, a shell of that thickness around `core`. */
export const ellipsoid =
  (c: number[], r: number[], hu: number, wall = 0, core?: number): Thing =>
  (at) => {
    const isIn = (less: number) =>
      ((at[0] - c[0]) / (r[0] - less)) ** 2 +
        ((at[1] - c[1]) / (r[1] - less)) ** 2 +
        ((at[2] - c[2]) / (r[2] - less)) ** 2 <
      1;
    return !isIn(0) ? undefined : wall && isIn(wall) ? core : hu;
  };

export const box =
  (c: number[], r: number[], hu: number): Thing =>
  (at) =>
    Math.abs(at[0] - c[0]) < r[0] && Math.abs(at[1] - c[1]) < r[1] && Math.abs(at[2] - c[2]) < r[2] ? hu : undefined;

/** A tube along z, of which only the part beyond y = `from` is there. */
export const tube =
  (radius: number, wall: number, hu: number, from = -Infinity): Thing =>
  ([x, y]) =>
    y > from && within(x, y, radius + wall) && !within(x, y, radius) ? hu : undefined;

export const scaled =
  (thing: Thing, factor: number): Thing =>
  ([x, y, z]) =>
    thing([x / factor, y / factor, z / factor]);

export interface Scene {
  body: Thing;
  table?: Thing;
  dims: Vec3;
  spacing: Vec3;
  direction?: number[];
  /** Multiplies every density. */
  gain?: number;
  unit?: Volume['unit'];
}

/** Scans a scene with noise, and removes its table without a worker. Gives the shares of each integral that stay. */
export async function tryScene({ body, table = nothing, dims, spacing, direction, gain = 1, unit = 'hu' }: Scene) {
  const random = seeded(5);
  const empty = emptyValue(unit);
  const scan = sampled(dims, spacing, () => 0, { direction, Type: Float32Array, unit });
  const owners = new Uint8Array(scan.data.length);
  forEachVoxel(scan, (at, i) => {
    const own = body(at);
    const hu = own ?? table(at);
    owners[i] = own !== undefined ? 1 : hu !== undefined ? 2 : 0;
    scan.data[i] = gain * ((hu ?? -1000) + 1000 + random(-20, 20)) + empty;
  });

  const { clearing, hasTable, warnings } = searchCells(await sampleCells(scan));
  const cleared = scan.data.slice();
  const runs = new Int32Array(dims[0] + 1);
  for (let row = 0; clearing && row < dims[1] * dims[2]; row++) {
    const start = row * dims[0];
    const count = runsToClear(clearing, scan.data, start, dims[0], row % dims[1], Math.floor(row / dims[1]), runs);
    for (let run = 0; run < count; run += 2) cleared.fill(empty, start + runs[run], start + runs[run + 1]);
  }
  const [before, after] = [scan.data, cleared].map((data) => {
    const sums = [0, 0, 0];
    for (let i = 0; i < data.length; i++) sums[owners[i]] += densityOf(data[i], unit);
    return sums;
  });
  return { kept: after[1] / before[1], left: after[2] / before[2], hasTable, codes: warnings.map(({ code }) => code) };
}
