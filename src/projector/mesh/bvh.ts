// A bounding volume hierarchy as one stream of texels of four integers, which glsl/projector/mesh.frag.glsl walks with
// no stack. A node is one texel: its bounds on each axis, and the index of the first texel after all that it holds,
// negated for a leaf. Its children follow it, or a leaf's triangles: three texels each, with the corners' x, y and z.
import { add, affineOf, scale } from '../../core/vec.js';
import { meshBounds } from '../../mesh/measure.js';
import type { Surface } from '../../mesh/surface.js';

/** Vertices are rounded to a lattice with this many steps from the mesh's middle to its farthest side. */
const HALF_STEPS = 2 ** 21 - 128;
/** A node's least and greatest coordinate have 16 bits each, and count in cells of this many steps from −2²¹. */
const CELL = 64;
/** In steps: more than the shader's rounding moves a ray. */
const PADDING = 8;
const LEAF_SIZE = 2;

export interface Bvh {
  texels: Int32Array;
  /** From the lattice to the mesh's frame. */
  indexToWorld: number[];
  /** The texels that a ray through the mesh's bounds reads on average, by the areas of the nodes. */
  fetchesPerRay: number;
}

export function buildBvh(mesh: Surface): Bvh {
  const { positions, triangles } = mesh;
  const { min, max } = meshBounds(mesh);
  const middle = scale(add(min, max), 0.5);
  const stepMm = Math.max(...max.map((most, axis) => most - middle[axis])) / HALF_STEPS;
  const lattice = new Int32Array(positions.length).map((_, i) => Math.round((positions[i] - middle[i % 3]) / stepMm));
  const corner = (triangle: number, k: number, axis: number): number => lattice[3 * triangles[3 * triangle + k] + axis];

  // For each triangle, three times its centroid and then its index. These are sorted into the order of the leaves.
  const count = triangles.length / 3;
  const items = new Int32Array(4 * count).map((_, i) =>
    i % 4 === 3 ? i >> 2 : corner(i >> 2, 0, i % 4) + corner(i >> 2, 1, i % 4) + corner(i >> 2, 2, i % 4),
  );
  const texels = new Int32Array(4 * 5 * count);
  let next = 0;

  /** Parts the items at the middle of the longest side of their centroids' bounds. */
  function split(start: number, end: number): number {
    let [axis, longest, cut] = [0, 0, 0];
    for (let k = 0; k < 3; k++) {
      let least = items[4 * start + k];
      let greatest = least;
      for (let i = 4 * start + k; i < 4 * end; i += 4) {
        if (items[i] < least) least = items[i];
        if (items[i] > greatest) greatest = items[i];
      }
      if (greatest - least > longest) [axis, longest, cut] = [k, greatest - least, (least + greatest) >> 1];
    }
    if (!longest) return (start + end) >> 1;
    let below = start;
    for (let i = start; i < end; i++) {
      if (items[4 * i + axis] > cut) continue;
      for (let k = 0; k < 4; k++) {
        const kept = items[4 * below + k];
        items[4 * below + k] = items[4 * i + k];
        items[4 * i + k] = kept;
      }
      below++;
    }
    return below;
  }

  function writeLeaf(node: number, start: number, end: number): void {
    for (let axis = 0; axis < 3; axis++) {
      let [least, greatest] = [2 ** 21, -(2 ** 21)];
      for (let i = start; i < end; i++) {
        for (let k = 0; k < 3; k++) {
          const value = (texels[4 * (next + 3 * (i - start) + axis) + k] = corner(items[4 * i + 3], k, axis));
          least = Math.min(least, value);
          greatest = Math.max(greatest, value);
        }
      }
      const low = Math.floor((least + 2 ** 21 - PADDING) / CELL);
      texels[4 * node + axis] = low | (Math.ceil((greatest + 2 ** 21 + PADDING) / CELL) << 16);
    }
    next += 3 * (end - start);
    texels[4 * node + 3] = -next;
  }

  const side = (node: number, axis: number): number =>
    (texels[4 * node + axis] >>> 16) - (texels[4 * node + axis] & 0xffff);
  const area = (node: number): number =>
    side(node, 0) * side(node, 1) + side(node, 2) * (side(node, 0) + side(node, 1));
  let fetches = 0;

  function write(start: number, end: number): number {
    const node = next++;
    if (end - start <= LEAF_SIZE) {
      writeLeaf(node, start, end);
      fetches += 3 * (end - start) * area(node);
      return node;
    }
    const cut = split(start, end);
    const first = write(start, cut);
    const second = write(cut, end);
    for (let axis = 0; axis < 3; axis++) {
      const [one, other] = [texels[4 * first + axis], texels[4 * second + axis]];
      texels[4 * node + axis] = Math.min(one & 0xffff, other & 0xffff) | (Math.max(one >>> 16, other >>> 16) << 16);
    }
    texels[4 * node + 3] = next;
    fetches += 2 * area(node);
    return node;
  }

  write(0, count);
  return {
    texels: texels.subarray(0, 4 * next),
    indexToWorld: affineOf([stepMm, 0, 0], [0, stepMm, 0], [0, 0, stepMm], middle),
    fetchesPerRay: 1 + fetches / area(0),
  };
}
