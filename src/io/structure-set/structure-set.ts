// An RT Structure Set as plain data: DICOM PS3.3, sections C.8.8.5, C.8.8.6 and C.8.8.8.
import type { DataSet } from 'dicom-parser';
import type { Vec3 } from '../../core/vec.js';
import { hexColor } from '../../volume/labels/color.js';
import { textOf } from '../bytes/source.js';
import { textIn } from '../dicom/character-sets.js';
import { stringOf } from '../dicom/data-set.js';
import { numbersOf } from '../dicom/frames.js';
import { itemsOf } from '../dicom/items.js';
import { corrupt, quote } from '../errors.js';
import { numberOf } from '../raster/text-header.js';

export interface Contour {
  /** x, y and z of each point in turn, in LPS millimetres. A closed contour need not repeat its first point. */
  points: Float64Array;
  /** Only a closed contour has an inside. */
  isClosed: boolean;
}

/** A region of interest. It may have neither contours nor points. */
export interface Roi {
  number: number;
  /** It comes from the file: show it as text. */
  name: string;
  /** `#rrggbb`. */
  color?: string;
  /** RT ROI Interpreted Type: `EXTERNAL`, `PTV`, `ORGAN`, `ISOCENTER` and so on, or empty. */
  type: string;
  frameOfReferenceUid?: string;
  contours: Contour[];
  /** Its POINT contours. */
  points: Vec3[];
}

export interface StructureSet {
  /** The SOP Instance UID, by which a plan refers to it. */
  uid: string;
  label: string;
  frameOfReferenceUid?: string;
  /** The series on which it was drawn. */
  seriesUid?: string;
  rois: Roi[];
}

const MAX_COORDINATE_MM = 1e6;

/** Contour Data, which is far longer than `numbersOf` reads. */
function coordinatesOf(contour: DataSet): Float64Array {
  const { dataOffset = 0, length = 0 } = contour.elements.x30060050 ?? {};
  const text = textOf(contour.byteArray.subarray(dataOffset, dataOffset + length)).replace(/[\0\s\\]+$/, '');
  return new Float64Array(text ? text.split('\\').map(numberOf) : []);
}

/** `set` holds all the attributes of the file called `fileName`. */
export function parseStructureSet(fileName: string, set: DataSet): StructureSet {
  const referring = (tag: string, number: number): DataSet[] =>
    itemsOf(set, tag).filter((item) => numbersOf(item, 'x30060084')[0] === number);
  const [frame] = itemsOf(set, 'x30060010');
  const [series] = itemsOf(itemsOf(frame, 'x30060012')[0], 'x30060014');
  const frameOfReferenceUid = stringOf(frame, 'x00200052') || stringOf(set, 'x00200052') || undefined;
  if (!set.elements.x30060020 || !set.elements.x30060039) {
    throw corrupt(fileName, 'is a structure set that lacks its list of structures or of contours');
  }

  const rois = itemsOf(set, 'x30060020').map((item): Roi => {
    const [number] = numbersOf(item, 'x30060022');
    const drawn = referring('x30060039', number);
    const roi: Roi = {
      number,
      name: textIn(set, item, 'x30060026') || `ROI ${number}`,
      color: hexColor(numbersOf(drawn[0], 'x3006002a')),
      type: stringOf(referring('x30060080', number)[0], 'x300600a4'),
      frameOfReferenceUid: stringOf(item, 'x30060024') || frameOfReferenceUid,
      contours: [],
      points: [],
    };
    for (const contour of drawn.flatMap((each) => itemsOf(each, 'x30060040'))) {
      const points = coordinatesOf(contour);
      if (points.length % 3 || !points.every((value) => Math.abs(value) < MAX_COORDINATE_MM)) {
        throw corrupt(fileName, `has a contour of ${quote(roi.name)} that is no list of points`);
      }
      const type = stringOf(contour, 'x30060042');
      if (type !== 'POINT') roi.contours.push({ points, isClosed: !type.startsWith('OPEN') });
      else for (let i = 0; i < points.length; i += 3) roi.points.push([points[i], points[i + 1], points[i + 2]]);
    }
    return roi;
  });
  return {
    uid: stringOf(set, 'x00080018'),
    label: textIn(set, set, 'x30060002'),
    frameOfReferenceUid: frameOfReferenceUid ?? rois[0]?.frameOfReferenceUid,
    seriesUid: stringOf(series, 'x0020000e') || undefined,
    rois,
  };
}
