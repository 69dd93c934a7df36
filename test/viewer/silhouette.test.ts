import { expect, test } from 'vitest';
import { toMatrix } from '../../src/geometry/matrix.js';
import { pixelRay, projectPoint } from '../../src/geometry/project-point.js';
import { fitView } from '../../src/geometry/views.js';
import { surfaceLevels } from '../../src/viewer/outlines/detail.js';
import { traceSilhouette } from '../../src/viewer/outlines/silhouette.js';
import { createVolume } from '../../src/volume/create-volume.js';
import { labelsFromMap } from '../../src/volume/labels/label-map.js';

const N = 48;
const SIZE = { width: 200, height: 200 };

/** The voxels, of 1 mm and centred on the origin, for which `isInside`. */
async function shape(isInside) {
  const at = (i, axis) => (Math.floor(i / N ** axis) % N) - (N - 1) / 2;
  const data = new Uint8Array(N ** 3).map((_, i) => isInside(at(i, 0), at(i, 1), at(i, 2)));
  const volume = createVolume({ data, dims: [N, N, N], spacing: [1, 1, 1], origin: [0, 1, 2].map(() => at(0, 0)) });
  const labels = await labelsFromMap(volume);
  return { volume, levels: surfaceLevels(labels, labels.structures[0].runs) };
}

const pointsOf = (loop) => Array.from({ length: loop.length / 2 }, (_, i) => loop.slice(2 * i, 2 * i + 2));

function distanceFromOrigin(geometry, pixel) {
  const { origin, direction } = pixelRay(geometry, pixel);
  const along = origin.reduce((sum, x, axis) => sum + x * direction[axis], 0);
  return Math.sqrt(Math.hypot(...origin) ** 2 - along ** 2);
}

test("a hollow ball's outline is one loop of rays that graze it, at each level of detail", async () => {
  const { volume, levels } = await shape((...point) => Math.hypot(...point) < 20 && Math.hypot(...point) > 10);
  const geometry = fitView(volume, { primary: 33, secondary: -21, ...SIZE });
  expect(levels[2].triangles.length).toBeLessThan(levels[0].triangles.length / 10);
  for (const [level, toleranceMm] of [0.5, 0.7, 1.5].entries()) {
    const loops = traceSilhouette(levels[level], toMatrix(geometry), SIZE, level ? 3 : 1);
    expect(loops).toHaveLength(1);
    const errors = pointsOf(loops[0]).map((pixel) => Math.abs(distanceFromOrigin(geometry, pixel) - 20));
    expect(Math.max(...errors)).toBeLessThan(toleranceMm);
  }
});

test('a tube shows its hole from the end, and not from the side', async () => {
  const { volume, levels } = await shape((x, _, z) => Math.hypot(x, z) < 20 && Math.hypot(x, z) > 10);
  const trace = (geometry) => traceSilhouette(levels[0], toMatrix(geometry), SIZE, 1).map(pointsOf);
  const [end, side] = [0, 90].map((primary) => fitView(volume, { primary, parallel: true, ...SIZE }));
  const radii = trace(end).map((loop) => new Set(loop.map((pixel) => Math.round(distanceFromOrigin(end, pixel) / 2))));
  expect(radii).toEqual([new Set([10]), new Set([5])]);
  // The tube reaches both faces of its grid.
  const [loop, ...others] = trace(side);
  const faces = [-N / 2, N / 2].map((y) => projectPoint(side, [0, y, 0])[0]);
  expect(others).toEqual([]);
  for (const pick of [Math.min, Math.max]) expect(pick(...loop.map(([x]) => x))).toBeCloseTo(pick(...faces), 0);
});

test('a silhouette that covers the picture has no edge in it', async () => {
  const { levels } = await shape(() => true);
  const geometry = { source: [0, 0, 0], center: [0, 100, 0], u: [0.2, 0, 0], v: [0, 0, -0.2], ...SIZE };
  const points = traceSilhouette(levels[0], toMatrix(geometry), SIZE, 1).flatMap(pointsOf);
  expect(points.length).toBeGreaterThan(2 * SIZE.height);
  expect(points.filter((point) => point.every((x) => x > -3 && x < 203))).toEqual([]);
});
