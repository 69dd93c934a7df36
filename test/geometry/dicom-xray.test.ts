import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { fromDicomXray, readGeometry } from '../../src/conventions.js';
import { cArm } from '../../src/geometry/c-arm.js';
import { edgeLetters } from '../../src/geometry/edge-letters.js';
import { namedView } from '../../src/geometry/views.js';
import { geometryFormat } from '../../src/io/geometry/geometry-format.js';
import { tool } from '../support/outside.js';
import { expectNear, refusal } from './random-views.js';
import { useScratch } from './scratch.js';

const dump2dcm = tool('dump2dcm');
const scratch = useScratch();

const XA = {
  '0008,0016': 'UI [1.2.840.10008.5.1.4.1.1.12.1]',
  '0008,0018': 'UI [1.2.3]',
  '0008,0060': 'CS [XA]',
  '0018,1110': 'DS [1100]',
  '0018,1111': 'DS [750]',
  '0018,1164': 'DS [0.3\\0.2]',
  '0018,1510': 'DS [-30]',
  '0018,1511': 'DS [ 25.5]',
  '0028,0010': 'US 2',
  '0028,0011': 'US 3',
  '7fe0,0010': 'OB 00\\01\\02\\03\\04\\05',
};
const arm = { sourceToIsocenter: 750, sourceToDetector: 1100, width: 3, height: 2, pixelSize: [0.2, 0.3] as any };
const pose = { ...arm, primary: -30, secondary: 25.5 };

const lines = (tags: object) => Object.entries(tags).flatMap(([tag, value]) => (value ? `(${tag}) ${value}` : []));
const sequence = (...items: object[]) =>
  ['SQ', ...items.flatMap((item) => ['(fffe,e000) na', ...lines(item), '(fffe,e00d) na']), '(fffe,e0dd) na'].join('\n');

const column = {
  '0008,0060': 'CS [DX]',
  '0018,1508': 'CS [COLUMN]',
  '0018,1510': '',
  '0018,1511': '',
  '0018,5101': 'CS [AP]',
};
/** The frames of an enhanced image, each with one of these values in a functional group. */
const perFrame = (group: string, tag: string, ...values: string[]) => ({
  '5200,9230': sequence(...values.map((value) => ({ [group]: sequence({ [tag]: value }) }))),
});

/** A file that DCMTK writes. */
function xray(changes = {}, flags = ['+te']) {
  writeFileSync(scratch('dump.txt'), lines({ ...XA, ...changes }).join('\n'));
  execFileSync(dump2dcm!, [...flags, scratch('dump.txt'), scratch('x.dcm')]);
  return readFileSync(scratch('x.dcm'));
}

describe.skipIf(!dump2dcm)('a DICOM X-ray', () => {
  test.each(['+te', '+ti', '+tb', '+td', '+ti -F', '+te -F'])('gives its C-arm, written with %s', async (flags) => {
    const file = xray({}, flags.split(' '));
    expect(await geometryFormat(file)).toBe('dicom');
    expect(await readGeometry(file, { isocenter: [1, 2, 3] })).toEqual([cArm({ ...pose, isocenter: [1, 2, 3] })]);
  });

  test('is told from a CT slice', async () => {
    const as = (sopClass: string, modality: string) =>
      geometryFormat(
        xray({ '0008,0016': `UI [1.2.840.10008.5.1.4.1.1.${sopClass}]`, '0008,0060': `CS [${modality}]` }),
      );
    expect([await as('2', 'CT'), await as('13.1.1', 'XA'), await as('7', 'CT')]).toEqual(Array(3).fill(undefined));
    expect([await as('7', 'XA'), await as('1.1', 'DX')]).toEqual(['dicom', 'dicom']);
  });

  test.each(['L\\F', 'R\\F', 'L\\H', 'R\\H', 'F\\L', 'F\\R', 'H\\L', 'HP\\RP'])('is hung as %s', async (letters) => {
    const [view] = await fromDicomXray(xray({ '0020,0020': `CS [${letters}]` }));
    const { right, bottom } = edgeLetters(view);
    expect([right[0], bottom[0]]).toEqual(letters.split('\\').map((side) => side[0]));
    expect(view.source).toEqual(cArm(pose).source);
  });

  test('a rotational run has a view for each frame, by step or by offset', async () => {
    const run = { '0028,0008': 'IS [3]', '0018,1500': 'CS [DYNAMIC]', '0020,0020': 'CS [L\\F]' };
    const steps = { '0018,1520': 'DS [80]', '0018,1521': 'DS [0\\-1\\-5]' };
    expect(await fromDicomXray(xray({ ...run, ...steps }))).toEqual([
      cArm(pose),
      cArm({ ...arm, primary: 50, secondary: 24.5 }),
      cArm({ ...arm, primary: 130, secondary: 20.5 }),
    ]);
    expect(await fromDicomXray(xray({ '0028,0008': 'IS [3]' }))).toHaveLength(1);
  });

  test('an enhanced file keeps its tags in functional groups', async () => {
    const frame = (primary: number) => ({ '0018,9405': sequence({ '0018,1510': `DS [${primary}]` }) });
    const shared = { '0018,9476': sequence({ '0018,1110': 'DS [1200]', '0018,9402': 'FL 800' }) };
    const file = xray({ '5200,9229': sequence(shared), '5200,9230': sequence(frame(5), frame(10)) });
    const far = { ...pose, sourceToIsocenter: 800, sourceToDetector: 1200 };
    expect(await fromDicomXray(file)).toEqual([5, 10].map((primary) => cArm({ ...far, primary })));
  });

  test('a radiograph has a view position, and the caller gives what it lacks', async () => {
    const file = xray({ '0018,1510': '', '0018,1111': '', '0018,5101': 'CS [AP]' });
    await expect(fromDicomXray(file)).rejects.toThrow(refusal('(0018,1111) is missing: give sourceToIsocenter'));
    expect(await fromDicomXray(file, { sourceToIsocenter: 750, pixelSize: 9 })).toEqual([namedView('AP', arm)]);
    expect(await fromDicomXray(xray({ '0018,1111': '', '0018,1114': 'DS [2]' }))).toEqual([
      cArm({ ...pose, sourceToIsocenter: 550 }),
    ]);
  });

  test("a radiograph's angles count only if they are a C-arm's", async () => {
    const tags = { '0018,1510': 'DS [0]', '0018,1511': 'DS [0]', '0018,5101': 'CS [AP]', '0020,0020': 'CS [L\\F]' };
    for (const modality of ['DX', 'CR']) {
      expect(await fromDicomXray(xray({ ...tags, '0008,0060': `CS [${modality}]` }))).toEqual([namedView('AP', arm)]);
    }
    // An angiographer calls 0, 0 "AP", though the source is behind the patient.
    for (const more of [{}, { '0008,0060': 'CS [DX]', '0018,1508': 'CS [CARM]' }]) {
      expect(await fromDicomXray(xray({ ...tags, ...more }))).toEqual([namedView('PA', arm)]);
    }
  });

  test('a flipped or turned field of view is hung by the patient orientation, and refused without one', async () => {
    const mirrored = [cArm({ ...pose, mirror: true })];
    const flipped = { '0018,7032': 'DS [0]', '0018,7034': 'CS [YES]' };
    expect(await fromDicomXray(xray({ ...flipped, '0020,0020': 'CS [R\\F]' }))).toEqual(mirrored);
    expect(await fromDicomXray(xray({ ...flipped, '0020,0020': 'CS [L\\F]' }))).toEqual([cArm(pose)]);
    expect(await readGeometry(xray(flipped), { patientOrientation: ['R', 'F'] })).toEqual(mirrored);
    await expect(fromDicomXray(xray(flipped))).rejects.toThrow(refusal('Horizontal Flip (0018,7034)'));
    expect(await fromDicomXray(xray({ ...flipped, '0018,7034': 'CS [NO]' }))).toEqual([cArm(pose)]);
  });

  test("a column's beam leans toward the head, while its detector stays flat", async () => {
    expect(await fromDicomXray(xray({ ...column, '0018,1450': 'DS [0]' }))).toEqual([namedView('AP', arm)]);
    const [sin, cos] = [0.5, Math.sqrt(3) / 2];
    const flat = { u: [0.2, 0, 0], v: [0, 0, -0.3], width: 3, height: 2 };
    const leaning = { source: [0, -750 * cos, -750 * sin], center: [0, 350 * cos, 350 * sin], ...flat };
    for (const tilt of [
      { '0018,1450': 'DS [30]' },
      { '0018,1450': 'DS [30]', '0018,1508': '' },
      { '0018,1450': 'DS [-30]', '0018,5100': 'CS [FFS]' },
      { '5200,9229': sequence({ '0018,9405': sequence({ '0018,9447': 'FL 30' }) }), '0018,5100': 'CS [FFS]' },
    ]) {
      expectNear(await fromDicomXray(xray({ ...column, ...tilt })), [leaning]);
    }
  });

  test('a table that could move, but stays, is no obstacle', async () => {
    const still = { '0028,0008': 'IS [2]', '0018,1134': 'CS [DYNAMIC]', '0018,1136': 'DS [0\\0]' };
    expect(await fromDicomXray(xray(still))).toEqual([cArm(pose)]);
    expect(await fromDicomXray(xray(perFrame('0018,9406', '300a,012a', 'DS [80]', 'DS [80.1]')))).toEqual([cArm(pose)]);
  });

  test.each([
    [{ '5200,9229': sequence({ '0018,9432': sequence({ '0018,7032': 'DS [90]' }) }) }, 'Field of View Rotation'],
    [{ '0018,7034': 'CS [YES]', '0020,0020': 'CS [L]' }, 'give patientOrientation'],
    [perFrame('0018,9432', '0018,7030', 'DS [0\\0]', 'DS [0\\40]'), 'Field of View Origin'],
    [perFrame('0018,9406', '300a,012a', 'DS [0]', 'DS [40]'), 'Table Top Lateral Position'],
    [perFrame('0018,9462', '0018,9469', 'FL 0', 'FL 5'), 'Table Horizontal Rotation Angle'],
    [perFrame('0018,9462', '0018,9465', 'FL 20', 'FL 20'), 'only quarter turns'],
    [{ '0018,1134': 'CS [DYNAMIC]' }, 'Table Motion'],
    [{ '0028,0008': 'IS [2]', '0018,1137': 'DS [0\\30]' }, 'Table Longitudinal Increment'],
    [{ '0028,0008': 'IS [3]', '0018,1500': 'CS [DYNAMIC]', '0018,1520': 'DS []' }, 'Positioner Motion'],
    [{ ...column, '0018,5101': '', '0018,1510': 'DS [0]' }, 'which way the patient faces'],
    [{ ...column, '0018,1508': '', '0018,5101': 'CS [LLO]', '0018,1510': 'DS [0]' }, 'which way the patient faces'],
    [{ '0018,1450': 'DS [10]' }, 'both tilt'],
    [{ '0018,1510': 'DS []' }, '0018,1510'],
    [{ '0018,1511': 'DS [25,5]' }, '0018,1511'],
    [{ '0018,1164': '' }, '0018,1164'],
    [{ '0008,0060': 'CS [DX]', '0018,5101': 'CS [AP]' }, 'contradicts'],
    [{ '0018,1530': 'DS [10]' }, 'tilted'],
    [{ '0018,1508': 'CS [MAMMOGRAPHIC]' }, 'not a C-arm'],
    [{ '0028,0008': 'IS [3]', '0018,1520': 'DS [1\\2]' }, '2 values for 3 frames'],
    [{ '0028,0008': 'IS [2000000000]' }, 'Number of Frames'],
  ])('%o is refused', async (changes, mention) => {
    await expect(fromDicomXray(xray(changes))).rejects.toThrow(refusal(mention));
  });

  test('a file cut short is corrupt', async () => {
    const cut = xray().subarray(0, 170);
    await expect(readGeometry(cut, { name: 'x.dcm' })).rejects.toThrow(refusal('x.dcm', 'corrupt-file'));
  });
});
