// The attributes that place an X-ray, by the names that the standard and our messages give them.
import type { DataSet } from 'dicom-parser';
import { isNumber } from '../../core/typed-numbers.js';
import { refuse } from '../../geometry/fields.js';
import { itemsOf } from '../dicom/items.js';

const TAGS = {
  Modality: '0008,0060',
  'Distance Source to Detector': '0018,1110',
  'Distance Source to Patient': '0018,1111',
  'Estimated Radiographic Magnification Factor': '0018,1114',
  'Table Motion': '0018,1134',
  'Table Vertical Increment': '0018,1135',
  'Table Lateral Increment': '0018,1136',
  'Table Longitudinal Increment': '0018,1137',
  'Imager Pixel Spacing': '0018,1164',
  'Column Angulation': '0018,1450',
  'Positioner Motion': '0018,1500',
  'Positioner Type': '0018,1508',
  'Positioner Primary Angle': '0018,1510',
  'Positioner Secondary Angle': '0018,1511',
  'Positioner Primary Angle Increment': '0018,1520',
  'Positioner Secondary Angle Increment': '0018,1521',
  'Detector Primary Angle': '0018,1530',
  'Detector Secondary Angle': '0018,1531',
  'Patient Position': '0018,5100',
  'View Position': '0018,5101',
  'Field of View Origin': '0018,7030',
  'Field of View Rotation': '0018,7032',
  'Field of View Horizontal Flip': '0018,7034',
  'Distance Source to Isocenter': '0018,9402',
  'Column Angulation (Patient)': '0018,9447',
  'Positioner Isocenter Detector Rotation Angle': '0018,9465',
  'Table X Position to Isocenter': '0018,9466',
  'Table Y Position to Isocenter': '0018,9467',
  'Table Z Position to Isocenter': '0018,9468',
  'Table Horizontal Rotation Angle': '0018,9469',
  'Table Head Tilt Angle': '0018,9470',
  'Table Cradle Tilt Angle': '0018,9471',
  'Patient Orientation': '0020,0020',
  'Number of Frames': '0028,0008',
  'Table Top Vertical Position': '300A,0128',
  'Table Top Longitudinal Position': '300A,0129',
  'Table Top Lateral Position': '300A,012A',
};
export type TagName = keyof typeof TAGS;

/** These are binary floats; all other numbers are decimal strings. */
const FLOAT_TAGS = /^0018,94/;

/** The data sets that describe one frame, the most specific first. */
export type FrameTags = DataSet[];

export const tagLabel = (name: TagName): string => `${name} (${TAGS[name]})`;
const keyOf = (name: TagName): string => `x${TAGS[name].replace(',', '').toLowerCase()}`;

/** An enhanced image keeps a frame's tags in its own functional groups, `frame`, or in the shared ones. */
export function frameTags(file: DataSet, frame?: DataSet): FrameTags {
  const groups = [frame, itemsOf(file, 'x52009229')[0]];
  const macros = groups.flatMap((group) => Object.keys(group?.elements ?? {}).flatMap((key) => itemsOf(group, key)));
  return [...macros, file];
}

export const tagText = (tags: FrameTags, name: TagName): string | undefined =>
  tags.map((set) => set.string(keyOf(name))).find(Boolean);

export function tagNumbers(tags: FrameTags, name: TagName): number[] {
  const key = keyOf(name);
  if (FLOAT_TAGS.test(TAGS[name]))
    return tags.flatMap((set) => (set.elements[key]?.length >= 4 ? set.float(key)! : [])).slice(0, 1);
  const words = tagText(tags, name)?.split('\\') ?? [];
  return words.map((word) => (isNumber(word.trim()) ? Number(word) : refuse(`${tagLabel(name)} is not a number.`)));
}
