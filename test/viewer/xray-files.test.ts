// Which dropped files are X-rays, which go together, where the scan first lies in them, and what a click and
// a verdict refer to.
import { expect, test } from 'vitest';
import { cArm } from '../../src/geometry/c-arm.js';
import { IDENTITY_POSE } from '../../src/geometry/pose.js';
import { ballMesh } from '../../src/mesh/implants.js';
import { alignmentAt, inputsOf } from '../../src/viewer/xrays/comparison.js';
import { poseInBeams } from '../../src/viewer/xrays/first-pose.js';
import { groupFiles } from '../../src/viewer/xrays/group-files.js';
import { pickPoint } from '../../src/viewer/xrays/pairs.js';
import { pickXrays } from '../../src/viewer/xrays/pick-xrays.js';
import { viewportOf, WHOLE } from '../../src/viewer/xrays/viewport.js';
import { createVolume } from '../../src/volume/create-volume.js';
import { findTable } from '../../src/volume/remove-table.js';
import { body } from './scans.js';

function grouped(images, geometries) {
  const named = (names) => names.map((name) => ({ name }));
  return groupFiles(named(images), named(geometries)).map(({ images, geometry }) =>
    [geometry, ...images].map((file) => file?.name),
  );
}

test("a frame's number does not pass for a camera's", () => {
  const frames = ['cam02.0001.tif', 'cam01.0002.tif', 'cam01.0001.tif', 'cam02.0002.tif'];
  expect(grouped(frames, ['calib_cam2.txt', 'calib_cam1.txt'])).toEqual([
    ['calib_cam1.txt', 'cam01.0001.tif', 'cam01.0002.tif'],
    ['calib_cam2.txt', 'cam02.0001.tif', 'cam02.0002.tif'],
  ]);
});

test('names that say nothing go by their order, if the counts agree', () => {
  expect(grouped(['b.png', 'a.png'], ['x.json', 'y.json'])).toEqual([
    ['x.json', 'a.png'],
    ['y.json', 'b.png'],
  ]);
  expect(() => grouped(['a.png'], ['x.json', 'y.json'])).toThrow(/which geometry/);
});

test('with no geometry, two images are views, and three are frames', () => {
  expect(grouped(['a.png', 'b.png'], [])).toHaveLength(2);
  expect(grouped(['10.png', '9.png', '8.png'], [])).toEqual([[undefined, '8.png', '9.png', '10.png']]);
});

test("a screenshot in a scan's folder is no X-ray", async () => {
  const png = () => new File([Uint8Array.of(0x89, 0x50, 0x4e, 0x47)], 'a.png');
  const scan = new File(['NRRD0004'], 'ct.nrrd');
  expect(await pickXrays([scan, png()], {})).toHaveLength(1);
  expect(await pickXrays([scan, Object.assign(png(), { webkitRelativePath: 'ct/a.png' })], {})).toEqual([]);
});

test('a scan is moved to where the beams cross, but only if they miss it', () => {
  const beams = (isocenter) =>
    [0, 90].map((primary) =>
      cArm({
        primary,
        isocenter,
        width: 100,
        height: 100,
        pixelSize: 1,
        sourceToIsocenter: 750,
        sourceToDetector: 1000,
      }),
    );
  const volume = createVolume(body());
  expect(poseInBeams(beams([60, 40, 40]), volume, IDENTITY_POSE)).toBe(IDENTITY_POSE);
  const far = [300, -200, 900];
  expect(poseInBeams(beams(far), volume, IDENTITY_POSE).slice(12, 15)).toEqual(far.map((x) => expect.closeTo(x, 1)));
});

test('a picked point does not lie on a table that is removed', async () => {
  const volume = createVolume(body());
  const geometry = cArm({ width: 100, height: 100, pixelSize: 1, sourceToIsocenter: 750, sourceToDetector: 1000 });
  const viewport = viewportOf(geometry, { width: 100, height: 100, density: 1 }, WHOLE);
  function depthPicked(clearing) {
    const state: any = { scan: { volume }, shown: { volume, clearing }, xrays: [{ geometry }], landmarks: [] };
    pickPoint({ state, set: (patch) => Object.assign(state, patch) } as any, 0, viewport, [50, 50]);
    return state.pickedPairs[0].point[1];
  }
  // The ray meets the table, which is as dense as the body, first.
  expect(depthPicked(undefined)).toBeGreaterThan(66);
  expect(Math.abs(depthPicked((await findTable(volume)).clearing))).toBeLessThan(50);
});

test("a body's result holds only while its material and all around it stay", () => {
  const ball = { mesh: ballMesh({ diameter: 10 }), material: 'steel', pose: IDENTITY_POSE };
  const [other, moved] = [{ ...ball }, { ...ball, pose: IDENTITY_POSE.with(12, 5) }];
  const state: any = { xrays: [], bodies: [ball, other], selectedBody: 0 };
  state.alignments = [{ result: {}, inputs: inputsOf(state) }];
  const holds = (changes) => !!alignmentAt({ ...state, ...changes }, 0);
  expect(holds({ bodies: [moved, { ...other, name: 'Renamed' }] })).toBe(true);
  for (const changes of [
    { bodies: [{ ...ball, material: 'pmma' }, other] },
    { bodies: [ball, moved] },
    { bodies: [ball] },
    { patientPose: moved.pose },
    { selectedBody: 1 },
    { selectedBody: undefined },
  ])
    expect(holds(changes)).toBe(false);
});
