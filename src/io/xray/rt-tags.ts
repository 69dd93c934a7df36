// The attributes of RT Images and RT Plans, by the names that the standard and our messages give them.
import type { DataSet } from 'dicom-parser';
import { SkiagramError } from '../../core/error.js';
import { isNumber } from '../../core/typed-numbers.js';
import { refuse } from '../../geometry/fields.js';
import { itemsOf } from '../dicom/items.js';

const TAGS = {
  'SOP Class UID': '0008,0016',
  Modality: '0008,0060',
  Manufacturer: '0008,0070',
  'Referenced SOP Instance UID': '0008,1155',
  'Patient Position': '0018,5100',
  'Patient Orientation': '0020,0020',
  'Number of Frames': '0028,0008',
  'RT Image Label': '3002,0002',
  'RT Image Plane': '3002,000C',
  'X-Ray Image Receptor Translation': '3002,000D',
  'X-Ray Image Receptor Angle': '3002,000E',
  'RT Image Orientation': '3002,0010',
  'Image Plane Pixel Spacing': '3002,0011',
  'RT Image Position': '3002,0012',
  'Radiation Machine SAD': '3002,0022',
  'RT Image SID': '3002,0026',
  'Exposure Sequence': '3002,0030',
  'Enhanced RT Beam Limiting Device Sequence': '3008,00A1',
  'RT Plan Label': '300A,0002',
  'RT Plan Name': '300A,0003',
  'RT Plan Geometry': '300A,000C',
  'Beam Sequence': '300A,00B0',
  'Treatment Machine Name': '300A,00B2',
  'Source-Axis Distance': '300A,00B4',
  'Beam Limiting Device Sequence': '300A,00B6',
  'RT Beam Limiting Device Type': '300A,00B8',
  'Number of Leaf/Jaw Pairs': '300A,00BC',
  'Leaf Position Boundaries': '300A,00BE',
  'Beam Number': '300A,00C0',
  'Beam Name': '300A,00C2',
  'Radiation Type': '300A,00C6',
  'Treatment Delivery Type': '300A,00CE',
  'Number of Wedges': '300A,00D0',
  'Number of Compensators': '300A,00E0',
  'Number of Boli': '300A,00ED',
  'Number of Blocks': '300A,00F0',
  'Block Sequence': '300A,00F4',
  'Block Type': '300A,00F8',
  'Block Data': '300A,0106',
  'Applicator Sequence': '300A,0107',
  'Applicator Type': '300A,0109',
  'Number of Control Points': '300A,0110',
  'Control Point Sequence': '300A,0111',
  'Beam Limiting Device Position Sequence': '300A,011A',
  'Leaf/Jaw Positions': '300A,011C',
  'Gantry Angle': '300A,011E',
  'Gantry Rotation Direction': '300A,011F',
  'Beam Limiting Device Angle': '300A,0120',
  'Beam Limiting Device Rotation Direction': '300A,0121',
  'Patient Support Angle': '300A,0122',
  'Patient Support Rotation Direction': '300A,0123',
  'Table Top Eccentric Angle': '300A,0125',
  'Table Top Vertical Position': '300A,0128',
  'Table Top Longitudinal Position': '300A,0129',
  'Table Top Lateral Position': '300A,012A',
  'Isocenter Position': '300A,012C',
  'Table Top Pitch Angle': '300A,0140',
  'Table Top Roll Angle': '300A,0144',
  'Gantry Pitch Angle': '300A,014A',
  'Patient Setup Sequence': '300A,0180',
  'Patient Setup Number': '300A,0182',
  'Application Setup Sequence': '300A,0230',
  'Ion Beam Sequence': '300A,03A2',
  'General Accessory Sequence': '300A,0420',
  'Applicator Geometry Sequence': '300A,0431',
  'Applicator Aperture Shape': '300A,0432',
  'Applicator Opening': '300A,0433',
  'Applicator Opening X': '300A,0434',
  'Applicator Opening Y': '300A,0435',
  'Referenced RT Plan Sequence': '300C,0002',
  'Referenced Beam Number': '300C,0006',
  'Referenced Structure Set Sequence': '300C,0060',
  'Referenced Patient Setup Number': '300C,006A',
};
export type RtTag = keyof typeof TAGS;

export const rtLabel = (name: RtTag): string => `${name} (${TAGS[name]})`;
export const rtKey = (name: RtTag): string => `x${TAGS[name].replace(',', '').toLowerCase()}`;

export const rtItems = (set: DataSet | undefined, name: RtTag): DataSet[] => itemsOf(set, rtKey(name));
export const rtString = (set: DataSet | undefined, name: RtTag): string => set?.string(rtKey(name))?.trim() ?? '';

/** A decimal string's numbers: none if it is absent or empty, and otherwise `count`, where that is given. */
export function rtNumbers(set: DataSet | undefined, name: RtTag, count?: number): number[] {
  const text = rtString(set, name);
  const words = /[^\\\s]/.test(text) ? text.split('\\') : [];
  if (count && words.length && words.length !== count) {
    refuse(`${rtLabel(name)} has ${words.length} values, not ${count}.`);
  }
  const isFinite = (word: string): boolean => isNumber(word.trim()) && Number.isFinite(Number(word));
  return words.map((word) => (isFinite(word) ? Number(word) : refuse(`${rtLabel(name)} is not a number.`)));
}

/** A binary float, or 0 if there is none. */
export const rtFloat = (set: DataSet | undefined, name: RtTag): number =>
  set && set.elements[rtKey(name)]?.length >= 4 ? set.float(rtKey(name))! : 0;

export function refuseUnmodelled(what: string): never {
  throw new SkiagramError('unsupported-format', `${what}, which Skiagram does not model.`);
}

/** A smaller angle moves a point 500 mm from the isocentre by under 0.1 mm. */
const NEGLIGIBLE_DEGREES = 0.01;

export function refuseTilts(set: DataSet | undefined): void {
  for (const name of ['Table Top Pitch Angle', 'Table Top Roll Angle', 'Gantry Pitch Angle'] as const) {
    const degrees = rtFloat(set, name);
    const size = Math.abs(degrees % 360);
    if (!(Math.min(size, 360 - size) < NEGLIGIBLE_DEGREES)) {
      refuseUnmodelled(`${rtLabel(name)} is ${Number(degrees.toFixed(2))}°`);
    }
  }
}
