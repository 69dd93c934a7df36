// A mesh's chords on the CPU. The length of a ray in a closed surface is the sum, over the triangles that it crosses,
// of the crossing's depth: added where the ray leaves, subtracted where it enters, and clamped to the ray's two ends.
import type { ImageSize } from '../../core/image.js';
import { addScaled, cross, dot, type Vec3 } from '../../core/vec.js';
import { inverse, type Basis } from '../../geometry/rotation.js';
import { sideOfEdge } from '../../mesh/intersect.js';
import type { Surface } from '../../mesh/surface.js';
import type { Rays } from '../rays.js';

/** A vertex is x · w, y · w and w, where (x, y) is its place on the detector; then its depth; then x and y. */
const STRIDE = 6;
/** A crossing that is nearer to the source than this share of the deepest vertex adds nothing that counts. */
const NEAR_SHARE = 1e-8;
/** A triangle whose bounds are wider than this many pixels is searched by the span of each row. */
const WIDEST_BOX = 6;
/** So many triangles and tested pixels make one step, between which a worker looks for messages. */
const WORK_PER_STEP = 2 ** 20;

/** Adds up one view after another, and keeps its memory between them. */
export class Rasterizer {
  private readonly vertices: Float64Array;
  /** x and y of the corners of a triangle's part in front of the source. */
  private readonly outline = new Float64Array(8);
  private depths = new Float64Array(0);
  private width = 0;
  private height = 0;
  private nearest = 0.5;
  private farthest = 0.5;
  private nearW = 0.5;

  constructor(private readonly mesh: Surface) {
    this.vertices = new Float64Array((STRIDE * mesh.positions.length) / 3);
  }

  /** Adds `share` times each pixel's chord in millimetres to `chords`. The rays are in the mesh's frame. */
  *add(chords: Float32Array, { width, height }: ImageSize, rays: Rays, share: number): Generator<void> {
    const { point, direction, reach } = rays;
    const isCone = direction[0].some(Boolean);
    const basis: Basis = isCone ? direction : [point[0], point[1], direction[2]];
    [this.width, this.height] = [width, height];
    [this.nearest, this.farthest] = isCone ? [0, reach[1] - reach[0]] : reach;
    if (this.depths.length < width * height) this.depths = new Float64Array(width * height);
    this.depths.fill(0, 0, width * height);
    this.place(inverse(basis), isCone ? addScaled(point[2], direction[2], reach[0]) : point[2], isCone);

    for (let at = 0; at < this.mesh.triangles.length; at = this.drawSome(at)) yield;
    this.addChords(chords, direction, share * Math.sign(dot(basis[0], cross(basis[1], basis[2]))));
  }

  private place([toX, toY, toDepth]: Basis, origin: Vec3, isCone: boolean): void {
    const [{ positions }, vertices] = [this.mesh, this.vertices];
    let deepest = 0;
    for (let from = 0, at = 0; from < positions.length; from += 3, at += STRIDE) {
      const x = positions[from] - origin[0];
      const y = positions[from + 1] - origin[1];
      const z = positions[from + 2] - origin[2];
      const depth = toDepth[0] * x + toDepth[1] * y + toDepth[2] * z;
      const w = isCone ? depth : 1;
      vertices[at + 4] = (vertices[at] = toX[0] * x + toX[1] * y + toX[2] * z) / w;
      vertices[at + 5] = (vertices[at + 1] = toY[0] * x + toY[1] * y + toY[2] * z) / w;
      vertices[at + 2] = w;
      vertices[at + 3] = depth;
      if (w > deepest) deepest = w;
    }
    this.nearW = Math.max(NEAR_SHARE * deepest, Number.MIN_VALUE);
  }

  /** Draws triangles from this index on for one step, and gives the index of the next. */
  private drawSome(at: number): number {
    const { vertices: v, width, height, nearW } = this;
    const { triangles } = this.mesh;
    for (let work = 0; at < triangles.length && work < WORK_PER_STEP; at += 3, work++) {
      const a = STRIDE * triangles[at];
      const b = STRIDE * triangles[at + 1];
      const c = STRIDE * triangles[at + 2];
      if (v[a + 2] < nearW || v[b + 2] < nearW || v[c + 2] < nearW) {
        work += this.drawSpans(a, b, c, 1);
        continue;
      }
      const left = Math.min(v[a + 4], v[b + 4], v[c + 4]);
      const right = Math.max(v[a + 4], v[b + 4], v[c + 4]);
      const top = Math.min(v[a + 5], v[b + 5], v[c + 5]);
      const bottom = Math.max(v[a + 5], v[b + 5], v[c + 5]);
      // The bounds only say which pixels to test, so they need just be wider than the test's rounding.
      const margin = 1e-4 + 1e-6 * (right - left + bottom - top);
      const first = Math.max(Math.ceil(left - margin - 0.5), 0);
      const last = Math.min(Math.floor(right + margin - 0.5), width - 1);
      if (first > last) continue;
      if (last - first >= WIDEST_BOX) {
        work += this.drawSpans(a, b, c, margin);
        continue;
      }
      const lastRow = Math.min(Math.floor(bottom + margin - 0.5), height - 1);
      for (let row = Math.max(Math.ceil(top - margin - 0.5), 0); row <= lastRow; row++, work += WIDEST_BOX) {
        this.drawRow(a, b, c, row | 0, first | 0, last | 0);
      }
    }
    return at;
  }

  /** Fills `outline`, and gives its length. */
  private clipToFront(a: number, b: number, c: number): number {
    const { vertices: v, outline, nearW } = this;
    let length = 0;
    for (let k = 0; k < 3; k++) {
      const p = k === 0 ? a : k === 1 ? b : c;
      const q = k === 0 ? b : k === 1 ? c : a;
      if (v[p + 2] >= nearW) {
        outline[length++] = v[p + 4];
        outline[length++] = v[p + 5];
      }
      if (v[p + 2] >= nearW === v[q + 2] >= nearW) continue;
      const share = (nearW - v[p + 2]) / (v[q + 2] - v[p + 2]);
      outline[length++] = (v[p] + share * (v[q] - v[p])) / nearW;
      outline[length++] = (v[p + 1] + share * (v[q + 1] - v[p + 1])) / nearW;
    }
    return length;
  }

  /** Tests the pixels within `margin` of a triangle, and gives their number. */
  private drawSpans(a: number, b: number, c: number, margin: number): number {
    const { outline, width, height } = this;
    const length = this.clipToFront(a, b, c);
    let top = Infinity;
    let bottom = -Infinity;
    for (let k = 1; k < length; k += 2) {
      top = Math.min(top, outline[k]);
      bottom = Math.max(bottom, outline[k]);
    }
    let work = 0;
    const lastRow = Math.min(Math.floor(bottom + margin - 0.5), height - 1);
    for (let row = Math.max(Math.ceil(top - margin - 0.5), 0); row <= lastRow; row++, work++) {
      let left = Infinity;
      let right = -Infinity;
      for (let p = length - 2, q = 0; q < length; p = q, q += 2) {
        // The part of this side that lies within the margin of the row, as shares of its length.
        const rise = outline[q + 1] - outline[p + 1] || 1e-30;
        const one = (row + 0.5 - margin - outline[p + 1]) / rise;
        const other = (row + 0.5 + margin - outline[p + 1]) / rise;
        const from = Math.max(Math.min(one, other), 0);
        const to = Math.min(Math.max(one, other), 1);
        if (from > to) continue;
        const run = outline[q] - outline[p];
        left = Math.min(left, outline[p] + run * (run > 0 ? from : to));
        right = Math.max(right, outline[p] + run * (run > 0 ? to : from));
      }
      const first = Math.max(Math.ceil(left - margin - 0.5), 0);
      const last = Math.min(Math.floor(right + margin - 0.5), width - 1);
      if (first > last) continue;
      this.drawRow(a, b, c, row | 0, first | 0, last | 0);
      work += last - first;
    }
    return work;
  }

  /**
   * Shears space so that the pixel's ray is the axis. A vertex gets the same place there from each of its triangles,
   * and products of float32 are exact in float64, so every side test is exact: no ray slips through an edge or counts
   * it twice.
   */
  private drawRow(a: number, b: number, c: number, row: number, first: number, last: number): void {
    const { vertices: v, depths, nearest, farthest } = this;
    const ay = Math.fround(v[a + 1] - (row + 0.5) * v[a + 2]);
    const by = Math.fround(v[b + 1] - (row + 0.5) * v[b + 2]);
    const cy = Math.fround(v[c + 1] - (row + 0.5) * v[c + 2]);
    for (let column = first, i = row * this.width + first; column <= last; column++, i++) {
      const ax = Math.fround(v[a] - (column + 0.5) * v[a + 2]);
      const bx = Math.fround(v[b] - (column + 0.5) * v[b + 2]);
      const cx = Math.fround(v[c] - (column + 0.5) * v[c + 2]);
      const wa = bx * cy - by * cx;
      const wb = cx * ay - cy * ax;
      const wc = ax * by - ay * bx;
      if (wa * wb < 0 || wb * wc < 0) continue;
      const sum = wa + wb + wc;
      if (wa * wb * wc === 0) {
        const sides = sideOfEdge(bx, by, cx, cy) + sideOfEdge(cx, cy, ax, ay) + sideOfEdge(ax, ay, bx, by);
        if (Math.abs(sides) < 3) continue;
      }
      const depth = Math.min(Math.max((wa * v[a + 3] + wb * v[b + 3] + wc * v[c + 3]) / sum, nearest), farthest);
      depths[i] += sum > 0 ? depth : -depth;
    }
  }

  /** Depths count in lengths of the pixel's direction. */
  private addChords(chords: Float32Array, [perColumn, perRow, atCorner]: Rays['direction'], factor: number): void {
    const { depths, width, height } = this;
    for (let row = 0, i = 0; row < height; row++) {
      for (let column = 0; column < width; column++, i++) {
        const depth = factor * depths[i];
        if (!(depth > 0)) continue;
        const x = atCorner[0] + (column + 0.5) * perColumn[0] + (row + 0.5) * perRow[0];
        const y = atCorner[1] + (column + 0.5) * perColumn[1] + (row + 0.5) * perRow[1];
        const z = atCorner[2] + (column + 0.5) * perColumn[2] + (row + 0.5) * perRow[2];
        chords[i] += depth * Math.sqrt(x * x + y * y + z * z);
      }
    }
  }
}
