// From the tags of a DICOM X-ray to its views: PS3.3, C.8.7.5 (XA), C.8.11.5 (DX) and C.8.19.6 (enhanced XA).
import type { DataSet } from 'dicom-parser';
import { dot, type Vec3 } from '../../core/vec.js';
import { cArm, cArmAxes, type CArmAngles, type CArmOptions } from '../../geometry/c-arm.js';
import { isNumber } from '../../core/typed-numbers.js';
import { AXIS_LETTERS } from '../../geometry/edge-letters.js';
import { eachView, refuse } from '../../geometry/fields.js';
import type { Geometry } from '../../geometry/geometry.js';
import { VIEWS } from '../../geometry/views.js';

/** DICOM gives no isocentre. The distances and the pixel size are used where the file has none. */
export type XrayOptions = Partial<
  Pick<CArmOptions, 'isocenter' | 'sourceToIsocenter' | 'sourceToDetector' | 'pixelSize'>
>;

const TAGS = {
  Modality: '0008,0060',
  'Distance Source to Detector': '0018,1110',
  'Distance Source to Patient': '0018,1111',
  'Estimated Radiographic Magnification Factor': '0018,1114',
  'Table Motion': '0018,1134',
  'Imager Pixel Spacing': '0018,1164',
  'Positioner Motion': '0018,1500',
  'Positioner Type': '0018,1508',
  'Positioner Primary Angle': '0018,1510',
  'Positioner Secondary Angle': '0018,1511',
  'Positioner Primary Angle Increment': '0018,1520',
  'Positioner Secondary Angle Increment': '0018,1521',
  'Detector Primary Angle': '0018,1530',
  'Detector Secondary Angle': '0018,1531',
  'View Position': '0018,5101',
  'Distance Source to Isocenter': '0018,9402',
  'Patient Orientation': '0020,0020',
  'Number of Frames': '0028,0008',
};
type Name = keyof typeof TAGS;

const VIEW_POSITIONS = new Map<string | undefined, CArmAngles>([
  ['PA', VIEWS.PA],
  ['AP', VIEWS.AP],
  ['LL', VIEWS['left-lateral']],
  ['RL', VIEWS['right-lateral']],
]);
const MAX_FRAMES = 100_000;

const label = (name: Name): string => `${name} (${TAGS[name]})`;
const keyOf = (name: Name): string => `x${TAGS[name].replace(',', '')}`;
const missing = (name: Name, option: string): never => refuse(`${label(name)} is missing: give ${option}.`);
const itemsOf = (set: DataSet | undefined, key: string): DataSet[] =>
  set?.elements[key]?.items?.flatMap(({ dataSet }) => dataSet ?? []) ?? [];

/** The data sets that describe one frame, the most specific first. */
type Scope = DataSet[];

function scopeOf(file: DataSet, frame?: DataSet): Scope {
  const groups = [frame, itemsOf(file, 'x52009229')[0]];
  return [...groups.flatMap((group) => Object.keys(group?.elements ?? {}).flatMap((key) => itemsOf(group, key))), file];
}

const text = (scope: Scope, name: Name): string | undefined =>
  scope.map((set) => set.string(keyOf(name))).find(Boolean);

function numbers(scope: Scope, name: Name): number[] {
  const words = text(scope, name)?.split('\\') ?? [];
  return words.map((word) => (isNumber(word.trim()) ? Number(word) : refuse(`${label(name)} is not a number.`)));
}

/** An increment is one step for every frame, or each frame's offset from the first angle. */
function increment(scope: Scope, name: Name, frame: number, frames: number): number {
  const values = numbers(scope, name);
  if (values.length <= 1) return frame * (values[0] ?? 0);
  if (values.length !== frames) refuse(`${label(name)} has ${values.length} values for ${frames} frames.`);
  return values[frame];
}

function anglesOf(scope: Scope, frame: number, frames: number): CArmAngles {
  const [primary] = numbers(scope, 'Positioner Primary Angle');
  const [secondary = 0] = numbers(scope, 'Positioner Secondary Angle');
  const named = VIEW_POSITIONS.get(text(scope, 'View Position'));
  // Angles of 0 on a radiographic stand say that its tube is not tilted, and nothing of which way the patient faces.
  const isStand = /^(DX|CR)$/.test(text(scope, 'Modality') ?? '') && text(scope, 'Positioner Type') !== 'CARM';
  if (named && isStand) {
    if (!primary && !secondary) return named;
    if (dot(cArmAxes(named).beam, cArmAxes({ primary, secondary }).beam) <= 0) {
      refuse(`${label('View Position')} contradicts ${label('Positioner Primary Angle')}.`);
    }
  }
  if (primary === undefined) {
    return (
      named ??
      refuse(`${label('Positioner Primary Angle')} is missing, and ${label('View Position')} is not PA, AP, LL or RL.`)
    );
  }
  return {
    primary: primary + increment(scope, 'Positioner Primary Angle Increment', frame, frames),
    secondary: secondary + increment(scope, 'Positioner Secondary Angle Increment', frame, frames),
  };
}

/** A direction from its letters, of which the first is the strongest. */
function directionOf(letters = ''): Vec3 {
  return AXIS_LETTERS.map(([low, high]) => {
    const weight = (letter: string): number => (letters.includes(letter) ? 2 ** -letters.indexOf(letter) : 0);
    return weight(high) - weight(low);
  }) as Vec3;
}

/** Of the eight ways to hang the image, the one nearest to Patient Orientation. The usual one wins a tie. */
function hanging(angles: CArmAngles, orientation = ''): Pick<CArmAngles, 'roll' | 'mirror'> {
  const [right, down] = [0, 1].map((index) => directionOf(orientation.split('\\')[index]));
  const usual = angles.mirror ?? false;
  const ways = [0, 180, 90, -90].flatMap((roll) => [usual, !usual].map((mirror) => ({ roll, mirror })));
  const fits = ways.map((way) => cArmAxes({ ...angles, ...way })).map((a) => dot(a.right, right) + dot(a.down, down));
  return ways[fits.findIndex((fit) => fit > Math.max(...fits) - 1e-6)];
}

function distancesOf(scope: Scope, options: XrayOptions): { sourceToIsocenter: number; sourceToDetector: number } {
  // Some machines write 0 for a distance that they do not know.
  const sourceToDetector =
    numbers(scope, 'Distance Source to Detector')[0] ||
    options.sourceToDetector ||
    missing('Distance Source to Detector', 'sourceToDetector');
  const sourceToIsocenter =
    scope.map((set) => set.float(keyOf('Distance Source to Isocenter'))).find(Boolean) ||
    numbers(scope, 'Distance Source to Patient')[0] ||
    sourceToDetector / (numbers(scope, 'Estimated Radiographic Magnification Factor')[0] || NaN) ||
    options.sourceToIsocenter ||
    missing('Distance Source to Patient', 'sourceToIsocenter');
  return { sourceToIsocenter, sourceToDetector };
}

/** Tags that, if ignored, would give a wrong view that looks right. */
function refuseUnread(file: Scope): void {
  const type = text(file, 'Positioner Type');
  if (type === 'MAMMOGRAPHIC' || type === 'COLUMN') refuse(`${label('Positioner Type')} is ${type}, not a C-arm.`);
  if (text(file, 'Table Motion') === 'DYNAMIC') refuse(`${label('Table Motion')} is DYNAMIC: the table must be still.`);
  for (const name of ['Detector Primary Angle', 'Detector Secondary Angle'] as const) {
    if (numbers(file, name)[0]) refuse(`${label(name)} is not 0: a tilted detector is not read.`);
  }
}

/** One view, or one for each frame where the C-arm moves. */
export function positionerViews(file: DataSet, options: XrayOptions): Geometry[] {
  refuseUnread([file]);
  const [height, width] = [file.uint16('x00280010'), file.uint16('x00280011')];
  if (!width || !height) refuse('Rows (0028,0010) or Columns (0028,0011) is missing.');
  const perFrame = itemsOf(file, 'x52009230');
  const frames = perFrame.length || numbers([file], 'Number of Frames')[0] || 1;
  if (!(frames >= 1 && frames <= MAX_FRAMES)) refuse(`${label('Number of Frames')} must be from 1 to ${MAX_FRAMES}.`);
  const count = perFrame.length || text([file], 'Positioner Motion') !== 'STATIC' ? frames : 1;

  const scopes = Array.from({ length: count }, (_, frame) => scopeOf(file, perFrame[frame]));
  const views = eachView(scopes, (scope, frame) => {
    const angles = anglesOf(scope, frame, frames);
    // A Patient Orientation that all frames share is that of the first.
    const orientation = text(scope, 'Patient Orientation');
    const isShared = orientation === text(scopes[0], 'Patient Orientation');
    const [vertical, horizontal = vertical] = numbers(scope, 'Imager Pixel Spacing');
    return cArm({
      ...angles,
      ...hanging(isShared ? anglesOf(scopes[0], 0, frames) : angles, orientation),
      ...distancesOf(scope, options),
      isocenter: options.isocenter,
      width,
      height,
      pixelSize: vertical
        ? [horizontal, vertical]
        : (options.pixelSize ?? missing('Imager Pixel Spacing', 'pixelSize')),
    });
  });
  const first = JSON.stringify(views[0]);
  return views.every((view) => JSON.stringify(view) === first) ? [views[0]] : views;
}
