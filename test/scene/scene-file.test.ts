import { expect, test } from 'vitest';
import { transformPoint } from '../../src/core/vec.js';
import { IDENTITY_POSE } from '../../src/geometry/pose.js';
import { checkSceneFile, checkSequence, sceneFileOf } from '../../src/projector/scene/scene-file.js';

// Version 1 has been released: this text must open for good.
const VERSION_1 = `{ "format": "skiagram-scene", "version": 1, "bodies": [
  { "scan": true },
  { "name": "T7 left", "screw": { "diameter": 5, "length": 40, "cannulated": true }, "material": "titanium",
    "pose": { "rotation": [0, 0, 90], "pivot": [10, 0, 0], "translation": [0, 0, 3] } },
  { "wire": { "diameter": 2, "length": 150 }, "material": "steel", "pose": [1,0,0,0, 0,1,0,0, 0,0,1,0, 4,5,6,1] },
  { "ball": { "diameter": 28 }, "material": "cobalt-chrome" },
  { "mesh": "cup.stl", "unit": "m", "space": "RAS", "material": "polyethylene" },
  { "volume": "tibia.nii.gz" },
  { "cut": ["rib_*", 7] },
  { "fill": ["aorta"], "material": { "iodineMgPerMl": 30 } } ] }`;

test('version 1 opens whole, and saves as it opened', () => {
  const scene = checkSceneFile(JSON.parse(VERSION_1));
  const poses = scene.bodies.map(({ pose }) => pose);
  expect(scene.bodies).toEqual(JSON.parse(VERSION_1).bodies.map((body, k) => ({ ...body, pose: poses[k] })));
  expect(poses[0]).toEqual(IDENTITY_POSE);
  expect(transformPoint(poses[1], [11, 0, 0])).toEqual([10, 1, 3]);
  expect(poses[2].slice(12)).toEqual([4, 5, 6, 1]);
  const saved = JSON.stringify(sceneFileOf(scene.bodies));
  expect(JSON.stringify(checkSceneFile(JSON.parse(saved)))).toBe(saved);
});

const ball = { ball: { diameter: 3 }, material: 'bone' };

test.each([
  [{ version: 2 }, '"version" must be 1'],
  [{ poses: [] }, 'has "poses"'],
  [{ bodies: [null] }, 'bodies[0] must have one of'],
  [{ bodies: [{ ...ball, mesh: 'a.stl' }] }, 'bodies[0] must have one of'],
  [{ bodies: [{ ...ball, material: undefined }] }, 'bodies[0].material must be'],
  [{ bodies: [{ ...ball, poze: [] }] }, 'has "poze"'],
  [{ bodies: [{ ...ball, pose: { rotate: [0, 0, 9] } }] }, 'has "rotate"'],
  [{ bodies: [{ ...ball, ball: { diameter: '3' } }] }, 'bodies[0].ball.diameter must be'],
  [{ bodies: [{ scan: true }, { scan: true }] }, 'Only one'],
])('%j is refused', (fields, message) => {
  expect(() => checkSceneFile({ format: 'skiagram-scene', version: 1, bodies: [], ...fields })).toThrow(message);
});

test('a step of one body needs no list, and a step of several has one pose each', () => {
  const shifted = IDENTITY_POSE.with(12, 5);
  const steps = checkSequence([shifted, [shifted], { translation: [5, 0, 0] }, null], [IDENTITY_POSE]);
  expect(steps.map(([pose]) => pose[12])).toEqual([5, 5, 5, 0]);
  expect(() => checkSequence([shifted], [shifted, shifted])).toThrow('steps[0] must be a list of 2');
});
