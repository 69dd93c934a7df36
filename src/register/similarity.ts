// From the moments of a view's patches to its score, and to the normal equations of a Gauss–Newton step.
//
// In each patch the X-ray's gradient f is fitted with a · d + b · o: the DRR's gradient, and that of the other bodies.
// The factors are free, so any tone curve fits. c is the correlation of f and d, less what o explains.
import type { Region } from '../core/image.js';
import { clamp } from '../core/math.js';
import { addScaled, cross, subtract, type Vec3 } from '../core/vec.js';
import { intoBasis } from '../geometry/rotation.js';
import { onDetector, rayTo, type Camera } from './camera.js';
import { positiveMedian } from './filters.js';
import { DERIVATIVES, DRR, IMAGES, MOMENTS, OTHERS, PATCH, XRAY } from './moments.js';

/** A patch counts by half where the DRR's gradient has this share of the median patch's energy. */
const FAINT = 0.05;
/** A patch scores its c to this power, with its sign. So a clean one counts for more than one with a wire in it. */
const POWER = 1.5;
/** So many patches without a match are added, so that a body cannot score by leaving all but a corner of the image. */
const PRIOR_PATCHES = 4;

/** 6 × 6, and 6: the step that solves hessian · step = gradient raises the score most. */
export interface NormalEquations {
  hessian: Float64Array;
  gradient: Float64Array;
}

export interface ViewFit extends NormalEquations {
  score: number;
  /** 1 where dense matter is bright, −1 where it is dark: whichever scores more. */
  polarity: number;
  /** For each patch: how much it counts, from 0 to 1, and its c, which is negative against the polarity. */
  weights: Float32Array;
  correlations: Float32Array;
  /** What the weighted sums are divided by. */
  total: number;
  moments: Float32Array;
  cast: Linearization;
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
  const depth = onDetector(camera, pivot)[2];
  const inBasis = (vector: Vec3): number[] => intoBasis(dual, vector);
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

export const emptyEquations = (): NormalEquations => ({ hessian: new Float64Array(36), gradient: new Float64Array(6) });

/**
 * Gives the function that adds patch k to the normal equations of fitting the DRR to the X-ray, with the patch's factor a
 * projected out. It counts in the Hessian by `curvature`, and in the gradient by `pull`.
 */
export function patchAdder(
  moments: Float32Array,
  cast: Linearization,
): (to: NormalEquations, k: number, curvature: number, pull: number) => void {
  const [factors, row] = [new Float64Array(24), new Float64Array(6)];
  const [factorsAt, { x, y, width }] = [chainRule(cast), cast.region];
  return ({ hessian, gradient }, k, curvature, pull) => {
    factorsAt(x + ((k * PATCH) % width) + PATCH / 2, y + (Math.floor((k * PATCH) / width) + 0.5) * PATCH, factors);
    const at = k * MOMENTS;
    for (let i = 0; i < 4; i++) {
      const along = moments[at + indexOf(DERIVATIVES + i, DRR)] / moments[at + indexOf(DRR, DRR)];
      const residual = moments[at + indexOf(DERIVATIVES + i, XRAY)] - along * moments[at + indexOf(XRAY, DRR)];
      for (let q = 0; q < 6; q++) row[q] = 0;
      for (let j = 0; j < 4; j++) {
        const product =
          moments[at + indexOf(DERIVATIVES + i, DERIVATIVES + j)] - along * moments[at + indexOf(DERIVATIVES + j, DRR)];
        for (let q = 0; q < 6; q++) row[q] += curvature * product * factors[6 * j + q];
      }
      for (let p = 0; p < 6; p++) {
        gradient[p] += pull * residual * factors[6 * i + p];
        for (let q = 0; q < 6; q++) hessian[6 * p + q] += factors[6 * i + p] * row[q];
      }
    }
  };
}

/** The X-rays of one examination nearly always share their polarity, so a pose that needs both loses this share. */
const MIXED_POLARITY = 0.2;

/** The score of several views, from each one's score times its polarity. */
export function combinedScore(signed: number[]): number {
  const [same, mixed] = signed.reduce(([sum, sizes], score) => [sum + score, sizes + Math.abs(score)], [0, 0]);
  return Math.max(Math.abs(same), (1 - MIXED_POLARITY) * mixed) / signed.length;
}

/** One of the products, for every patch. */
export function productsOf(moments: Float32Array, i: number, j: number): Float32Array {
  const values = new Float32Array(moments.length / MOMENTS);
  for (let k = 0; k < values.length; k++) values[k] = moments[k * MOMENTS + indexOf(i, j)];
  return values;
}

/** It overwrites the moments. */
export function fitPatches(moments: Float32Array, cast: Linearization): ViewFit {
  removeOthers(moments);
  const [ff, fd, dd] = [productsOf(moments, XRAY, XRAY), productsOf(moments, XRAY, DRR), productsOf(moments, DRR, DRR)];
  const [faint, flat] = [FAINT * positiveMedian(dd), 1e-3 * positiveMedian(ff)];
  const [weights, correlations, curvatures, pulls] = [0, 1, 2, 3].map(() => new Float32Array(dd.length));
  let [sum, total] = [0, PRIOR_PATCHES];
  for (let k = 0; k < dd.length; k++) {
    if (!(dd[k] > 0)) continue;
    total += weights[k] = dd[k] / (dd[k] + faint);
    if (!(ff[k] > 0)) continue;
    const norm = Math.sqrt(dd[k] * (ff[k] + flat));
    const c = (correlations[k] = clamp(fd[k] / norm, -1, 1));
    const slope = weights[k] * Math.abs(c) ** (POWER - 1);
    sum += slope * c;
    pulls[k] = slope / norm;
    curvatures[k] = (slope * c) / dd[k];
  }
  const polarity = sum < 0 ? -1 : 1;
  const [equations, add] = [emptyEquations(), patchAdder(moments, cast)];
  for (let k = 0; k < dd.length; k++) {
    correlations[k] *= polarity;
    if (pulls[k]) add(equations, k, Math.max(0, (polarity * curvatures[k]) / total), (polarity * pulls[k]) / total);
  }
  return { ...equations, score: Math.abs(sum) / total, polarity, weights, correlations, total, moments, cast };
}
