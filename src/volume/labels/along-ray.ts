import { addScaled, invert, subtract, transformPoint, transformVector, type Vec3 } from '../../core/vec.js';
import type { Bounds } from '../bounds.js';
import type { Labels, Structure } from './labels.js';
import { clipLine } from './resample-runs.js';
import { boundsOfRuns, hasVoxel } from './runs.js';

export interface StructureCrossing {
  structure: Structure;
  /** How far along the ray it is first met. */
  enterMm: number;
  /** How much of the ray lies in its voxels. */
  lengthMm: number;
}

const knownBounds = new WeakMap<Uint32Array, Bounds>();

function boundsOf({ runs }: Structure, dims: Vec3): Bounds {
  if (!knownBounds.has(runs)) knownBounds.set(runs, boundsOfRuns([runs], dims));
  return knownBounds.get(runs)!;
}

/** Walks the structure's box voxel by voxel. `start` and `step` are in a space where voxel i spans i to i + 1. */
function cross(
  structure: Structure,
  dims: Vec3,
  start: Vec3,
  step: Vec3,
  fromMm: number,
  toMm: number,
): StructureCrossing {
  const { low, high } = boundsOf(structure, dims);
  const [enter, leave] = clipLine(subtract(start, low), step, high.map((n, axis) => n + 1 - low[axis]) as Vec3);
  const crossing = { structure, enterMm: Infinity, lengthMm: 0 };
  const end = Math.min(leave, toMm);
  // Far below any voxel's size, and far above rounding: it takes the ray off the face on which it stands.
  const nudge = 1e-7 / Math.hypot(...step);
  for (let at = Math.max(enter, fromMm); at + nudge < end;) {
    const voxel = addScaled(start, step, at + nudge).map(Math.floor);
    const exits = voxel.map((n, axis) => (step[axis] ? (n + Number(step[axis] > 0) - start[axis]) / step[axis] : end));
    const next = Math.max(at + nudge, Math.min(end, ...exits));
    if (hasVoxel(structure.runs, (voxel[2] * dims[1] + voxel[1]) * dims[0] + voxel[0])) {
      crossing.enterMm = Math.min(crossing.enterMm, at);
      crossing.lengthMm += next - at;
    }
    at = next;
  }
  return crossing;
}

/**
 * The structures that a ray meets, in the order in which it does. `direction` is a unit vector. By default the ray is
 * the whole line through `origin`.
 */
export function structuresAlongRay(
  { structures, dims, indexToWorld }: Labels,
  { origin, direction }: { origin: Vec3; direction: Vec3 },
  [fromMm, toMm] = [-Infinity, Infinity],
): StructureCrossing[] {
  const worldToIndex = invert(indexToWorld);
  const start = transformPoint(worldToIndex, origin).map((n) => n + 0.5) as Vec3;
  const step = transformVector(worldToIndex, direction);
  return structures
    .filter(({ voxels }) => voxels)
    .map((structure) => cross(structure, dims, start, step, fromMm, toMm))
    .filter(({ lengthMm }) => lengthMm > 0)
    .sort((a, b) => a.enterMm - b.enterMm);
}
