// A body with a known pose, and X-rays of it with what real ones have: a tone curve, noise, a wire, a round field and text.
import { cArm } from '../../src/geometry/c-arm.js';
import { transformPoint } from '../../src/core/vec.js';
import { turnAndShift } from '../../src/geometry/motion.js';
import { createVolume } from '../../src/volume/create-volume.js';

export const IDENTITY = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];

const generator = (seed) => () => (seed = (seed * 48271) % 2147483647) / 2147483647;

/** Balls of several sizes in a cube of 80 mm about the origin. */
export function lumps(seed = 1) {
  const random = generator(1000 + 7919 * seed);
  const n = 40;
  const data = new Float32Array(n ** 3);
  for (let ball = 0; ball < 40; ball++) {
    const [x, y, z] = [0, 1, 2].map(() => 7 + 25 * random());
    const radius = 2 + 3.5 * random();
    for (let i = 0; i < data.length; i++) {
      const distance = Math.sqrt(
        ((i % n) - x) ** 2 + ((Math.floor(i / n) % n) - y) ** 2 + (Math.floor(i / n / n) - z) ** 2,
      );
      data[i] += Math.max(0, Math.min(1, radius - distance));
    }
  }
  const indexToWorld = [2, 0, 0, 0, 0, 2, 0, 0, 0, 0, 2, 0, -39, -39, -39, 1];
  return createVolume({ data, dims: [n, n, n], indexToWorld, unit: 'relative' });
}

export const viewFrom = (primary, more = {}) =>
  cArm({ primary, sourceToIsocenter: 600, sourceToDetector: 900, width: 128, height: 128, pixelSize: 1.3, ...more });

export const moved = (pose, degrees, shift) =>
  turnAndShift(
    pose,
    transformPoint(pose, [0, 0, 0]),
    degrees.map((angle) => (angle * Math.PI) / 180),
    shift,
  );

export const TRUTH = moved(IDENTITY, [5, -8, 12], [3, -4, 2]);

export async function xray(projector, geometry, poses, { isDenseDark = true } = {}) {
  const { width, height, data } = await projector.project(geometry, { poses, oversampling: 2 });
  const random = generator(5);
  const pixels = data.map((mm, i) => {
    const [x, y] = [i % width, Math.floor(i / width)];
    const wire = Math.abs(y - 0.4 * x - 30) < 1 ? 60 : 0;
    const isLit = Math.hypot(x - width / 2, y - height / 2) < 0.52 * width;
    const isText = y > 20 && y < 26 && x > 50 && x < 80 && x % 4 === 0;
    const level = isLit ? (0.1 + 0.0005 * x + 0.7 * Math.exp(-0.02 * (mm + wire)) + 0.01 * random()) ** 0.6 : 0;
    return isText ? 1 : isDenseDark ? level : 0.98 - level;
  });
  return { image: { width, height, data: pixels }, geometry };
}

/** The farthest that a corner of the cube is from its true place, along the given axes of the world. */
export function errorMm(pose, truth = TRUTH, axes = [0, 1, 2]) {
  const corners = [0, 1, 2, 3, 4, 5, 6, 7].map((k) => [1, 2, 4].map((bit) => (k & bit ? 25 : -25)));
  const distances = corners.map((corner: any) => {
    const [a, b] = [transformPoint(pose, corner), transformPoint(truth, corner)];
    return Math.hypot(...axes.map((axis) => a[axis] - b[axis]));
  });
  return Math.max(...distances);
}
