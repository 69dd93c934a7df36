// Structures in colour. Those of one colour share a mask, whose projection is their thickness.
import { labelMask } from '../../volume/labels/label-map.js';
import type { Labels } from '../state.js';
import { createPyramid, type PyramidOptions, type Pyramid } from './pyramid.js';

type Rgb = [number, number, number];

/** After Okabe and Ito's palette, which the colour-blind can tell apart. */
const COLORS: Rgb[] = [
  [230, 159, 0],
  [86, 180, 233],
  [0, 158, 115],
  [240, 228, 66],
  [213, 94, 0],
  [204, 121, 167],
];

export const tintOf = ({ ids }: Labels, id: number): Rgb => COLORS[ids.indexOf(id) % COLORS.length];

export interface Mask {
  color: Rgb;
  pyramid: Pyramid;
}

export async function createMasks(labels: Labels, ids: number[], options: PyramidOptions): Promise<Mask[]> {
  const { signal } = options;
  const masks: Mask[] = [];
  for (const color of new Set(ids.map((id) => tintOf(labels, id)))) {
    const mask = await labelMask(
      labels.map,
      ids.filter((id) => tintOf(labels, id) === color),
      { signal },
    );
    masks.push({ color, pyramid: await createPyramid(mask, options) });
  }
  return masks;
}
