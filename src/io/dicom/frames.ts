// Where each frame of a DICOM image lies, and how its numbers are scaled: PS3.3, sections C.7.6.2 and C.7.6.16.
import type { DataSet } from 'dicom-parser';
import { addScaled, cross, dot, isVec3, length, normalize, type Vec3 } from '../../core/vec.js';
import { numberOf } from '../raster/text-header.js';
import { bytesOf, stringOf } from './data-set.js';
import { itemOf } from './items.js';

export interface DicomFrame {
  /** The centre of the first pixel. Undefined if the file does not say. */
  position?: Vec3;
  /** Unit vectors along a row, and down a column. */
  orientation?: [Vec3, Vec3];
  /** Millimetres along a row, and down a column: the reverse of Pixel Spacing's order. */
  spacing?: [number, number];
  /** For frames without a position: what the file says lies between slices. */
  step?: number;
  thickness?: number;
  acquisition?: number;
  slope: number;
  intercept: number;
  rescaleType: string;
  isLocalizer: boolean;
  /** What may tell apart frames at one position, in the order of `PHASE_NAMES`. */
  phase: string[];
}

// What may tell passes apart: its name, the attribute, and the functional group that holds it in an enhanced image.
const PHASES: [name: string, tag: string, group?: string][] = [
  ['time point', 'x00209128', 'x00209111'],
  ['time point', 'x00200100'],
  ['cardiac phase', 'x00209241', 'x00189118'],
  ['breathing phase', 'x00209245', 'x00209253'],
  ['trigger time', 'x00181060'],
  ['echo', 'x00180086'],
  ['stack', 'x00209056', 'x00209111'],
  ['kernel', 'x00181210', 'x00189314'],
  ['kV', 'x00180060', 'x00189325'],
  ['keV', 'x0018937c', 'x00189364'],
  ['type', 'x00080008'],
  ['type', 'x00089007', 'x00189329'],
  ['thickness', 'x00180050', 'x00289110'],
  ['contrast', 'x00180010'],
  ['description', 'x0008103e'],
  ['comment', 'x00204000'],
];
export const PHASE_NAMES = /* @__PURE__ */ PHASES.map(([name]) => name);

/** A decimal string's numbers. */
export function numbersOf(set: DataSet | undefined, tag: string): number[] {
  const text = stringOf(set, tag);
  return text ? text.split('\\').map(numberOf) : [];
}

function phaseValue(set: DataSet | undefined, tag: string): string {
  const isBinary = bytesOf(set, tag)?.length === 4;
  if (tag === 'x00209128') return isBinary ? String(set!.uint32(tag)) : '';
  if (tag === 'x00209241' || tag === 'x00209245') return isBinary ? `${Math.round(set!.float(tag)!)}%` : '';
  if (tag === 'x0018937c') return bytesOf(set, tag)?.length === 8 ? String(set!.double(tag)) : '';
  return stringOf(set, tag);
}

function orientationOf(cosines: number[]): [Vec3, Vec3] | undefined {
  const [row, column] = [cosines.slice(0, 3), cosines.slice(3)];
  if (!isVec3(row) || !isVec3(column)) return undefined;
  const isUnit = [row, column].every((vector) => Math.abs(length(vector) - 1) < 0.1);
  return isUnit && Math.abs(dot(row, column)) < 0.9 ? [normalize(row), normalize(column)] : undefined;
}

const isLength = (value: number): boolean => value > 1e-9 && value < 1e6;

export function frameOf(set: DataSet, index: number): DicomFrame {
  const own = itemOf(set, 'x52009230', index);
  const shared = itemOf(set, 'x52009229');
  /** The frame's own functional group, else the shared one, else the image itself. */
  const holder = (tag: string, group = ''): DataSet =>
    [itemOf(own, group), itemOf(shared, group)].find((item) => bytesOf(item, tag)) ?? set;
  const numbers = (tag: string, group?: string): number[] => numbersOf(holder(tag, group), tag);
  const string = (tag: string, group?: string): string => stringOf(holder(tag, group), tag);

  const orientation = orientationOf(numbers('x00200037', 'x00209116'));
  const [down, along = down] = numbers('x00280030', 'x00289110');
  const [between] = numbers('x00180088', 'x00289110');
  const thickness = numbers('x00180050', 'x00289110').find(isLength);
  const step = isLength(Math.abs(between)) ? Math.abs(between) : thickness;
  const inFrame = itemOf(own, 'x00209111');
  const acquisition = bytesOf(inFrame, 'x00209156')?.length === 2 ? inFrame!.uint16('x00209156') : undefined;
  const stated = numbers('x00200032', 'x00209113');
  let position = isVec3(stated) && length(stated) < 1e9 ? stated : undefined;
  if (position && index > 0 && !itemOf(own, 'x00209113')) {
    // An older multi-frame image gives the first frame's position only.
    const offsets = numbers('x3004000c');
    const offset = offsets[index] - offsets[0];
    position =
      orientation && isLength(Math.abs(offset)) ? addScaled(position, cross(...orientation), offset) : undefined;
  }

  const [[slope = 1], [intercept = 0]] = ['x00281053', 'x00281052'].map((tag) => numbers(tag, 'x00289145'));
  return {
    position,
    orientation,
    spacing: isLength(down) && isLength(along) ? [along, down] : undefined,
    step,
    thickness,
    acquisition: acquisition ?? numbers('x00200012').find(Number.isFinite),
    slope: slope === 0 ? 1 : slope,
    intercept,
    rescaleType: string('x00281054', 'x00289145'),
    isLocalizer: /LOCALIZER|SCOUT|TOPOGRAM/i.test(string('x00089007', 'x00189329') || string('x00080008')),
    phase: PHASES.map(([, tag, group]) => phaseValue(holder(tag, group), tag)),
  };
}
