import { refuseOption } from '../../core/error.js';
import { createPacer } from '../../core/pause.js';
import type { Vec3 } from '../../core/vec.js';
import { resolveLabels } from './match-names.js';
import { parseLabelNames, type LabelNames } from './name-table.js';
import { boundsOf, findRegions, recode, type Regions } from './label-map.js';
import { matchRows, overlaps } from './match-grids.js';
import { emptyValue, type Volume } from '../volume.js';
import { checkVolume, copyVoxels } from '../voxels.js';

export interface LabelSelection {
  /** Structures to take out, by number or by name. A `*` in a name stands for any text: `rib_*`. */
  hide?: (number | string)[];
  /** The only structures to keep. Everything else becomes empty. */
  isolate?: (number | string)[];
  /** The names of the labels, by number, or the text of a table of them. */
  names?: LabelNames | string;
  /**
   * What takes the place of a hidden structure: `empty`, soft `tissue`, or a value in the volume's unit. By default,
   * `auto`, bone and other dense structures become tissue, so that they leave no dark trace, and the rest empty.
   */
  fill?: 'auto' | 'empty' | 'tissue' | number;
  signal?: AbortSignal;
}

type Abortable = { signal?: AbortSignal };

const TISSUE_HU = 40;
/** A structure whose mean is above this is bone, metal or contrast agent. */
const DENSE_HU = 130;
// What becomes of the voxels under a label.
const [KEEP, FILL, SOFTEN, UNLABELLED] = [0, 1, 2, 3];

/** The numbers of the labels that are present, in order. */
export async function listLabels(labels: Volume, { signal }: Abortable = {}): Promise<number[]> {
  return [...(await findRegions(labels, signal)).keys()].sort((a, b) => a - b);
}

/** 1 within these labels and 0 elsewhere, on as little of the label map's grid as holds them: one 0 if none is there. */
export async function labelMask(labels: Volume, ids: Iterable<number>, { signal }: Abortable = {}): Promise<Volume> {
  const wanted = new Set(ids);
  const bounds = boundsOf(await findRegions(labels, signal), wanted);
  const mask = await recode(labels, bounds, (id) => Number(wanted.has(id)), signal);
  return { ...mask, unit: 'relative', warnings: [] };
}

/** Those of `ids` that are dense on average. */
async function findDense(volume: Volume, labels: Volume, ids: Set<number>, signal?: AbortSignal): Promise<Set<number>> {
  const excess = new Map([...ids].map((id) => [id, 0]));
  await matchRows(labels, volume, signal, (start, under) => {
    for (let x = 0; x < under.length; x++) {
      const id = labels.data[start + x];
      if (id && under[x] >= 0 && ids.has(id)) excess.set(id, excess.get(id)! + (volume.data[under[x]] - DENSE_HU || 0));
    }
  });
  return new Set([...ids].filter((id) => excess.get(id)! > 0));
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

async function hideIn(
  volume: Volume,
  labels: Volume,
  regions: Regions,
  ids: Set<number>,
  value: number,
  { fill = 'auto', signal }: LabelSelection,
): Promise<void> {
  const auto = fill === 'auto' && volume.unit === 'hu';
  const soft = auto ? await findDense(volume, labels, ids, signal) : fill === 'tissue' ? ids : new Set();
  const { low, high } = boundsOf(regions, ids);
  const padded = {
    low: low.map((n) => Math.max(n - 1, 0)) as Vec3,
    high: high.map((n, axis) => Math.min(n + 1, labels.dims[axis] - 1)) as Vec3,
  };
  const codeOf = (id: number): number => (!id ? UNLABELLED : soft.has(id) ? SOFTEN : ids.has(id) ? FILL : KEEP);
  const codes = await recode(labels, padded, codeOf, signal);
  if (soft.size) await softenRims(codes.data, codes.dims, signal);
  const { data } = volume;
  const tissue = volume.unit === 'hu' ? TISSUE_HU : 1 + TISSUE_HU / 1000;
  await matchRows(volume, codes, signal, (start, under) => {
    for (let x = 0; x < under.length; x++) {
      const code = under[x] < 0 ? KEEP : codes.data[under[x]];
      if (code === FILL) data[start + x] = value;
      else if (code === SOFTEN && data[start + x] > tissue) data[start + x] = tissue;
    }
  });
}

/**
 * The volume with some labelled structures hidden, or with only some left, on the same grid. The label map may lie on
 * any grid: each voxel takes the label that covers its centre in the world.
 */
export async function selectLabels(volume: Volume, labels: Volume, selection: LabelSelection): Promise<Volume> {
  checkVolume('volume', volume);
  checkVolume('labels', labels);
  if (!selection?.hide && !selection?.isolate) refuseOption('The selection needs hide or isolate.');
  const { fill = 'auto', signal } = selection;
  if (!Number.isFinite(fill) && !['auto', 'empty', 'tissue'].includes(fill as string)) {
    refuseOption("fill must be 'auto', 'empty', 'tissue' or a number.");
  }
  const names = typeof selection.names === 'string' ? parseLabelNames(selection.names) : selection.names;
  const hidden = resolveLabels('hide', selection.hide ?? [], names);
  const isolated = selection.isolate && resolveLabels('isolate', selection.isolate, names);
  if (!overlaps(volume, labels)) refuseOption('The label map lies wholly outside the volume. Is it of another scan?');

  const regions = await findRegions(labels, signal);
  const empty = emptyValue(volume.unit);
  const value = typeof fill === 'number' ? fill : empty;
  const data = await copyVoxels(volume.data, [empty, value], signal);
  const result = { ...volume, data };
  if (hidden.size) await hideIn(result, labels, regions, hidden, value, selection);
  if (isolated) {
    const kept = await recode(
      labels,
      boundsOf(regions, isolated),
      (id) => Number(isolated.has(id) && !hidden.has(id)),
      signal,
    );
    let done = 0;
    await matchRows(volume, kept, signal, (start, under) => {
      data.fill(empty, done, start);
      for (let x = 0; x < under.length; x++) if (under[x] < 0 || !kept.data[under[x]]) data[start + x] = empty;
      done = start + under.length;
    });
    data.fill(empty, done);
  }
  return result;
}
