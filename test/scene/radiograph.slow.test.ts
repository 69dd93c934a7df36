import { expect, onTestFinished, test } from 'vitest';
import { createProjector, cutStructure, fillStructure, radiograph } from '../../src/index.js';
import { createSceneCaster } from '../../src/projector/scene/scene-caster.js';
import { exposeBodies } from '../../src/radiograph/expose-bodies.js';
import { resolveLook } from '../../src/radiograph/look.js';
import { spectrumOf } from '../../src/radiograph/physics/spectrum.js';
import { createRenderer } from '../../src/radiograph/renderer.js';
import { labelsFromMap } from '../../src/volume/labels/label-map.js';
import { attenuationOf, PLAIN } from '../radiograph/scenes.js';
import { boxMesh, downZ, largestDifference, limb, poseOf, screwMesh, SIDE_VIEW } from './kit.js';

async function open(...bodies) {
  const projector = await createProjector({ bodies }, { backend: 'cpu' });
  onTestFinished(projector.dispose);
  return projector;
}

const slab = (material, mm) => ({ mesh: boxMesh([50, 50, mm]), material });

/** −ln(transmission) in the middle of the bodies. */
async function measure(projector, look) {
  return attenuationOf(
    await radiograph(projector, downZ(3), { ...PLAIN, windowScale: 100, windowShift: 10, ...look }),
  )[4];
}

// The density in g/cm³, and NIST's μ/ρ in cm²/g.
test.each([
  ['titanium', 60, 4.54, 0.7661],
  ['water', 40, 1, 0.2683],
  ['bone', 40, 1.92, 0.6655],
  ['pmma', 30, 1.19, 0.3032],
  ['polyethylene', 100, 0.93, 0.1719],
  ['steel', 80, 8, 0.655 * 0.5952 + 0.18 * 0.4905 + 0.14 * 0.7306 + 0.025 * 1.962],
  ['cobalt-chrome', 100, 8.3, 0.66 * 0.3949 + 0.28 * 0.3166 + 0.06 * 1.096],
  [{ iodineMgPerMl: 50 }, 33.16, 0.05, 6.553],
  [{ iodineMgPerMl: 50 }, 33.18, 0.05, 35.82],
])('10 mm of %j at %d keV agree with NIST', async (material, energyKev, density, coefficient) => {
  const measured = await measure(await open(slab(material, 10)), { energyKev });
  expect(Math.abs(measured / (density * coefficient) - 1)).toBeLessThan(0.002);
});

test('metal hardens the beam, and tissue hardens it for metal', async () => {
  const [thin, thick] = [await open(slab('titanium', 2)), await open(slab('titanium', 20))];
  const [water, both] = [await open(slab('water', 200)), await open(slab('water', 200), slab('titanium', 2))];
  const alone = await measure(thin, { kvp: 80 });
  expect(await measure(thick, { kvp: 80 })).toBeLessThan(6 * alone);
  expect(await measure(thin, { kvp: 120 })).toBeLessThan(0.75 * alone);
  expect((await measure(both, { kvp: 80 })) - (await measure(water, { kvp: 80 }))).toBeLessThan(0.8 * alone);
});

test("iodine's edge is sharp under any voltage", async () => {
  const projector = await open(slab({ iodineMgPerMl: 100 }, 10));
  const nodes = [10, 15, 20, 30, 33.17, 33.17, 40, 50, 60, 80, 100, 150];
  const values = [162.6, 55.12, 25.43, 8.561, 6.553, 35.82, 22.1, 12.32, 7.579, 3.51, 1.942, 0.6978];
  function iodine(kev) {
    const i = nodes.findLastIndex((node) => node <= kev);
    return values[i] * (values[i + 1] / values[i]) ** (Math.log(kev / nodes[i]) / Math.log(nodes[i + 1] / nodes[i]));
  }
  for (const kvp of [50, 71, 72, 73, 140]) {
    const bins = spectrumOf(resolveLook({ kvp }));
    let passed = 0;
    for (const { kev, share } of bins) {
      const width = bins[1].kev - bins[0].kev;
      for (let k = 0.5; k < 100; k++) passed += (share / 100) * Math.exp(-0.1 * iodine(kev + (k / 100 - 0.5) * width));
    }
    expect(Math.abs((await measure(projector, { kvp })) / -Math.log(passed) - 1)).toBeLessThan(0.002);
  }
});

const volume = limb();
const screw = { mesh: screwMesh({ diameter: 9, length: 50 }), material: 'steel', pose: poseOf([0, 0, 0], [0, 70, 0]) };
const boneMap = { ...volume, unit: 'relative' as const, data: Uint8Array.from(volume.data, (hu) => +(hu > 500)) };

test('an implant changes neither the window nor the pixels beside it', async () => {
  const [without, scene] = [await open({ volume }), await open({ volume }, screw)];
  const [before, after] = await Promise.all([without, scene].map((p) => radiograph(p, SIDE_VIEW, { detail: 0 })));
  const { data: lengths } = await (await open(screw)).project(SIDE_VIEW);
  expect(after.window).toEqual(before.window);
  expect(after.grey.filter((_, i) => !lengths[i])).toEqual(before.grey.filter((_, i) => !lengths[i]));
  expect(Math.min(...after.grey.filter((_, i) => lengths[i] > 200))).toBeGreaterThan(0.99);
});

test('a mesh alone spreads over the greys', async () => {
  const { grey } = await radiograph(await open({ ...screw, material: 'titanium' }), SIDE_VIEW, { detail: 0 });
  const inside = grey.filter(Boolean).sort();
  expect(inside[inside.length >> 1]).toBeGreaterThan(0.3);
  expect(inside[inside.length >> 1]).toBeLessThan(0.85);
});

test.each(['radiograph', 'bone'] as const)(
  'a cut bone and the remainder have the %s look of the whole',
  async (look) => {
    const { body, remainder } = await cutStructure(volume, boneMap, { structures: [1] });
    const whole = await radiograph(await open({ volume }), SIDE_VIEW, look);
    const pair = await radiograph(await open({ volume: body }, { volume: remainder }), SIDE_VIEW, look);
    expect(largestDifference(pair.grey, whole.grey)).toBeLessThan(1e-3);
  },
);

test('a filled structure adds its iodine', async () => {
  const body = await fillStructure(await labelsFromMap(boneMap), { structures: [1], material: { iodineMgPerMl: 20 } });
  const view = { ...downZ(3), center: [10, 0, 0] };
  const look: any = { ...PLAIN, energyKev: 50, windowScale: 10 };
  const [plain, filled] = [await open({ volume }), await open({ volume }, body)];
  const [before, after] = await Promise.all([plain, filled].map((p) => radiograph(p, view, look)));
  expect(attenuationOf(after)[4] - attenuationOf(before)[4]).toBeCloseTo(5 * 0.02 * 12.32, 2);
});

test('a structure that is not there cannot be filled', async () => {
  const filling = fillStructure(await labelsFromMap(boneMap), { structures: [2], material: 'pmma' });
  await expect(filling).rejects.toThrow('no voxel');
});

test('a lone volume takes a pose as the body of a scene does', async () => {
  const [lone, pose] = [await createProjector(volume, { backend: 'cpu' }), poseOf([9, 30, -5], [20, 0, 50])];
  onTestFinished(lone.dispose);
  const { grey } = await radiograph(lone, SIDE_VIEW, 'bone', { poses: [pose] });
  expect(grey).toEqual((await radiograph(await open({ volume, pose }), SIDE_VIEW, 'bone')).grey);
});

test('a rendering gives the integrals of all bodies, and a smaller picture keeps them in place', async () => {
  const [scene, renderer] = [await createSceneCaster([{ volume }, screw], { backend: 'cpu' }), createRenderer()];
  onTestFinished(() => [scene, renderer].forEach((each) => each.dispose()));
  const job = { exposure: await exposeBodies(scene.posed(), SIDE_VIEW), look: resolveLook({ detail: 0 }), tints: [] };
  const rendering = await renderer.render({ ...job, size: { width: 35, height: 30 } });
  const { data } = await scene.project(SIDE_VIEW);
  expect(largestDifference(await rendering.readIntegrals(), data)).toBeLessThan(1e-3);
  const white = (await rendering.readGrey()).filter(
    (_, i) => data[(2 * Math.floor(i / 35) + 1) * 70 + 2 * (i % 35) + 1] > 400,
  );
  expect(white.length).toBeGreaterThan(2);
  expect(Math.min(...white)).toBeGreaterThan(0.99);
});
