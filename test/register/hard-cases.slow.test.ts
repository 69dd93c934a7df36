import { expect, onTestFinished, test } from 'vitest';
import { screwMesh, wireMesh } from '../../src/mesh/implants.js';
import { createProjector } from '../../src/projector/create-projector.js';
import { register, track } from '../../src/register.js';
import { errorMm, IDENTITY, lumps, moved, TRUTH, viewFrom, xray } from './cases.js';

async function sceneOf(...bodies) {
  const projector = await createProjector({ bodies });
  onTestFinished(() => projector.dispose());
  return projector;
}

const biplane = (projector, poses, more?) =>
  Promise.all([0, 80].map((angle) => xray(projector, viewFrom(angle, more), poses)));

test('a far start is found by the wide search', async () => {
  const projector = await sceneOf({ volume: lumps() });
  const stages = new Set();
  const options = { start: moved(TRUTH, [-35, 30, 30], [-25, 0, 22]), onProgress: ({ stage }) => stages.add(stage) };
  const { pose, trusted } = await register(projector, [await xray(projector, viewFrom(0), [TRUTH])], options);
  expect(errorMm(pose, TRUTH, [0, 2])).toBeLessThan(0.4);
  expect([trusted, stages.has('Searching widely')]).toEqual([true, true]);
});

test('another body’s X-ray is not trusted', async () => {
  const [one, other] = [await sceneOf({ volume: lumps() }), await sceneOf({ volume: lumps(2) })];
  const result = await register(one, [await xray(other, viewFrom(0), [TRUTH])]);
  expect([result.trusted, result.warnings[0].code]).toEqual([false, 'poor-match']);
});

test('a body is found behind another, with half of a view masked', async () => {
  const projector = await sceneOf({ volume: lumps(2) }, { volume: lumps() });
  const views: any = await biplane(projector, [IDENTITY, TRUTH]);
  views[0].mask = views[0].image.data.map((_, i) => +(i % 128 < 64));
  views[0].image.data = views[0].image.data.map((value, i) => (views[0].mask[i] ? value : (i % 7) / 7));
  const { pose, trusted } = await register(projector, views, { body: 1 });
  expect(errorMm(pose)).toBeLessThan(0.5);
  expect(trusted).toBe(true);
});

test('a body that starts outside the beam is brought into it', async () => {
  const projector = await sceneOf({ volume: lumps(), pose: moved(IDENTITY, [0, 0, 0], [900, 2000, 0]) });
  expect(errorMm((await register(projector, await biplane(projector, [TRUTH]))).pose)).toBeLessThan(0.3);
});

test('parallel beams will do', async () => {
  const projector = await sceneOf({ volume: lumps() });
  const { pose, trusted } = await register(
    projector,
    await biplane(projector, [TRUTH], { parallel: true, pixelSize: 0.9 }),
  );
  expect(errorMm(pose)).toBeLessThan(0.3);
  expect(trusted).toBe(true);
});

test('a mesh’s axis is found', async () => {
  const projector = await sceneOf({ mesh: screwMesh({ diameter: 12, length: 50 }), material: 'titanium' });
  const { pose } = await register(projector, await biplane(projector, [TRUTH]));
  for (const i of [8, 9, 10]) expect(pose[i]).toBeCloseTo(TRUTH[i], 1.7);
});

test('a rod, whose roll no X-ray shows, is not trusted', async () => {
  const projector = await sceneOf({ mesh: wireMesh({ diameter: 24, length: 50 }), material: 'bone' });
  const result = await register(projector, await biplane(projector, [TRUTH]));
  expect([result.trusted, result.warnings[0].code]).toEqual([false, 'ambiguous-pose']);
});

test('a sequence is tracked further than one search reaches, across a blank frame', async () => {
  const projector = await sceneOf({ volume: lumps() });
  const truths = [1, 2, 3, 4].map((k) => moved(IDENTITY, [0, 20 * k, 0], [2 * k, 0, 0]));
  const sequence = await Promise.all(truths.map(async (pose) => [await xray(projector, viewFrom(0), [pose])]));
  sequence.splice(2, 0, [
    { image: { width: 128, height: 128, data: new Float32Array(128 ** 2) }, geometry: viewFrom(0) },
  ]);
  const results = await track(projector, sequence);
  expect(results.map(({ trusted }) => trusted)).toEqual([true, true, false, true, true]);
  expect(errorMm(results[4].pose, truths[3], [0, 2])).toBeLessThan(0.4);
});
