// The edge of a surface's shadow, without drawing a triangle.
//
// Take each projected triangle's boundary clockwise, and add them all up. Edges between neighbours that face the same
// way cancel, and only the few folds remain. Their winding number at a point counts the triangles over it, so the
// silhouette is where that is not zero. It is found along rows, and the rows' crossings are joined into loops.
import type { ImageSize } from '../../core/image.js';
import type { EdgedSurface } from './detail.js';

/** A crossing is packed into one double, so that a plain sort orders them by row, then by x. */
const [SUBPIXELS, WINDINGS] = [16, 2 ** 10];
/** Loops close this many pixels outside the picture, where they are not seen. */
const MARGIN = 8;

// Reused, since a frame in motion traces many surfaces.
let [points, windings, crossings] = [new Float64Array(0), new Int16Array(0), new Float64Array(1024)];

/** Fills `points`. A vertex that is not in front of the source gets NaN, which takes its triangles out. */
function project(positions: Float32Array, matrix: number[][]): void {
  const [[a, b, c, d], [e, f, g, h], [i, j, k, l]] = matrix;
  if (3 * points.length < 2 * positions.length) points = new Float64Array((2 * positions.length) / 3);
  for (let from = 0, to = 0; from < positions.length; from += 3, to += 2) {
    const x = positions[from];
    const y = positions[from + 1];
    const z = positions[from + 2];
    const depth = i * x + j * y + k * z + l;
    const scale = depth > 0 ? 1 / depth : NaN;
    points[to] = (a * x + b * y + c * z + d) * scale + MARGIN;
    points[to + 1] = (e * x + f * y + g * z + h) * scale + MARGIN;
  }
}

/** Fills `windings` with how often each edge is in the sum of the boundaries. */
function sumBoundaries({ triangles, sides, edges }: EdgedSurface): void {
  if (2 * windings.length < edges.length) windings = new Int16Array(edges.length / 2);
  const [p, sums] = [points, windings.fill(0, 0, edges.length / 2)];
  for (let at = 0; at < triangles.length; at += 3) {
    const a = 2 * triangles[at];
    const b = 2 * triangles[at + 1];
    const c = 2 * triangles[at + 2];
    const area = (p[b] - p[a]) * (p[c + 1] - p[a + 1]) - (p[c] - p[a]) * (p[b + 1] - p[a + 1]);
    const sign = Number(area > 0) - Number(area < 0);
    sums[sides[at]] += sign;
    sums[sides[at + 1]] += sign;
    sums[sides[at + 2]] -= sign;
  }
}

/** Where the folds cross the rows, packed and in order. */
function crossRows(edges: Uint32Array, rowStep: number, rows: number, columns: number): Float64Array {
  let count = 0;
  for (let edge = 0; 2 * edge < edges.length; edge++) {
    if (!windings[edge]) continue;
    const from = 2 * edges[2 * edge];
    const to = 2 * edges[2 * edge + 1];
    const y0 = points[from + 1] / rowStep;
    const y1 = points[to + 1] / rowStep;
    const slope = (points[to] - points[from]) / (y1 - y0);
    const winding = (y1 > y0 ? windings[edge] : -windings[edge]) + WINDINGS / 2;
    const end = Math.min(rows, Math.max(y0, y1));
    for (let row = Math.max(0, Math.ceil(Math.min(y0, y1))); row < end; row++) {
      if (count === crossings.length) {
        const full = crossings;
        (crossings = new Float64Array(2 * count)).set(full);
      }
      const x = Math.round((points[from] + (row - y0) * slope) * SUBPIXELS);
      crossings[count++] = (row * columns + Math.max(0, Math.min(columns - 1, x))) * WINDINGS + winding;
    }
  }
  return crossings.subarray(0, count).sort();
}

/** The places at which a row enters or leaves the silhouette. */
function spanEnds(sorted: Float64Array): number[] {
  const ends: number[] = [];
  let winding = 0;
  for (const crossing of sorted) {
    const place = Math.floor(crossing / WINDINGS);
    const wasOutside = winding === 0;
    winding += crossing - place * WINDINGS - WINDINGS / 2;
    if (wasOutside === (winding === 0)) continue;
    if (ends.at(-1) === place) ends.pop();
    else ends.push(place);
  }
  return ends;
}

/**
 * For each end, the one that it is joined to above (at 2i) and below (at 2i + 1). Between two rows, the edge runs
 * where just one of them is inside: from the first to the second of their ends in the order of x, and so on.
 */
function joinEnds(ends: number[], columns: number): Int32Array {
  const links = new Int32Array(2 * ends.length);
  for (let upper = 0, lower = 0, waiting = -1; upper < ends.length;) {
    const isUpper = lower === ends.length || ends[upper] + columns <= ends[lower];
    const side = isUpper ? 2 * upper++ + 1 : 2 * lower++;
    if (waiting >= 0) [links[waiting], links[side]] = [side, waiting];
    waiting = waiting < 0 ? side : -1;
  }
  return links;
}

/**
 * Closed loops of x, y, x, y… in pixels, whose centres are whole numbers. `matrix` is `toMatrix`'s, and the rows are
 * `rowStep` pixels apart.
 */
export function traceSilhouette(
  surface: EdgedSurface,
  matrix: number[][],
  { width, height }: ImageSize,
  rowStep: number,
): number[][] {
  const columns = (width + 2 * MARGIN) * SUBPIXELS;
  project(surface.positions, matrix);
  sumBoundaries(surface);
  const ends = spanEnds(crossRows(surface.edges, rowStep, (height + 2 * MARGIN) / rowStep, columns));
  const links = joinEnds(ends, columns);
  const loops: number[][] = [];
  const isTaken = new Uint8Array(ends.length);
  for (let first = 0; first < ends.length; first++) {
    if (isTaken[first]) continue;
    const loop: number[] = [];
    for (let side = 2 * first; !isTaken[side >> 1]; side = links[side ^ 1]) {
      isTaken[side >> 1] = 1;
      const row = Math.floor(ends[side >> 1] / columns);
      loop.push((ends[side >> 1] - row * columns) / SUBPIXELS - MARGIN, row * rowStep - MARGIN);
    }
    loops.push(loop);
  }
  return loops;
}
