import { expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { DEVICES } from '../support/devices.js';

const browser = useBrowser();

test.each(['plain', 'minimal'])('meshes and scenes are right on the %s device', async (device) => {
  const { errors, edges, greys, alive } = await browser.run(
    async () => {
      const kit = await load('/test/scene/kit.ts');
      // Keeps the linked shaders from one projector to the next.
      const lease = (await load('/src/gl/shared.ts')).leaseGpu();
      const [errors, edges] = [await kit.chordErrors('webgl2'), await kit.edgeChords('webgl2')];
      const [ours, twins] = [await kit.crowdedPictures('webgl2'), await kit.crowdedPictures('cpu')];
      lease.release();
      return { errors, edges, greys: ours.map((grey, k) => kit.largestDifference(grey, twins[k])), alive: gpu.alive() };
    },
    undefined,
    DEVICES[device],
  );
  for (const [view, error] of Object.entries(errors)) {
    expect(view).toContain('webgl2');
    expect(error, view).toBeLessThan(2e-3);
  }
  for (const mm of [...edges.straight, ...edges.turned].filter(Boolean)) expect(mm).toBeCloseTo(6, 4);
  expect(edges.straight.filter(Boolean).length).toBeGreaterThanOrEqual(49);
  expect(edges.fine.reduce((a, b) => a + b)).toBeCloseTo(8 * 8 * 6, 2);
  for (const difference of greys) expect(difference).toBeLessThan(4e-3);
  expect(alive).toEqual({});
});

test('a new pose uploads nothing, and a lost context heals', async () => {
  const { uploads, difference, backend } = await browser.run(async () => {
    const kit = await load('/test/scene/kit.ts');
    const bodies = [{ volume: kit.limb() }, { mesh: kit.ballMesh({ diameter: 30 }), material: 'titanium' }];
    const scene = await kit.createProjector({ bodies }, { backend: 'webgl2' });
    const before = await kit.radiograph(scene, kit.SIDE_VIEW);
    const { gl } = scene.posed()[1].caster.gpu;
    let uploads = 0;
    gl.texSubImage2D = gl.texSubImage3D = () => uploads++;
    await kit.radiograph(scene, kit.SIDE_VIEW, undefined, { poses: [kit.poseOf([1, 2, 3]), kit.poseOf([9, 0, 5])] });
    gl.getExtension('WEBGL_lose_context').loseContext();
    const after = await kit.radiograph(scene, kit.SIDE_VIEW);
    const { backend } = scene.posed()[1].caster.info;
    scene.dispose();
    return { uploads, difference: kit.largestDifference(before.grey, after.grey), backend };
  });
  expect({ uploads, backend }).toEqual({ uploads: 0, backend: 'webgl2' });
  expect(difference).toBeLessThan(1e-3);
});
