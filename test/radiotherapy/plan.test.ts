import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { bytesSource } from '../../src/io/bytes/source.js';
import { ASSETS } from '../../src/io/loader/assets.js';
import { beamView, fieldOutline, type Plan } from '../../src/radiotherapy.js';
import { describeControlPoint, describeMotion } from '../../src/radiotherapy/caption.js';
import { controlPointAt } from '../../src/radiotherapy/control-point.js';
import { fieldLoops, fieldSize } from '../../src/radiotherapy/field.js';
import { readPlan } from '../../src/radiotherapy/load/read-plan.js';
import { scanWarnings } from '../../src/radiotherapy/scan-warnings.js';
import { ctSeries, type Attributes } from '../io/support/dicom.js';
import { read } from '../io/support/read.js';
import {
  beamItem,
  block,
  float,
  imageFile,
  ISOCENTER,
  openPlan,
  planFile,
  positions,
  reference,
  setups,
  structureFile,
} from './support.js';

/** Without a worker. */
const parse = (...files: Uint8Array[]) =>
  readPlan(
    files.map((bytes, i) => bytesSource(`${i}.dcm`, bytes)),
    { assets: ASSETS, progress() {} },
  ) as unknown as Promise<Plan>;
const beamOf = async (options: Parameters<typeof beamItem>[1], changes?: Attributes) =>
  (await parse(planFile([beamItem(1, options)], changes))).beams[0];
const fromIsocenter = (point: number[]) => point.map((mm, axis) => Math.round(1e6 * (mm - ISOCENTER[axis])) / 1e6 + 0);
const codes = ({ warnings }: Plan) => warnings.map(({ code }) => code);
const area = (loops: number[][][]) =>
  Math.abs(
    loops
      .flatMap((loop) => loop.map(([x, y], i) => loop.at(i - 1)![0] * y - x * loop.at(i - 1)![1]))
      .reduce((a, b) => a + b, 0),
  ) / 2;

test("an export's files find each other in a zip, among others", async () => {
  const zip = zipSync({
    ...ctSeries(() => ({ '0020000e': ['UI', '1.2.4'] }), { folder: 'other/' }),
    ...ctSeries((k) => ({ '00080018': ['UI', `1.9.${k}`] })),
    plan: planFile(
      [beamItem(7), beamItem(1, { changes: { '300a00ce': ['CS', 'SETUP'], '300c006a': ['IS', 2] } })],
      setups('HFS', 'FFS'),
    ),
    older: structureFile({ '00080018': ['UI', '1.33'], '30060020': ['SQ', []] }),
    structures: structureFile(),
    image: imageFile(),
  });
  const plan = await openPlan({ 'export.zip': zip });
  expect(plan).toMatchObject({
    uid: '1.5',
    label: 'Test',
    series: '1.2.3',
    warnings: [],
    beams: [
      { number: 7, name: 'Field 7', isSetup: false, patientPosition: 'HFS' },
      { number: 1, isSetup: true, patientPosition: 'FFS' },
    ],
    structures: [{ name: 'PTV' }],
    // The image has neither an isocentre nor a position of its own.
    images: [{ beamNumber: 1, views: [{ center: [13, 523, 38], u: [-2, 0, 0] }] }],
  });
  expect(new Uint8Array(await plan.images[0].file.arrayBuffer())).toEqual(imageFile());
});

test('several plans are a choice, and two copies of one are not', async () => {
  const files = {
    a: planFile(),
    copy: planFile(),
    b: planFile([beamItem(2), beamItem(3)], { '00080018': ['UI', '1.6'] }),
  };
  await expect(openPlan(files)).rejects.toMatchObject({
    code: 'ambiguous-plan',
    plans: [
      { uid: '1.5', beams: 1 },
      { uid: '1.6', file: 'b', beams: 2 },
    ],
  });
  expect((await openPlan(files, { plan: '1.6' })).beams).toHaveLength(2);
});

test('broken references are warned of', async () => {
  const renamed = { '00080018': ['UI', '1.33'], '00200052': ['UI', '1.99'] } as Attributes;
  expect(codes(await parse(planFile(), structureFile(renamed)))).toEqual([
    'other-structure-set',
    'other-frame-of-reference',
  ]);
  const stranger = await parse(planFile(), structureFile({ ...renamed, '00100020': ['LO', 'P2'] }));
  expect([stranger.structures, codes(stranger)]).toEqual([[], ['other-structure-set']]);
  const ofOtherPlan = (gantry: number) => imageFile({ '300c0002': reference('1.6'), '300a011e': ['DS', gantry] });
  expect(codes(await parse(planFile(), ofOtherPlan(0)))).toEqual(['other-plan']);
  expect(codes(await parse(planFile(), ofOtherPlan(90)))).toEqual(['skipped-files']);
  const plan = await parse(
    planFile([beamItem(1, { first: { '300a012c': ['DS', [0, 0, 0]] } })], {
      ...setups('HFP'),
      '00200052': ['UI', '1.99'],
    }),
  );
  expect(scanWarnings(plan, await read(ctSeries())).map(({ code }) => code)).toEqual([
    'other-frame-of-reference',
    'isocenter-outside',
    'other-patient-position',
  ]);
});

test('loadVolume says that it leaves a plan unopened', async () => {
  expect((await read({ ...ctSeries(), plan: planFile() })).warnings).toMatchObject([{ code: 'unopened-plan' }]);
  await expect(read({ image: imageFile(), plan: planFile() })).rejects.toThrow(/plan is a radiotherapy plan/);
});

// At gantry 90 the source is on the right of someone who faces the gantry, and the image's top is toward the gantry.
test.each([
  ['HFS', [1000, 0, 0], 1],
  ['HFP', [-1000, 0, 0], 1],
  ['FFS', [-1000, 0, 0], -1],
  ['FFP', [1000, 0, 0], -1],
  ['HFDL', [0, -1000, 0], 1],
  ['HFDR', [0, 1000, 0], 1],
  ['FFDL', [0, 1000, 0], -1],
  ['FFDR', [0, -1000, 0], -1],
])('the view of a patient who lies %s', async (position, source, up) => {
  const beam = await beamOf({ first: { '300a011e': ['DS', 90], '300a0120': ['DS', 30] } }, setups(position));
  const view = beamView(beam, { pixelSize: 1 });
  expect([fromIsocenter(view.source!), view.v]).toEqual([source, [0, 0, -up]]);
});

test('the collimator turns the field anticlockwise, and the couch the patient', async () => {
  const corners = async (first: Attributes) => fieldOutline(await beamOf({ first }))[0].map(fromIsocenter);
  expect(await corners({})).toContainEqual([30, 0, 40]);
  expect(await corners({ '300a0120': ['DS', 90] })).toContainEqual([-40, 0, 30]);
  expect(await corners({ '300a0122': ['DS', 60], '300a0125': ['DS', 30] })).toContainEqual([40, 0, -30]);
});

test.each([
  ['leaves within jaws', { devices: { X: [-5, 50], MLCX: [-10, 0, 10, 30] } }, 150 + 300, [35, 20]],
  ['leaves along Y', { devices: { MLCY: [-10, 0, 10, 30] } }, 200 + 300, [20, 40]],
  ['two islands', { devices: { MLCX: [0, 5, 0, 10, 5, 10] } }, 200, [10, 30]],
  ['two layers', { devices: { MLCX1: [0, 0, 10, 20], MLCX2: [0, 0, 0, 5, 30, 5] } }, 25 + 50 + 100 + 25, [20, 20]],
  ['a shield', { changes: { '300a00f4': ['SQ', [block('SHIELDING', [0, 0, 0, 10, 10, 0])]] } }, 2400 - 50, [40, 60]],
  ['an aperture', { changes: { '300a00f4': ['SQ', [block('APERTURE', [0, 0, 0, 10, 60, 0])]] } }, 225, [30, 10]],
  [
    'an applicator',
    {
      changes: {
        '300a0107': ['SQ', [{ '300a0431': ['SQ', [{ '300a0432': ['CS', 'SYM_SQUARE'], '300a0433': float(30) }]] }]],
      },
    },
    750,
    [25, 30],
  ],
  ['shut leaves', { devices: { MLCX: [1, 1, 1, 1] } }, 0, undefined],
])('the field of %s', async (_, options, squareMm, size) => {
  const beam = await beamOf(options as never);
  expect([area(fieldLoops(beam)), fieldSize(beam)]).toEqual([squareMm, size]);
});

test('values carry over, each device by itself, and an arc turns the way that it says', async () => {
  const beam = await beamOf({
    first: { '300a011e': ['DS', 350], '300a011f': ['CS', 'CW'] },
    later: [
      { '300a011e': ['DS', 10], ...positions({ Y: [0, 10] }) },
      { '300a011e': ['DS', 210], ...positions({ X: [0, 20] }) },
      {},
    ],
  });
  expect(beam.controlPoints[3]).toMatchObject({
    gantry: 210,
    isocenter: ISOCENTER,
    positions: [
      [0, 20],
      [0, 10],
    ],
  });
  expect([0.25, 0.75, 1.5, 2.5].map((at) => controlPointAt(beam, at).gantry)).toEqual([355, 5, 110, 210]);
  expect(describeControlPoint(beam, 0.5)).toBe('Gantry 0°, collimator 0°, couch 0°, field 4.0 × 3.5 cm');
  expect(describeMotion(beam)).toBe('Arc of 220° to 210°, 4 control points');
  expect(() => beamView(beam, { controlPoint: 4 })).toThrow(/from 0 to 3/);
  expect(controlPointAt(await beamOf({ first: { '300a011f': ['CS', 'CC'] } }), 0.25).gantry).toBe(270);
});

test.each([
  [{ first: { '300a0140': float(2) } }, {}, /0.dcm: Beam 1: Table Top Pitch Angle \(300A,0140\) is 2°/],
  [{ later: [{ '300a0144': float(-1) }] }, {}, /Table Top Roll Angle/],
  [{ first: { '300a014a': float(30) } }, {}, /Gantry Pitch Angle/],
  [{ first: { '300a0129': ['DS', 0] }, later: [{ '300a0129': ['DS', 50] }] }, {}, /Table Top Longitudinal Position/],
  [{ first: { '300a012c': undefined } }, {}, /Isocenter Position/],
  [{ first: { '300a011e': ['DS', 'x'] } }, {}, /Gantry Angle .* not a number/],
  [{ later: [positions({ Y: [1, 2, 3] })] }, {}, /3 values, not 2/],
  [{ later: [positions({ MLCX: [1, 2] })] }, {}, /"MLCX" has positions/],
  [{ devices: { IRIS: [0, 1] } }, {}, /"IRIS"/],
  [{ changes: { '300800a1': ['SQ', [{}]] } }, {}, /Enhanced RT Beam Limiting Device/],
  [{ changes: { '300a00f0': ['IS', 1] } }, {}, /0 of its 1 blocks/],
  [{ changes: { '300a0107': ['SQ', [{ '300a0109': ['CS', 'STEREOTACTIC'] }]] } }, {}, /"STEREOTACTIC"/],
  [{ changes: { '300a00c6': ['CS', 'PROTON'] } }, {}, /"PROTON"/],
  [{ changes: { '300c006a': ['IS', 5] } }, {}, /Patient Position/],
  [{}, setups('SITTING'), /"SITTING"/],
  [{}, { '300a03a2': ['SQ', [{}]] }, /ion plan/],
  [{}, { '300a0230': ['SQ', [{}]] }, /brachytherapy/],
])('a refusal names its cause: %#', async (options, changes, message) => {
  await expect(beamOf(options as never, changes as never)).rejects.toThrow(message);
});

test('a plan that is cut short is refused, and a wedge is named', async () => {
  await expect(parse(planFile().slice(0, -150))).rejects.toMatchObject({ code: 'corrupt-file' });
  const { warnings } = await parse(planFile([beamItem(4, { changes: { '300a00d0': ['IS', 1] } })]));
  expect(warnings).toEqual([{ code: 'not-drawn', message: expect.stringMatching(/^Beam 4 has a wedge/) }]);
});
