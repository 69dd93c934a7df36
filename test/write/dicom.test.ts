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
import { ctSeries, IMPLICIT, EXPLICIT } from '../io/support/dicom.js';
import { read } from '../io/support/read.js';
import { tool } from '../support/outside.js';

const [dcmdump, dcmodify, dcm2pnm] = ['dcmdump', 'dcmodify', 'dcm2pnm'].map(tool);
const [dciodvfy, dcentvfy] = ['dciodvfy', 'dcentvfy'].map(tool);
const scratch = useScratch();
const path = scratch('image.dcm');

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

  test('an image that another program has flipped is not read by its private block', async () => {
    writeFileSync(path, encodeDicom(picture, namedView('PA', arm)));
    execFileSync(dcmodify!, ['--no-backup', '--modify', '(0020,0020)=R\\F', path]);
    expectNear(await readGeometry(readFileSync(path)), [namedView('PA', { ...arm, mirror: true })], 1e-5);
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

describe.skipIf(!dcmdump || !dciodvfy || !dcentvfy)("the scan's patient and study", () => {
  const latin1 = (text: string) => Buffer.from(text.length % 2 ? `${text} ` : text, 'latin1');
  const study: any = {
    '00080005': ['CS', 'ISO_IR 100'],
    '00080020': ['DA', '20240229'],
    '00080030': ['TM', '235901.5'],
    '00080050': ['SH', 'ACC 7'],
    '00080051': ['SQ', [{ '00400031': ['UT', 'RIS'] }]],
    '00080090': ['PN', 'Ref^Doc'],
    '00080201': ['SH', '-0930'],
    '00081030': ['LO', 'Thorax'],
    '00081032': ['SQ', [{ '00080100': ['SH', 'T1'], '00080102': ['SH', 'DCM'], '00080104': ['LO', 'Chest CT'] }]],
    '00100021': ['LO', 'Clinic'],
    '00100030': ['DA', '19600101'],
    '00100040': ['CS', 'F'],
    '00101002': ['SQ', ['A', 'B'].map((id) => ({ '00100020': ['LO', id], '00100022': ['CS', 'TEXT'] }))],
    '00101010': ['AS', '064Y'],
    '00101030': ['DS', '61.5'],
    '00120062': ['CS', 'YES'],
    '00120063': ['LO', 'Basic\\Dates kept'],
    '00200010': ['SH', 'S1'],
  };
  const complaints = (program: string, ...files: string[]) =>
    spawnSync(program, files, { encoding: 'utf8' }).stderr.match(/^(Error|Warning).*/gm) ?? [];

  test.each([EXPLICIT, IMPLICIT])('are repeated, so that dicom3tools finds no conflict: %s', async (syntax) => {
    const series = ctSeries(() => study, { syntax });
    const tags = dump(encodeDicom(picture, view, await read(series)));
    expect(tags).toMatchObject({
      PatientBirthDate: '19600101',
      PatientSex: 'F',
      IssuerOfPatientID: 'Clinic',
      StudyDate: '20240229',
      StudyTime: '235901.5',
      StudyID: 'S1',
      AccessionNumber: 'ACC 7',
      ReferringPhysicianName: 'Ref^Doc',
      TimezoneOffsetFromUTC: '-0930',
    });
    const stamp = `${tags.ContentDate}${tags.ContentTime}`.replace(/(....)(..)(..)(..)(..)/, '$1-$2-$3T$4:$5:');
    expect(Math.abs(Date.parse(`${stamp}-09:30`) - Date.now())).toBeLessThan(600_000);

    writeFileSync(scratch('slice.dcm'), series['0.dcm']);
    expect(complaints(dcentvfy!, scratch('slice.dcm'), path)).toEqual([]);
    expect(complaints(dciodvfy!, path).filter((line) => line.startsWith('Error'))).toEqual([]);
    // The tool does notice when they are left out.
    writeFileSync(path, encodeDicom(picture, view, volumeOf({ patientId: 'P1', studyUid: '1.2.1' })));
    expect(complaints(dcentvfy!, scratch('slice.dcm'), path).join()).toContain('PatientBirthDate');
  });

  test('do not bring along a claim of anonymity that lacks its method', async () => {
    const volume = await read(ctSeries(() => ({ ...study, '00120063': ['LO', ''] })));
    writeFileSync(path, encodeDicom(picture, view, volume));
    expect(complaints(dciodvfy!, path).filter((line) => line.startsWith('Error'))).toEqual([]);
  });

  test("keep their letters, whatever the scan's character set", async () => {
    const volume = await read(ctSeries(() => ({ ...study, '00080090': ['PN', latin1('Müller^Zoë')] })));
    expect(dump(encodeDicom(picture, view, volume)).ReferringPhysicianName).toBe('Müller^Zoë');
  });
});
