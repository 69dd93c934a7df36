// Structures in colour. Those of one colour share a mask, whose projection is their thickness.
import { groupBy } from '../../core/group-by.js';
import { length, subtract, type Vec3 } from '../../core/vec.js';
import type { Geometry } from '../../geometry/geometry.js';
import { intoBody } from '../../geometry/pose.js';
import { rgbOf } from '../../volume/labels/color.js';
import type { Labels } from '../../volume/labels/labels.js';
import { structureMask } from '../../volume/labels/mask.js';
import type { PlacedBody } from '../bodies/bodies.js';
import { poseOfStructure } from '../bodies/cut-poses.js';
import { createPyramid, type PyramidOptions, type Pyramid } from './pyramid.js';

/** Each colour costs a cast and an image in every frame. Beyond this many, structures take the nearest of `PALETTE`. */
const MAX_COLORS = 8;
/** After Okabe and Ito's palette, which the colour-blind can tell apart. */
const PALETTE = ['#e69f00', '#56b4e9', '#009e73', '#f0e442', '#d55e00', '#cc79a7'];

function nearestInPalette(color: string): string {
  const distance = (other: string): number => length(subtract(rgbOf(other), rgbOf(color)));
  return PALETTE.reduce((best, other) => (distance(other) < distance(best) ? other : best));
}

export interface Mask {
  color: Vec3;
  pyramid: Pyramid;
  /** For a structure that has been picked up: the view as its body, among `bodies`, sees it. */
  intoBody?(geometry: Geometry, bodies?: PlacedBody[]): Geometry;
}

/** Each of `cutOut` may move on its own, so it shares no mask. */
export async function createMasks(
  labels: Labels,
  ids: number[],
  cutOut: number[],
  options: PyramidOptions,
): Promise<Mask[]> {
  const tinted = labels.structures.filter(({ id, voxels }) => voxels && ids.includes(id));
  const isMany = new Set(tinted.map(({ color }) => color)).size > MAX_COLORS;
  const tintOf = ({ color }: { color: string }): string => (isMany ? nearestInPalette(color) : color);
  const masks: Mask[] = [];
  for (const group of groupBy(tinted, (each) => (cutOut.includes(each.id) ? `${each.id}` : tintOf(each)))) {
    const pyramid = await createPyramid(structureMask(labels, group), options);
    const [{ id }] = group;
    const follow: Mask['intoBody'] = (geometry, bodies) => intoBody(geometry, poseOfStructure(id, bodies));
    masks.push({ color: rgbOf(tintOf(group[0])), pyramid, intoBody: cutOut.includes(id) ? follow : undefined });
  }
  return masks;
}
