// The CPU's drafts, which the viewer shows while it moves, against the reference.
import { expect, onTestFinished, test } from 'vitest';
import { addPatches } from '../../src/core/image.js';
import { cutBricks, sizeOf, voxelsIn } from '../../src/projector/bricks.js';
import { draftPatches } from '../../src/projector/cpu/cast-patches.js';
import { Heap } from '../../src/projector/cpu/heap.js';
import { scatter, stridesOf } from '../../src/projector/cpu/layout.js';
import { shearOf } from '../../src/projector/cpu/shear.js';
import { compileSimd } from '../../src/projector/cpu/simd.js';
import { createRayCaster, jobOf } from '../../src/projector/create-projector.js';
import { createEncoding } from '../../src/projector/encoding.js';
import { readPixels } from '../../src/projector/ray-image.js';
import { projectReference } from '../../src/projector/reference.js';
import { voxelStatistics } from '../../src/projector/statistics.js';
import { middleOf, randomView, roughVolume, sampled, worstError } from './scenes.js';

const knee = 1.1;
const DIMS = [44, 52, 36];
const bump = (point, centre, radius) =>
  Math.max(1 - point.reduce((sum, at, axis) => sum + (at - centre[axis]) ** 2, 0) / radius ** 2, 0) ** 2;
const twoBumps = (point) => 1400 * bump(point, [0.1, 0, 0], 0.9) + 900 * bump(point, [-0.4, 0.3, 0.3], 0.5) - 1000;
/** Smooth, lopsided, and on a sheared grid. */
const smooth = {
  ...roughVolume(3, DIMS),
  data: Int16Array.from(sampled(DIMS, [2 / 44, 2 / 52, 2 / 36], twoBumps).data),
};

function reference(volume, view) {
  const { data, excess } = projectReference(volume, view, { knee });
  return [...data].flatMap((value, i) => [value, excess[i]]);
}

/** Gives a function that drafts a view, or gives undefined if it cannot be. */
async function hold(volume, limits, order) {
  const statistics = await voxelStatistics(volume);
  const encoding = createEncoding('R16', statistics);
  const heap = new Heap(await compileSimd());
  for (const brick of await cutBricks(statistics, { maxVoxels: Infinity, ...limits })) {
    const texels = encoding.createTexels(voxelsIn(brick));
    await encoding.fill(texels, brick, 0, sizeOf(brick)[2]);
    scatter(texels, brick, heap.add(0, { ...brick, strides: stridesOf(brick, order), bytesPerTexel: 2 }));
  }
  return (view) => {
    const job = jobOf(volume, view, { knee });
    const shear = shearOf(job, { low: [-1, -1, -1], high: volume.dims }, order);
    if (!shear) return undefined;
    const image = { ...job, data: new Float32Array(2 * view.width * view.height) };
    addPatches(image, draftPatches(heap.bricks(0), encoding.densityPerTexel, job, shear));
    return image.data;
  };
}

test.each([[[2, 0, 1]], [[1, 0, 2]], [[0, 1, 2]]])('in the order %j, from any side', async (order) => {
  const rough = roughVolume(5, DIMS, true);
  const draft = await hold(smooth, { maxSide: 20 }, order);
  const [whole, cut] = await Promise.all([999, 20].map((maxSide) => hold(rough, { maxSide }, order)));
  const kinds = ['cone', 'parallel', 'beyond detector', 'far source'];
  const views = Array.from({ length: 16 }, (_, k) => randomView(k, smooth, kinds[k % 4], [90, 70]));
  const drafted = views.filter(draft);
  expect(drafted.length).toBeGreaterThan(7);
  for (const view of drafted) {
    // Interpolation errs by h²/8 times the curvature along each axis: 1% here. A shift of half a pixel would give 4%.
    const [actual, expected] = [draft(view), reference(smooth, view)];
    expect(worstError(actual, expected)).toBeLessThan(0.01);
    // What passes the knee is a third as wide, so it is nine times as curved.
    const excessOf = (pixels) => pixels.filter((_, i) => i % 2);
    expect(worstError(excessOf(actual), excessOf(expected))).toBeLessThan(0.09);
    // Bricks leave no seam, even in noise.
    if (whole(view)) expect(worstError(cut(view), whole(view))).toBeLessThan(1e-5);
  }
});

test('a grid too large for its memory is made in tiles', async () => {
  const volume = { ...sampled([400, 3, 400], [1, 1, 1], ([x, , z]) => 500 + x + 0.5 * z), unit: 'hu' };
  volume.data = Int16Array.from(volume.data);
  const view = {
    direction: [0, 1, 0],
    center: [0, 0, 0],
    u: [0.4, 0, 0.1],
    v: [0.1, 0, -0.4],
    width: 700,
    height: 700,
  };
  const draft = await hold(volume, { maxSide: 999 }, [2, 0, 1]);
  // A ramp is interpolated without error, but for the last bit of each texel.
  expect(worstError(draft(view), reference(volume, view))).toBeLessThan(1e-3);
});

test('a draft is made only where it is allowed and sound, and all else is exact', async () => {
  const caster = await createRayCaster(smooth, { backend: 'cpu' });
  onTestFinished(caster.dispose);
  const middle = middleOf(smooth);
  const detector = { center: middle, u: [1, 0, 0], v: [0, 0, -1], width: 60, height: 50 };
  const side = { ...detector, direction: [0, 1, 0] };
  const cone = (toSource, toDetector) => ({
    ...detector,
    source: middle.with(1, middle[1] - toSource),
    center: middle.with(1, middle[1] + toDetector),
  });
  const allowed = { knee, allowsDraft: true };
  for (const geometry of [side, cone(200, 80)]) {
    const image = await caster.castImage(geometry, allowed);
    expect(image.isDraft).toBe(true);
    expect(worstError(await readPixels(image), reference(smooth, geometry))).toBeLessThan(0.01);
  }
  for (const [geometry, options] of [
    [side, { knee }],
    [{ ...side, direction: [0, 0, 1], v: [0, 1, 0] }, allowed],
    [cone(200, 2), allowed],
    [cone(2, 80), allowed],
  ]) {
    const pixels = await readPixels(await caster.castImage(geometry, options));
    expect(worstError(pixels, reference(smooth, geometry))).toBeLessThan(1e-5);
  }
  for (const options of [{ method: 'dda' }, { method: 'gjp-spline' }, { oversampling: 2 }]) {
    expect((await caster.castImage(side, { ...allowed, ...options })).isDraft).toBeUndefined();
  }
});
