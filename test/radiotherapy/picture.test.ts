import { expect, test } from 'vitest';
import { createProjector, createVolume, linac, type Geometry, type Volume } from '../../src/index.js';
import { beamView, beamVolume } from '../../src/radiotherapy.js';
import { couchShift } from '../../src/radiotherapy/couch-shift.js';
import { beamStrokes, leafLoops, structureStroke } from '../../src/radiotherapy/draw/beam-lines.js';
import { drawStrokes } from '../../src/radiotherapy/draw/draw-strokes.js';
import { extentOf } from '../../src/radiotherapy/field.js';
import { beamItem, ISOCENTER, openPlan, planFile, square } from './support.js';

const { beams } = await openPlan({
  plan: planFile([
    beamItem(1, { devices: { X: [-20, 20], MLCX: [-10, 0, 10, 30] }, first: { '300a0120': ['DS', 90] } }),
    beamItem(2, { first: { '300a011e': ['DS', 30], '300a0122': ['DS', 20] } }),
  ]),
});
const near = (values: number[], within: number) =>
  values.map((value) => expect.closeTo(value, -Math.log10(2 * within)));
const roi = (contours: number[][]) => ({
  number: 1,
  name: '',
  type: '',
  points: [],
  contours: contours.map((points) => ({ points: Float64Array.from(points), isClosed: true })),
});
const size = { width: 101, height: 101, pixelSize: 1 };

test('a structure casts the shadow of its slabs, and a skipped slice stays a gap', () => {
  const target = roi([36, 38, 40, 42, 50].map((z) => square(10, z)));
  const { lines } = structureStroke([target], target, beamView(beams[0], size));
  // The near side is 990 mm from the source, and the far side 1010 mm.
  const [front, back] = [1000 / 990, 1000 / 1010];
  expect(
    lines.map((line) =>
      extentOf(line)
        .flat()
        .map((pixel) => pixel - 50),
    ),
  ).toEqual([
    near([-10 * front, -13 * front, 10 * front, -11 * back], 0.25),
    near([-10 * front, -5 * front, 10 * front, 3 * front], 0.25),
  ]);
});

test('a hole shows where rays pass through it', () => {
  const tube = roi([36, 38, 40].flatMap((z) => [square(20, z), square(8, z)]));
  const along = linac({ ...size, gantry: 90, couch: 90, isocenter: ISOCENTER as never, sourceToIsocenter: 1000 });
  const halves = (view: Geometry) => structureStroke([tube], tube, view).lines.map((line) => extentOf(line)[1][0] - 50);
  expect(halves(along)).toEqual(near([20, 8], 0.25));
  expect(halves(beamView(beams[0], size))).toHaveLength(1);
});

test('leaves end at the jaws, and turn with the collimator as the graticule does', () => {
  expect(leafLoops(beams[0]).map((loop) => extentOf(loop).flat())).toEqual([
    [-20, -10, -10, 0],
    [10, -10, 20, 0],
    [-20, 0, 0, 10],
  ]);
  const [graticule, leaves] = beamStrokes(beams[0], beamView(beams[0], size), { leaves: true });
  expect(graticule.lines[0].flat()).toEqual(near([50, 250, 50, -150], 1e-6));
  expect(extentOf(leaves.lines[1]).flat()).toEqual(near([50, 30, 60, 40], 1e-6));
});

test('a line shares its ink between the pixels that it lies on', () => {
  const line = {
    lines: [
      [
        [-9, 1.25],
        [9, 1.25],
      ],
    ] as never,
    color: '#ff0000',
    opacity: 1,
    width: 1,
  };
  const { data } = drawStrokes({ width: 1, height: 4, data: new Uint8Array(4) }, [line]);
  expect([...data]).toEqual([0, 191, 64, 0].flatMap((red) => [red, 0, 0, 255]));
});

test('a range keeps only its CT numbers', async () => {
  const volume = createVolume({
    data: Int16Array.of(-500, 0, 150, 900),
    dims: [4, 1, 1],
    spacing: [1, 1, 1],
    unit: 'hu',
  });
  expect([...(await beamVolume(volume, beams[0], { range: [0, 150] })).data]).toEqual([-1000, 0, 150, -1000]);
  await expect(beamVolume(volume, beams[0], { depth: [5, -5] })).rejects.toThrow(/depth must be/);
});

test('an oblique slab of water is as thick as it says', async () => {
  const indexToWorld = [2, 0, 0, 0, 0, 2, 0, 0, 0, 0, 3, 0, -10, 0, 5, 1];
  const water = createVolume({ data: new Int16Array(24 ** 3), dims: [24, 24, 24], indexToWorld, unit: 'hu' });
  async function thickness(volume: Volume, view: Geometry) {
    const projector = await createProjector(volume);
    return (await projector.project(view).finally(() => projector.dispose())).data[0];
  }
  const view = beamView(beams[1], { width: 1, pixelSize: 1 });
  // A face that is stored in voxels is right to a small part of one.
  expect([await thickness(await beamVolume(water, beams[1], { depth: [-4.3, 9] }), view)]).toEqual(near([13.3], 0.1));
});

test('a couch shift undoes the pose', () => {
  const moved = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 1, 2, 3, 1];
  // Found to the left, to the back and toward the head.
  expect(couchShift(moved, beams[0])).toMatchObject({ lateral: -1, longitudinal: -3, vertical: 2, pitch: 0 });
  expect(couchShift(moved, { ...beams[0], patientPosition: 'FFP' })).toMatchObject({
    lateral: -1,
    longitudinal: 3,
    vertical: -2,
  });
  const [s, c] = [Math.sin(Math.PI / 18), Math.cos(Math.PI / 18)];
  const angles = (pose: number[]) => Object.values(couchShift([...pose, 0, 0, 0, 1], beams[0])).slice(3);
  // Turned by 10° about LPS x, y and z, which are the table's X, −Z and Y.
  expect(angles([1, 0, 0, 0, 0, c, s, 0, 0, -s, c, 0])).toEqual(near([0, -10, 0], 1e-9));
  expect(angles([c, 0, -s, 0, 0, 1, 0, 0, s, 0, c, 0])).toEqual(near([10, 0, 0], 1e-9));
  expect(angles([c, s, 0, 0, -s, c, 0, 0, 0, 0, 1, 0])).toEqual(near([0, 0, -10], 1e-9));
});
