// What takes the place of hidden structures.
import { createPacer } from '../../core/event-loop.js';
import type { Vec3 } from '../../core/vec.js';
import type { Volume } from '../volume.js';
import type { Labels, Structure } from './labels.js';
import { createMaskBox, structureMask, type MaskBox } from './mask.js';
import { matchRows } from './match-grids.js';
import { boundsOfRuns } from './runs.js';
import type { LabelSelection } from './select-labels.js';

export const TISSUE_HU = 40;
/** A structure whose mean is above this is bone, metal or contrast agent. */
const DENSE_HU = 130;
// What becomes of a voxel.
const [UNLABELLED, KEEP, FILL, SOFTEN] = [0, 1, 2, 3];

async function isDense(volume: Volume, labels: Labels, structure: Structure, signal?: AbortSignal): Promise<boolean> {
  const mask = structureMask(labels, [structure]);
  let excess = 0;
  await matchRows(mask, volume, signal, (start, under) => {
    for (let x = 0; x < under.length; x++) {
      if (mask.data[start + x] && under[x] >= 0) excess += volume.data[under[x]] - DENSE_HU || 0;
    }
  });
  return excess > 0;
}

/** A label seldom covers all of a bone's blurred edge, which would stay as an outline: soften one voxel more. */
async function softenRims(codes: Uint8Array, [nx, ny, nz]: Vec3, signal?: AbortSignal): Promise<void> {
  const pace = createPacer(signal);
  const rim = new Uint8Array(codes.length);
  for (let z = 0; z < nz; z++) {
    await pace();
    for (let i = z * ny * nx; i < (z + 1) * ny * nx; i++) {
      if (codes[i] !== SOFTEN || rim[i]) continue;
      const [x, y] = [i % nx, Math.floor(i / nx) % ny];
      for (let k = Math.max(z - 1, 0); k <= Math.min(z + 1, nz - 1); k++) {
        for (let j = Math.max(y - 1, 0); j <= Math.min(y + 1, ny - 1); j++) {
          const row = (k * ny + j) * nx;
          for (let n = row + Math.max(x - 1, 0); n <= row + Math.min(x + 1, nx - 1); n++) {
            if (codes[n] === UNLABELLED) codes[n] = rim[n] = SOFTEN;
          }
        }
      }
    }
  }
}

/** A box around the hidden structures, one voxel wider than they are, that says what becomes of each voxel. */
async function planChanges(
  labels: Labels,
  soft: Structure[],
  filled: Structure[],
  signal?: AbortSignal,
): Promise<MaskBox> {
  const { low, high } = boundsOfRuns(
    [...soft, ...filled].map(({ runs }) => runs),
    labels.dims,
  );
  const box = createMaskBox(labels, {
    low: low.map((n) => Math.max(n - 1, 0)) as Vec3,
    high: high.map((n, axis) => Math.min(n + 1, labels.dims[axis] - 1)) as Vec3,
  });
  const pace = createPacer(signal);
  for (const { runs } of soft) box.paint(runs, SOFTEN);
  // A rim spares the structures beside a bone, but not one that holds the bone, such as the body's outline.
  for (const { runs } of soft.length ? labels.structures : []) {
    await pace();
    let overlapsSoft = false;
    box.forEachRange(runs, (start, end) => (overlapsSoft ||= box.data.subarray(start, end).includes(SOFTEN)));
    if (!overlapsSoft) box.paint(runs, KEEP);
  }
  for (const { runs } of filled) box.paint(runs, FILL);
  if (soft.length) await softenRims(box.data, box.dims, signal);
  return box;
}

/** Overwrites the hidden structures in `volume`: with tissue where `fill` asks for that, and else with `value`. */
export async function hideStructures(
  volume: Volume,
  labels: Labels,
  hidden: Structure[],
  value: number,
  { fill = 'auto', signal }: LabelSelection,
): Promise<void> {
  const [soft, filled]: Structure[][] = [[], []];
  for (const structure of hidden) {
    const isAuto = fill === 'auto' && volume.unit === 'hu';
    const isSoft = isAuto ? await isDense(volume, labels, structure, signal) : fill === 'tissue';
    (isSoft ? soft : filled).push(structure);
  }
  const changes = await planChanges(labels, soft, filled, signal);
  const { data } = volume;
  const tissue = volume.unit === 'hu' ? TISSUE_HU : 1 + TISSUE_HU / 1000;
  await matchRows(volume, changes, signal, (start, under) => {
    for (let x = 0; x < under.length; x++) {
      const code = under[x] < 0 ? KEEP : changes.data[under[x]];
      if (code === FILL) data[start + x] = value;
      else if (code === SOFTEN && data[start + x] > tissue) data[start + x] = tissue;
    }
  });
}
