// From the moments of a view's patches to its score, and to the normal equations of a Gauss–Newton step.
//
// In each patch the X-ray's gradient f is fitted with a · d + b · o: the DRR's gradient, and that of the other bodies.
// The factors are free, so any tone curve fits. c² is the share of f, less what o explains, that d explains.
import type { Region } from '../core/image.js';
import { addScaled, cross, dot, subtract, type Vec3 } from '../core/vec.js';
import { locate, rayTo, type Camera } from './camera.js';
import { positiveMedian } from './filters.js';
import { DERIVATIVES, DRR, IMAGES, MOMENTS, OTHERS, PATCH, XRAY } from './moments.js';

/** A patch counts by half where the DRR's gradient has this share of the median patch's energy. */
const FAINT = 0.05;
/** A patch scores −log(1 − KEEN · c²), scaled to end at 1. So a clean one counts for more than one with a wire in it. */
const KEEN = 0.7;
const FULL = -Math.log(1 - KEEN);
/** So many patches without a match are added, so that a body cannot score by leaving all but a corner of the image. */
const PRIOR_PATCHES = 4;

export interface ViewFit {
  score: number;
  /** 1 where dense matter is bright, −1 where it is dark: whichever scores more. */
  polarity: number;
  /** The patches that count, by their weights. */
  patches: number;
  /** 6 × 6, and 6: the step that solves hessian · step = gradient raises the score most. */
  hessian: Float64Array;
  gradient: Float64Array;
}

/** How the DRRs of one view and pose were cast. */
export interface Linearization {
  camera: Camera;
  region: Region;
  /** The body's centre in the world. Rays from the moved sources cross the first ones at its depth. */
  pivot: Vec3;
  turns: Vec3[];
  /** How far the source was moved, in lengths of u and v. */
  sourceStep: number;
}

const indexOf = (i: number, j: number): number => (i > j ? (i * (i + 1)) / 2 + j : (j * (j + 1)) / 2 + i);

/** Takes from every product the part that the other bodies' image explains. */
function removeOthers(moments: Float32Array): void {
  const shared = new Float64Array(IMAGES);
  for (let at = 0; at < moments.length; at += MOMENTS) {
    if (!moments[at + indexOf(OTHERS, OTHERS)]) continue;
    const energy = moments[at + indexOf(OTHERS, OTHERS)] + FAINT * moments[at + indexOf(DRR, DRR)];
    for (let i = 0; i < IMAGES; i++) shared[i] = moments[at + indexOf(i, OTHERS)];
    for (let i = 0, k = at; i < IMAGES; i++)
      for (let j = 0; j <= i; j++) moments[k++] -= (shared[i] * shared[j]) / energy;
  }
}

/**
 * A rigid motion only changes which line through the body a pixel sees, and lines have four degrees of freedom. So the
 * DRR's six derivatives are sums of four. This gives the function that writes their factors, 4 × 6, for a pixel.
 */
function chainRule({
  camera,
  pivot,
  turns,
  sourceStep,
}: Linearization): (x: number, y: number, to: Float64Array) => void {
  const { dual, source, width, height } = camera;
  const depth = locate(camera, pivot)[2];
  const inBasis = (vector: Vec3): number[] => dual.map((axis) => dot(axis, vector));
  const velocities = (point: Vec3): number[] =>
    [
      [1, 0, 0] as Vec3,
      [0, 1, 0] as Vec3,
      [0, 0, 1] as Vec3,
      ...turns.map((turn) => cross(turn, subtract(point, pivot))),
    ].flatMap(inBasis);
  const atPlane = (x: number, y: number): number[] => velocities(addScaled(source, rayTo(camera, x, y), depth));
  const [ofSource, corner, right, down] = [velocities(source), atPlane(0, 0), atPlane(1, 0), atPlane(0, 1)];
  return (x, y, to) => {
    for (let k = 0; k < 6; k++) {
      const at = 3 * k;
      const along = corner[at + 2] + x * (right[at + 2] - corner[at + 2]) + y * (down[at + 2] - corner[at + 2]);
      for (let axis = 0; axis < 2; axis++) {
        const i = at + axis;
        const slope = axis ? y - height / 2 : x - width / 2;
        const across = corner[i] + x * (right[i] - corner[i]) + y * (down[i] - corner[i]);
        // The ray moves against the body, and its motion along itself changes nothing.
        to[6 * axis + k] = (slope * along - across) / depth;
        to[6 * (2 + axis) + k] = (slope * ofSource[at + 2] - ofSource[i]) / sourceStep;
      }
    }
  };
}

/** It overwrites the moments. */
export function fitPatches(moments: Float32Array, cast: Linearization): ViewFit {
  removeOthers(moments);
  const count = moments.length / MOMENTS;
  const [ff, fd, dd] = [indexOf(XRAY, XRAY), indexOf(XRAY, DRR), indexOf(DRR, DRR)].map((offset) => {
    const values = new Float32Array(count);
    for (let patch = 0; patch < count; patch++) values[patch] = moments[patch * MOMENTS + offset];
    return values;
  });
  const [faint, flat] = [FAINT * positiveMedian(dd), 1e-3 * positiveMedian(ff)];
  const weights = dd.map((energy) => (energy > 0 ? energy / (energy + faint) : 0));
  const shares = fd.map((product, k) =>
    weights[k] && ff[k] > 0 ? Math.min(1, product ** 2 / (dd[k] * (ff[k] + flat))) : 0,
  );
  let [bright, dark, patches] = [0, 0, 0];
  for (let k = 0; k < count; k++) {
    const gain = (-weights[k] * Math.log(1 - KEEN * shares[k])) / FULL;
    if (fd[k] > 0) bright += gain;
    else dark += gain;
    patches += weights[k];
  }
  const polarity = bright >= dark ? 1 : -1;
  const total = patches + PRIOR_PATCHES;

  const [hessian, gradient, factors, row] = [36, 6, 24, 6].map((length) => new Float64Array(length));
  const [factorsAt, columns] = [chainRule(cast), cast.region.width / PATCH];
  for (let k = 0; k < count; k++) {
    if (!(shares[k] && polarity * fd[k] > 0)) continue;
    factorsAt(
      cast.region.x + ((k % columns) + 0.5) * PATCH,
      cast.region.y + (Math.floor(k / columns) + 0.5) * PATCH,
      factors,
    );
    const [at, a] = [k * MOMENTS, fd[k] / dd[k]];
    const weight = (weights[k] * KEEN) / (FULL * (1 - KEEN * shares[k]) * (ff[k] + flat) * total);
    for (let i = 0; i < 4; i++) {
      const withDrr = moments[at + indexOf(DERIVATIVES + i, DRR)];
      const pull = weight * a * (moments[at + indexOf(DERIVATIVES + i, XRAY)] - a * withDrr);
      row.fill(0);
      for (let j = 0; j < 4; j++) {
        const product = moments[at + indexOf(DERIVATIVES + i, DERIVATIVES + j)];
        const curvature = weight * a * a * (product - (withDrr * moments[at + indexOf(DERIVATIVES + j, DRR)]) / dd[k]);
        for (let q = 0; q < 6; q++) row[q] += curvature * factors[6 * j + q];
      }
      for (let p = 0; p < 6; p++) {
        gradient[p] += pull * factors[6 * i + p];
        for (let q = 0; q < 6; q++) hessian[6 * p + q] += factors[6 * i + p] * row[q];
      }
    }
  }
  return { score: Math.max(bright, dark) / total, polarity, patches, hessian, gradient };
}
