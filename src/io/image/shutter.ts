// What a DICOM X-ray's shutter and collimator leave open: PS3.3, sections C.7.6.11 and C.8.7.3.
import type { DataSet } from 'dicom-parser';
import { bytesOf, stringOf } from '../dicom/data-set.js';
import { textOf } from '../bytes/source.js';

/** Rows and columns count from 1. */
type IsOpen = (row: number, column: number) => boolean;

const [SHUTTER, COLLIMATOR] = ['x001816', 'x001817'];
const MAX_VERTEX_BYTES = 2 ** 14;

function polygon(vertices: number[]): IsOpen {
  let [heldRow, crossings] = [NaN, [] as number[]];
  return (row, column) => {
    if (row !== heldRow) {
      [heldRow, crossings] = [row, []];
      for (let to = 0, from = vertices.length - 2; to < vertices.length; from = to, to += 2) {
        const [r0, c0, r1, c1] = [vertices[from], vertices[from + 1], vertices[to], vertices[to + 1]];
        if (r0 > row !== r1 > row) crossings.push(c0 + ((row - r0) * (c1 - c0)) / (r1 - r0));
      }
    }
    return crossings.reduce((isInside, crossing) => isInside !== column < crossing, false);
  };
}

/** Both modules have the same elements, each in a block of its own. A shape that lacks its numbers hides nothing. */
function shapesOf(set: DataSet, block: string, aspect: number): IsOpen[] {
  const numbers = (element: string): number[] =>
    (textOf(bytesOf(set, block + element, MAX_VERTEX_BYTES) ?? new Uint8Array()).match(/-?[\d.]+/g) ?? []).map(Number);
  const kinds = stringOf(set, `${block}00`);
  const shapes: IsOpen[] = [];
  if (kinds.includes('RECTANGULAR')) {
    const [[left = 1], [right = Infinity], [upper = 1], [lower = Infinity]] = ['02', '04', '06', '08'].map(numbers);
    shapes.push((row, column) => column >= left && column <= right && row >= upper && row <= lower);
  }
  const [center, [radius], vertices] = ['10', '12', '20'].map(numbers);
  if (kinds.includes('CIRCULAR') && center.length === 2 && radius) {
    // The radius counts pixels along a row.
    shapes.push((row, column) => ((row - center[0]) * aspect) ** 2 + (column - center[1]) ** 2 <= radius ** 2);
  }
  if (kinds.includes('POLYGONAL') && vertices.length >= 6 && vertices.length % 2 === 0) shapes.push(polygon(vertices));
  return shapes;
}

/** 1 for an open pixel. `aspect` is a pixel's height over its width. Undefined if nothing is hidden, or everything. */
export function shutterMask(sets: DataSet[], width: number, height: number, aspect = 1): Uint8Array | undefined {
  const shapes = sets.flatMap((set) => [SHUTTER, COLLIMATOR].flatMap((block) => shapesOf(set, block, aspect)));
  if (!shapes.length) return undefined;
  const mask = new Uint8Array(width * height).fill(1);
  for (const isOpen of shapes) {
    for (let row = 1, at = 0; row <= height; row++) {
      for (let column = 1; column <= width; column++, at++) if (!isOpen(row, column)) mask[at] = 0;
    }
  }
  return mask.includes(0) && mask.includes(1) ? mask : undefined;
}
