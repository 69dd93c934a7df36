import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { fromDicomXray, readGeometry } from '../../src/conventions.js';
import { cArm } from '../../src/geometry/c-arm.js';
import { edgeLetters } from '../../src/geometry/edge-letters.js';
import { namedView } from '../../src/geometry/views.js';
import { geometryFormat } from '../../src/io/geometry/geometry-format.js';
import { tool } from '../support/outside.js';
import { refusal } from './random-views.js';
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

  test.each([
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
