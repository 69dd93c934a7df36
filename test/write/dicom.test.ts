import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readGeometry } from '../../src/conventions.js';
import { cArm } from '../../src/geometry/c-arm.js';
import { linac } from '../../src/geometry/linac.js';
import { namedView } from '../../src/geometry/views.js';
import { encodeDicom } from '../../src/io/write/dicom.js';
import { geometryFormat } from '../../src/io/geometry/geometry-format.js';
import { createVolume } from '../../src/volume/create-volume.js';
import { expectNear, randomViews, skew } from '../geometry/random-views.js';
import { useScratch } from '../geometry/scratch.js';
import { tool } from '../support/outside.js';

const [dcmdump, dcmodify, dcm2pnm] = ['dcmdump', 'dcmodify', 'dcm2pnm'].map(tool);
const path = useScratch()('image.dcm');

const size = { width: 5, height: 3 };
const picture = { ...size, data: Uint8Array.from({ length: 15 }, (_, i) => 17 * i) };
const arm = { ...size, sourceToIsocenter: 750, sourceToDetector: 1100, pixelSize: [0.2, 0.3] as [number, number] };
const view = cArm({ ...arm, primary: -30, secondary: 20 });
const volumeOf = (dicom: object) => ({
  ...createVolume({ data: new Uint8Array(1), dims: [1, 1, 1], spacing: [1, 1, 1] }),
  dicom,
});

/** The top-level elements that DCMTK finds, by keyword. It must have nothing to warn of. */
function dump(file: Uint8Array) {
  writeFileSync(path, file);
  const { stdout, stderr, status } = spawnSync(dcmdump!, ['+L', '-Un', path], { encoding: 'utf8' });
  expect({ stderr, status }).toEqual({ stderr: '', status: 0 });
  const found = [...stdout.matchAll(/^\(.{9}\) .. (?:\[(.*)\]|(.*?)) +# +\d+, \d+ (\w+)$/gm)];
  return Object.fromEntries(found.map(([, text, other, keyword]) => [keyword, text ?? other]));
}

test('our reader gets the same geometry back, whatever it is', async () => {
  const parallel = randomViews(71, 10, { ...size, parallel: true });
  for (const geometry of [...randomViews(70, 20, size).map(skew), ...parallel, linac({ ...arm, couch: 40 })]) {
    const file = encodeDicom(picture, geometry);
    expect(await geometryFormat(file)).toBe('dicom');
    expect(await readGeometry(file, { isocenter: [9, 9, 9] })).toEqual([geometry]);
  }
});

test('a picture of another size is refused', () => {
  expect(() => encodeDicom(picture, { ...view, width: 3, height: 5 })).toThrow('5 × 3');
});

describe.skipIf(!dcmdump || !dcmodify || !dcm2pnm)('DCMTK', () => {
  test("finds a derived image of the volume's patient and study", () => {
    const identity = { patientName: 'Müller^Zoë', patientId: 'A 12', studyUid: '1.2.3', frameOfReferenceUid: '1.2.45' };
    const tags = dump(encodeDicom(picture, view, volumeOf({ ...identity, seriesUid: '1.2.6' })));
    expect(tags).toMatchObject({
      ImageType: 'DERIVED\\SECONDARY\\SINGLE PLANE',
      PatientName: 'Müller^Zoë',
      PatientID: 'A 12',
      StudyInstanceUID: '1.2.3',
      SeriesInstanceUID: expect.stringMatching(/^2\.25\.\d+$/),
      FrameOfReferenceUID: '1.2.45',
      PositionerPrimaryAngle: '-30',
      PositionerSecondaryAngle: '20',
      DistanceSourceToDetector: '1100',
      DistanceSourceToPatient: '750',
      ImagerPixelSpacing: '0.3\\0.2',
      PatientOrientation: 'LA\\FA',
      Rows: '3',
      Columns: '5',
    });
  });

  test('shows the pixels of grey, 16-bit and RGBA pictures', () => {
    const rgba = Uint8ClampedArray.from([...picture.data].flatMap((grey) => [grey, grey, grey, 255]));
    for (const data of [picture.data, Uint16Array.from(picture.data, (grey) => 257 * grey), rgba]) {
      writeFileSync(path, encodeDicom({ ...size, data }, view));
      expect([...execFileSync(dcm2pnm!, ['+Wi', '1', path]).subarray(-15)]).toEqual([...picture.data]);
    }
  });

  test('finds the same elements when the text is odd', () => {
    const odd = `a\\b\0\x1b\r\n\ud800${'é'.repeat(70000)}`;
    const tags = dump(encodeDicom(picture, view, volumeOf({ patientName: odd, patientId: odd, studyUid: '1.2\\3' })));
    expect(Object.keys(tags)).toEqual(Object.keys(dump(encodeDicom(picture, view))));
    expect(tags.PatientID).toBe(`a b     ${'é'.repeat(28)}`);
    expect(tags.PatientName).toBe(tags.PatientID);
    expect(tags.StudyInstanceUID).toMatch(/^2\.25\.\d+$/);
  });

  test('with the private block erased, the standard tags still give a C-arm view', async () => {
    for (const geometry of [view, namedView('AP', arm), cArm({ ...arm, primary: 130, roll: 90, mirror: true })]) {
      writeFileSync(path, encodeDicom(picture, geometry));
      execFileSync(dcmodify!, ['--no-backup', '--erase-private', path]);
      expect(readFileSync(path, 'latin1')).not.toContain('SKIAGRAM');
      expectNear(await readGeometry(readFileSync(path)), [geometry], 1e-5);
    }
  });
});
