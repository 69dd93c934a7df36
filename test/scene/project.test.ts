import { describe, expect, onTestFinished, test } from 'vitest';
import { createProjector, movePatient, pixelRay } from '../../src/index.js';
import { cross, length, normalize, subtract } from '../../src/core/vec.js';
import {
  ballMesh,
  boxMesh,
  chordErrors,
  downZ,
  edgeChords,
  largestDifference,
  limb,
  poseOf,
  SIDE_VIEW,
} from './kit.js';

async function open(subject) {
  const projector = await createProjector(subject, { backend: 'cpu' });
  onTestFinished(projector.dispose);
  return projector;
}

const box = boxMesh([8, 8, 10]);

describe('a mesh', () => {
  test('has the chords of the plain definition, wherever the source and the detector are', async () => {
    for (const [view, error] of Object.entries(await chordErrors('cpu'))) expect(error, view).toBeLessThan(1e-4);
  });

  test('counts a ray through an edge or a vertex once', async () => {
    const { straight, turned, fine } = await edgeChords('cpu');
    expect(straight.filter(Boolean)).toEqual(Array(64).fill(6));
    for (const mm of turned.filter(Boolean)) expect(mm).toBeCloseTo(6, 4);
    expect(fine.reduce((a, b) => a + b)).toBeCloseTo(8 * 8 * 6, 3);
  });

  test("of a sphere has the formula's chords", async () => {
    const center: any = [11, 30, -8];
    const projector = await open({
      bodies: [{ mesh: ballMesh({ diameter: 80 }), material: 'water', pose: poseOf(center) }],
    });
    const { data, width } = await projector.project(SIDE_VIEW);
    data.forEach((mm, i) => {
      const { origin, direction } = pixelRay(SIDE_VIEW, [i % width, Math.floor(i / width)]);
      const miss = length(cross(subtract(center, origin), normalize(direction)));
      // The facets lie between the sphere and one that is 0.11% smaller.
      const [least, most] = [39.955, 40].map((radius) => 2 * Math.sqrt(Math.max(radius ** 2 - miss ** 2, 0)));
      expect(mm >= least - 1e-3 && mm <= most + 1e-3, `${mm} at ${miss}`).toBe(true);
    });
  });

  test("counts by its material's attenuation over water's at 70 keV", async () => {
    const projector = await open({ bodies: [{ mesh: box, material: 'titanium' }] });
    // NIST, between 60 and 80 keV: 0.5446 and 0.1937 cm²/g.
    expect((await projector.project(downZ(1))).data[0]).toBeCloseTo((10 * 4.54 * 0.5446) / 0.1937, 0);
  });
});

describe('poses', () => {
  const [volume, pose] = [limb(), poseOf([30, -20, 12], [10, 25, -40])];

  test('move a lone volume, for one call', async () => {
    const projector = await open(volume);
    const moved = await projector.project(SIDE_VIEW, { poses: [pose] });
    expect(largestDifference(moved.data, (await projector.project(movePatient(SIDE_VIEW, pose))).data)).toBeLessThan(
      1e-3,
    );
    expect(largestDifference(moved.data, (await projector.project(SIDE_VIEW)).data)).toBeGreaterThan(50);
  });

  test('move bodies that share a volume, which is held once, and they add up', async () => {
    const [lone, scene] = [await open(volume), await open({ bodies: [{ volume }, { volume, pose }] })];
    expect(scene.info.bytes).toBe(lone.info.bytes);
    const [still, moved] = [await lone.project(SIDE_VIEW), await lone.project(SIDE_VIEW, { poses: [pose] })];
    const sum = still.data.map((mm, i) => mm + moved.data[i]);
    expect(largestDifference((await scene.project(SIDE_VIEW)).data, sum)).toBeLessThan(1e-3);
    const far = await scene.project(SIDE_VIEW, { poses: [poseOf([0, 0, 5000]), null] });
    expect(largestDifference(far.data, moved.data)).toBeLessThan(1e-3);
  });

  test.each([
    [[pose, pose], 'poses must be a list of 1'],
    [pose, 'poses must be a list of 1'],
    [[[1, 2]], 'poses[0] must be 16 finite numbers'],
    [[pose.map((_, i) => pose[(i >> 2) + 4 * (i % 4)])], 'column-major'],
    [[pose.map((n, i) => (i < 3 ? -n : n))], 'must be rigid'],
    [[pose.map((n, i) => (i < 11 ? 1.01 * n : n))], 'must be rigid'],
  ])('are checked: %#', async (poses: any, message) => {
    const scene = await open({ bodies: [{ mesh: box, material: 'water' }] });
    await expect(scene.project(SIDE_VIEW, { poses })).rejects.toThrow(message);
  });
});

test.each([
  [[], 'at least one body'],
  [[box], 'bodies[0] must be { volume } or { mesh, material }'],
  [[{ mesh: box }], 'bodies[0].material must be one of water'],
  [[{ mesh: box, material: 'gold' }], 'bodies[0].material must be one of water'],
  [[{ mesh: box, material: { iodineMgPerMl: -1 } }], 'from 0 to 1000'],
  [[{ mesh: box, material: 'bone', matrix: poseOf([1, 2, 3]) }], 'has matrix'],
  [[{ mesh: { ...box, triangles: box.triangles.slice(3) }, material: 'bone' }], 'has holes'],
  [[{ mesh: { ...box, triangles: box.triangles.toReversed() }, material: 'bone' }], 'inside out'],
  [[{ mesh: { ...box, positions: box.positions.slice(3) }, material: 'bone' }], 'indices of vertices'],
])('bodies are checked: %#', async (bodies: any, message) => {
  const error = await createProjector({ bodies }).catch((error) => error);
  expect(error).toMatchObject({ code: 'invalid-option', message: expect.stringContaining(message) });
});

test('a cast can be aborted, and ends with the projector', async () => {
  const projector = await open({ bodies: [{ mesh: box, material: 'water' }] });
  const controller = new AbortController();
  const long = (signal?) => projector.project(downZ(2000, 0.004), { oversampling: 16, signal });
  const aborted = long(controller.signal);
  setTimeout(() => controller.abort(), 30);
  await expect(aborted).rejects.toMatchObject({ name: 'AbortError' });
  expect((await projector.project(downZ(1))).data[0]).toBe(10);
  const pending = long();
  projector.dispose();
  await expect(pending).rejects.toMatchObject({ code: 'disposed' });
  await expect(projector.project(downZ(1))).rejects.toMatchObject({ code: 'disposed' });
});
