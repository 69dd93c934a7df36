import { expect, test } from 'vitest';
import { maskSuffix } from '../../src/cli/write-masks.js';
import { normalize } from '../../src/core/vec.js';
import { projectStructure } from '../../src/projector/project-structure.js';
import { createVolume } from '../../src/volume/create-volume.js';
import { structuresAlongRay } from '../../src/volume/labels/along-ray.js';
import { selectLabels } from '../../src/volume/labels/select-labels.js';
import { invalid } from '../volume/support.js';
import { labelsOf, liver, nifti, rib, SCAN, tumour, voxels } from './support.js';

const labels = await labelsOf({
  body: nifti(() => 1),
  liver: nifti(liver),
  'rib 1': nifti(rib),
  'rib*': nifti(() => 0),
  tumour: nifti(tumour),
});
const hu = (x: number, y: number, z: number) => (rib(x, y, z) ? 700 : rib(x + 1, y, z) ? 300 : 20);
const scan = createVolume({ ...SCAN, data: Int16Array.from(voxels(hu)), unit: 'hu' });
const select = async (selection: any) => [...(await selectLabels(scan, labels, selection)).data];

test('overlapping structures each keep all their voxels', async () => {
  expect(await select({ isolate: ['Tumour'] })).toEqual(voxels((...at) => (tumour(...at) ? hu(...at) : -1000)));
  expect(await select({ isolate: [2], hide: ['tumour'], fill: 'empty' })).toEqual(
    voxels((...at) => (liver(...at) && !tumour(...at) ? 20 : -1000)),
  );
});

test('a hidden bone leaves no rim within a structure that holds it, but spares its neighbours', async () => {
  const expected = voxels((...at) => (tumour(...at) ? hu(...at) : Math.min(40, hu(...at))));
  expect(await select({ hide: ['rib_*'], isolate: ['body'] })).toEqual(expected);
});

test('an exact name means only itself, and an unknown one is refused', async () => {
  expect(await select({ hide: ['rib*'] })).toEqual(voxels(hu));
  await expect(select({ hide: ['lung'] })).rejects.toMatchObject(
    invalid(/"lung", which is not among the structures: "body", "liver"/),
  );
});

test('a path length is that of the ray in the voxels, counted once where structures overlap', async () => {
  const view: any = { direction: [1, 0, 0], center: [0, 33.5, 44], u: [0, 3, 0], v: [0, 0, 4], width: 10, height: 8 };
  const { data } = await projectStructure(labels, ['liver', 'tumour'], view);
  const inRow = (y: number, z: number) =>
    voxels((x) => liver(x, y, z) || tumour(x, y, z), [12, 1, 1]).filter(Boolean).length;
  expect([...data]).toEqual(voxels((y, z) => 2 * inRow(y, z), [10, 8, 1]).map((mm) => expect.closeTo(mm, 3)));
  expect((await projectStructure(labels, 'rib*', view)).data.some(Boolean)).toBe(false);
});

test('a ray names what it meets, in order', () => {
  const meets = (origin: any, direction: any, range?: any) =>
    structuresAlongRay(labels, { origin, direction }, range).map(({ structure, enterMm, lengthMm }) => [
      structure.name,
      ...[enterMm, lengthMm].map((mm) => +mm.toFixed(4)),
    ]);
  expect(meets([0, 29, 42], [1, 0, 0])).toEqual([
    ['body', 9, 24],
    ['liver', 11, 10],
    ['tumour', 17, 8],
    ['rib 1', 25, 8],
  ]);
  expect(meets([40, 29, 42], [-1, 0, 0], [0, 10])).toEqual([
    ['body', 7, 3],
    ['rib 1', 7, 3],
  ]);
  // From one corner of the grid to the other.
  expect(meets([9, 18.5, 28], normalize([24, 30, 32]))[0]).toEqual(['body', 0, 50]);
  expect(meets([0, 0, 0], [1, 0, 0])).toEqual([]);
});

test.each([
  ['../../etc/passwd', '-mask-007-etc_passwd'],
  ['<img src=x onerror=alert(1)>', '-mask-007-img_src_x_onerror_alert_1'],
  ['=HYPERLINK("a")', '-mask-007-HYPERLINK_a'],
  ['Rückenmark 脊髓', '-mask-007-Rückenmark_脊髓'],
  ['..\\', '-mask-007'],
  ['x'.repeat(999), `-mask-007-${'x'.repeat(40)}`],
])('a name in a file name stays a word (%#)', (name, suffix) => expect(maskSuffix({ id: 7, name })).toBe(suffix));
