import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fromDicomXray, readGeometry } from '../../src/conventions.js';
import { pixelPosition } from '../../src/geometry/detector.js';
import { geometryFormat } from '../../src/io/geometry/geometry-format.js';
import { beamView } from '../../src/radiotherapy.js';
import { encodeRtImage } from '../../src/radiotherapy/write-rt-image.js';
import { useScratch } from '../geometry/scratch.js';
import type { Attributes } from '../io/support/dicom.js';
import { tool } from '../support/outside.js';
import { beamItem, float, imageFile, openPlan, planFile, setups } from './support.js';

const dciodvfy = tool('dciodvfy');
const scratch = useScratch();

// At gantry 0, for HFS, the gantry's (X, Y, Z) is LPS (X, −Z, Y).
test.each([
  ['is centred by default', {}, [-4, 500, 4], [2, 0, 0]],
  ['ignores the collimator', { '300a0120': ['DS', 90] }, [-4, 500, 4], [2, 0, 0]],
  ['has a position', { '30020012': ['DS', [7, 9]], '300a012c': ['DS', [1, 2, 3]] }, [8, 502, 12], [2, 0, 0]],
  ['is shifted and turned', { '3002000d': ['DS', [10, 20, -500]], '3002000e': ['DS', 90] }, [6, 500, 16], [0, 0, 2]],
  ['is flipped', { '30020010': ['DS', [-1, 0, 0, 0, -1, 0]] }, [4, 500, 4], [-2, 0, 0]],
  ['names its position', { '00185100': ['CS', 'HFP'] }, [4, -500, 4], [-2, 0, 0]],
  ['implies its position', { '00200020': ['CS', 'R\\H'] }, [4, 500, -4], [-2, 0, 0]],
])('an RT Image that %s', async (_, changes, first, u) => {
  const [view] = await fromDicomXray(imageFile(changes as Attributes));
  expect([pixelPosition(view, [0, 0]), view.u, view.beyondDetector]).toEqual([first, u, true]);
});

test.each([fromDicomXray, readGeometry])('%o warns of a position or couch angle that it assumes', async (read) => {
  async function warningsOf(changes: Attributes, options = {}) {
    const warnings: string[] = [];
    await read(imageFile(changes), {
      ...options,
      onWarning: ({ code, message }) => warnings.push(`${code}: ${message}`),
    });
    return warnings;
  }
  const couch: Attributes = { '300a0122': ['DS', 0] };
  expect(await warningsOf(couch)).toEqual([expect.stringMatching(/^assumed-geometry: .*HFS/)]);
  expect(await warningsOf({ ...couch, '00185100': ['CS', 'FFS'] })).toEqual([]);
  expect(await warningsOf({ '300a0122': undefined }, { patientPosition: 'FFS' })).toEqual([
    expect.stringContaining('couch'),
  ]);
});

test('each exposure of a moving gantry has its view', async () => {
  const exposures = [0, 90].map((angle) => ({ '300a011e': ['DS', angle] }));
  const views = await readGeometry(imageFile({ '00280008': ['IS', 2], '30020030': ['SQ', exposures] }));
  expect(views.map(({ source }) => source)).toEqual([
    [0, -1000, 0],
    [1000, 0, 0],
  ]);
  expect(await geometryFormat(imageFile())).toBe('dicom');
});

test.each([
  [{ '300a0140': float(3) }, /Table Top Pitch Angle/],
  [{ '300a011e': undefined }, /Gantry Angle/],
  [{ '3002000c': ['CS', 'NON_NORMAL'] }, /RT Image Orientation/],
  [{ '30020011': undefined }, /give pixelSize/],
  [{ '00185100': ['CS', 'HFS'], '00200020': ['CS', 'R\\F'] }, /contradicts/],
])('a refusal names its cause: %#', async (changes, message) => {
  await expect(fromDicomXray(imageFile(changes as Attributes))).rejects.toThrow(message);
});

async function written() {
  const first = { '300a011e': ['DS', 40], '300a0120': ['DS', 25], '300a0122': ['DS', 340] } as Attributes;
  const file = planFile([beamItem(3, { devices: { X: [-5, 50], MLCX: [-10, 0, 10, 30] }, first })], setups('FFP'));
  const plan = await openPlan({ file });
  const [beam] = plan.beams;
  const view = beamView(beam, { width: 5, height: 3, pixelSize: [0.7, 1.1], offset: [12, -7] });
  const picture = { width: 5, height: 3, data: new Uint16Array(15) };
  expect(() => encodeRtImage(picture, { ...view, source: [0, 0, 0] }, plan, beam)).toThrow(/not the view of beam 3/);
  return { file, view, image: encodeRtImage(picture, view, plan, beam) };
}

test('a written RT Image has the same geometry, and finds its plan and beam', async () => {
  const { file, view, image } = await written();
  const [back] = await fromDicomXray(image);
  for (const key of ['source', 'center', 'u', 'v'] as const) {
    expect(back[key]).toEqual(view[key]!.map((mm) => expect.closeTo(mm, 6)));
  }
  expect((await openPlan({ file, image })).images).toMatchObject([{ beamNumber: 3, label: 'Field 3' }]);
});

test.skipIf(!dciodvfy)('dciodvfy finds no error in a written RT Image', async () => {
  writeFileSync(scratch('image.dcm'), (await written()).image);
  const { stderr } = spawnSync(dciodvfy!, [scratch('image.dcm')], { encoding: 'utf8' });
  expect(stderr).toMatch(/^RTImage$/m);
  expect(stderr).not.toMatch(/Error/);
});
