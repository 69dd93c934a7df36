// The .txt that `plastimatch drr` writes beside each image, and that `plastimatch fdk` reads.
import { splitWords } from '../../core/typed-numbers.js';
import { dot, subtract, type Vec3 } from '../../core/vec.js';
import { positive, refuse, vector } from '../fields.js';
import type { Geometry } from '../geometry.js';
import { fromForwardMatrix } from '../matrix.js';
import { fromBasis, type Basis } from '../rotation.js';
import { toOpenCv } from './opencv.js';
import { parseNumbers, requireText } from './text.js';

export interface PlastimatchOptions {
  /** The file has no image size. By default it is the one that has the file's image centre in its middle. */
  width?: number;
  height?: number;
  /** Rays go on past the detector. By default they do if it is not beyond the isocentre. */
  beyondDetector?: boolean;
}

/** The image centre (2), the matrix (12), sad, sid and the normal (3). The rest of the file repeats these. */
const LEADING_NUMBERS = 19;

function centredSize(center: number): number {
  const size = Math.round(2 * center + 1);
  return size >= 1 && Math.abs(size - 2 * center - 1) < 1e-4
    ? size
    : refuse('The file has no image size, and its image is off centre: give width and height.');
}

/** The geometry of a Plastimatch projection file. */
export function fromPlastimatch(text: string, options: PlastimatchOptions = {}): Geometry {
  const words = splitWords(requireText('A Plastimatch file', text));
  const end = words.findIndex((word) => word.toLowerCase() === 'extrinsic');
  const values = parseNumbers('The Plastimatch file', end < 0 ? words : words.slice(0, end));
  if (values.length !== LEADING_NUMBERS) {
    refuse(`A Plastimatch file has ${LEADING_NUMBERS} numbers before "Extrinsic", but this has ${values.length}.`);
  }
  const [column, row] = values;
  const [x, y, w] = [2, 6, 10].map((start) => values.slice(start, start + 4));
  const [sad, sid] = [positive('sad', values[14]), positive('sid', values[15])];
  const matrix = [x.map((value, i) => value + column * w[i]), y.map((value, i) => value + row * w[i]), w];
  return fromForwardMatrix(matrix, {
    width: options.width ?? centredSize(column),
    height: options.height ?? centredSize(row),
    sourceToDetector: sid,
    beyondDetector: options.beyondDetector ?? sid <= sad,
  });
}

const line = (values: number[]): string => values.map((value) => value.toExponential(15).padStart(24)).join(' ');

/**
 * A Plastimatch projection file. `isocenter` sets only its source-to-axis distance: by default it is (0, 0, 0),
 * or the middle of a virtual detector. An image that is seen from behind the detector gets a negative pixel width.
 */
export function toPlastimatch(geometry: Geometry, options: { isocenter?: Vec3 } = {}): string {
  const { K, R, t, sourceToDetector: sid, beyondDetector } = toOpenCv(geometry);
  const isocenter = options.isocenter && vector('isocenter', options.isocenter);
  const depth = dot(subtract(isocenter ?? [0, 0, 0], geometry.source!), R[2] as Vec3);
  const isBetween = depth > 0 && depth < sid * (1 - 1e-9);
  // Whether sad is less than sid is all that the file can say of a virtual detector.
  const sad = beyondDetector ? (isocenter && isBetween ? depth : sid) : isBetween ? depth : sid / 1.5;
  const intrinsic: Basis = [
    [K[0][0] / sid, K[0][1] / sid, 0],
    [0, K[1][1] / sid, 0],
    [0, 0, 1 / sid],
  ];
  return [
    line([K[0][2], K[1][2]]),
    ...intrinsic.map((row) => line([...fromBasis(R as Basis, row), dot(row, t)])),
    line([sad]),
    line([sid]),
    line(R[2]),
    'Extrinsic',
    ...R.map((row, i) => line([...row, t[i]])),
    line([0, 0, 0, 1]),
    'Intrinsic',
    ...intrinsic.map((row) => line([...row, 0])),
    '',
  ].join('\n');
}
