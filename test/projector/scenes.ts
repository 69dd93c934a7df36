// Volumes and views for the projector's tests. This runs in Node and in the page.
import { add, addScaled, cross, normalize, scale, transformPoint } from '../../src/core/vec.js';
import { createVolume } from '../../src/volume/create-volume.js';
import { seeded } from '../support/random.js';

/** A 'relative' volume about the world's origin, whose voxels are `valueAt` their centres. */
export function sampled(dims, spacing, valueAt) {
  const origin = dims.map((n, axis) => (-(n - 1) / 2) * spacing[axis]);
  const data = new Float32Array(dims[0] * dims[1] * dims[2]).map((_, i) => {
    const index = [i % dims[0], Math.floor(i / dims[0]) % dims[1], Math.floor(i / dims[0] / dims[1])];
    return valueAt(index.map((at, axis) => origin[axis] + at * spacing[axis]));
  });
  return createVolume({ data, dims, spacing, origin, unit: 'relative' });
}

/** Noise in whole HU on a sheared grid. With `isRound`, only within an ellipsoid, so that there is space to skip. */
export function roughVolume(seed, dims = [19, 14, 11], isRound = false) {
  const random = seeded(seed);
  const ball = sampled(dims, [2 / dims[0], 2 / dims[1], 2 / dims[2]], (p) => Number(Math.hypot(...p) < 0.8)).data;
  const data = Int16Array.from(ball, (inside) => (inside || !isRound ? random(-1100, 1040) : -1024));
  const mm = dims.map((n) => 40 / n);
  const axes = [0, 1, 2].map((axis) => [0, 1, 2].map((row) => mm[axis] * (row === axis ? 1 : random(-0.2, 0.2))));
  return createVolume({ data, dims, indexToWorld: [axes[0], 0, axes[1], 0, axes[2], 0, 100, -250, 700, 1].flat() });
}

export const middleOf = ({ dims, indexToWorld }) => transformPoint(indexToWorld, scale(add(dims, [-1, -1, -1]), 0.5));

export const VIEW_KINDS = ['cone', 'parallel', 'source inside', 'detector inside', 'beyond detector', 'far source'];

/** A view from a random side, with a rolled, non-square detector of non-square pixels. */
export function randomView(seed, volume, kind = 'cone', [width, height] = [23, 17]) {
  const random = seeded(seed);
  const vector = () => [random(-1, 1), random(-1, 1), random(-1, 1)];
  const beam = normalize(vector());
  const right = normalize(cross(beam, vector()));
  const middle = addScaled(middleOf(volume), vector(), 3);
  const toDetector = { 'detector inside': 5, 'beyond detector': 0 }[kind] ?? 60;
  const toSource = { 'source inside': 4, 'far source': 1e7 }[kind] ?? 120;
  return {
    ...(kind === 'parallel' ? { direction: beam } : { source: addScaled(middle, beam, -toSource) }),
    center: addScaled(middle, beam, toDetector),
    u: scale(right, 90 / width),
    v: scale(cross(beam, right), 80 / height),
    width,
    height,
    beyondDetector: kind === 'beyond detector',
  };
}

/** The largest difference, over the largest expected value. An all-zero expectation gives NaN, which fails any check. */
export function worstError(actual, expected) {
  let [worst, peak] = [actual.length === expected.length ? 0 : Infinity, 0];
  for (let i = 0; i < expected.length; i++) {
    [worst, peak] = [Math.max(worst, Math.abs(actual[i] - expected[i])), Math.max(peak, Math.abs(expected[i]))];
  }
  return peak > 0 ? worst / peak : NaN;
}
