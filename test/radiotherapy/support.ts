// Plans, structure sets and RT Images for the CT of ../io/support/dicom.ts.
import { loadPlan, type PlanOptions } from '../../src/radiotherapy.js';
import { dicom, IMPLICIT, type Attributes } from '../io/support/dicom.js';

export const ISOCENTER = [13, 23, 38];
const ofClass = (number: number, modality: string, uid: string): Attributes => ({
  '00080016': ['UI', `1.2.840.10008.5.1.4.1.1.481.${number}`],
  '00080018': ['UI', uid],
  '00080060': ['CS', modality],
  '00100020': ['LO', 'P1'],
  '0020000d': ['UI', '1.2.1'],
  '0020000e': ['UI', `${uid}.1`],
  '00200052': ['UI', '1.2.2'],
});
export const reference = (uid: string): [string, any] => ['SQ', [{ '00081155': ['UI', uid] }]];
export const float = (value: number): [string, any] => ['FL', Float32Array.of(value)];

/** Positions by the device's type. */
export const positions = (devices: Record<string, number[]>): Attributes => ({
  '300a011a': [
    'SQ',
    Object.entries(devices).map(([type, mm]) => ({ '300a00b8': ['CS', type], '300a011c': ['DS', mm] })),
  ],
});

export const block = (type: string, outline: number[]) => ({ '300a00f8': ['CS', type], '300a0106': ['DS', outline] });

interface BeamOptions {
  /** Leaves are 10 mm wide, and centred. */
  devices?: Record<string, number[]>;
  first?: Attributes;
  later?: Attributes[];
  changes?: Attributes;
}

export function beamItem(number: number, options: BeamOptions = {}): Attributes {
  const { devices = { ASYMX: [-10, 30], Y: [-20, 40] }, first, later = [{}], changes } = options;
  const declared = Object.entries(devices).map(([type, { length }]) => ({
    '300a00b8': ['CS', type],
    '300a00bc': ['IS', length / 2],
    '300a00be': type.startsWith('MLC')
      ? ['DS', Array.from({ length: length / 2 + 1 }, (_, i) => 10 * i - 2.5 * length)]
      : undefined,
  }));
  const start = {
    ...positions(devices),
    '300a011e': ['DS', 0],
    '300a0120': ['DS', 0],
    '300a0122': ['DS', 0],
    '300a012c': ['DS', ISOCENTER],
    ...first,
  };
  return {
    '300a00b4': ['DS', 1000],
    '300a00b6': ['SQ', declared],
    '300a00c0': ['IS', number],
    '300a00c2': ['LO', `Field ${number}`],
    '300a00c6': ['CS', 'PHOTON'],
    '300a0110': ['IS', 1 + later.length],
    '300a0111': ['SQ', [start, ...later]],
    '300c006a': ['IS', 1],
    ...changes,
  };
}

export const setups = (...codes: string[]): Attributes => ({
  '300a0180': ['SQ', codes.map((code, i) => ({ '00185100': ['CS', code], '300a0182': ['IS', i + 1] }))],
});

export const planFile = (beams = [beamItem(1)], changes: Attributes = {}) =>
  dicom(
    {
      ...ofClass(5, 'RTPLAN', '1.5'),
      '300a0002': ['SH', 'Test'],
      '300a00b0': ['SQ', beams],
      ...setups('HFS'),
      '300c0060': reference('1.3'),
      ...changes,
    },
    IMPLICIT,
  );

/** A square contour about the isocentre's x and y. */
export const square = (half: number, z: number) =>
  [
    [-1, -1],
    [1, -1],
    [1, 1],
    [-1, 1],
  ].flatMap(([x, y]) => [ISOCENTER[0] + half * x, ISOCENTER[1] + half * y, z]);

export const structureFile = (changes: Attributes = {}) =>
  dicom({
    ...ofClass(3, 'RTSTRUCT', '1.3'),
    '30060010': ['SQ', [{ '30060012': ['SQ', [{ '30060014': ['SQ', [{ '0020000e': ['UI', '1.2.3'] }]] }]] }]],
    '30060020': ['SQ', [{ '30060022': ['IS', 1], '30060026': ['LO', 'PTV'] }]],
    '30060039': [
      'SQ',
      [
        {
          '3006002a': ['IS', [255, 0, 0]],
          '30060040': [
            'SQ',
            [34, 38, 42].map((z) => ({ '30060042': ['CS', 'CLOSED_PLANAR'], '30060050': ['DS', square(5, z)] })),
          ],
          '30060084': ['IS', 1],
        },
      ],
    ],
    ...changes,
  });

/** 5 × 3 pixels, each 2 mm wide and 4 mm high, 1500 mm from the source. */
export const imageFile = (changes: Attributes = {}) =>
  dicom({
    ...ofClass(1, 'RTIMAGE', '1.1'),
    '00280010': ['US', 3],
    '00280011': ['US', 5],
    '00280100': ['US', 16],
    '30020011': ['DS', [4, 2]],
    '30020022': ['DS', 1000],
    '30020026': ['DS', 1500],
    '300a011e': ['DS', 0],
    '300c0002': reference('1.5'),
    '300c0006': ['IS', 1],
    '7fe00010': ['OW', new Uint16Array(15)],
    ...changes,
  });

export const openPlan = (files: Record<string, Uint8Array>, options?: PlanOptions) =>
  loadPlan(
    Object.entries(files).map(([name, bytes]) => new File([bytes as BlobPart], name)),
    options,
  );
