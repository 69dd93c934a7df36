// A contour or a frame stands for a slab about its plane. A plane is given by its offset along a normal, in millimetres.
import { column, cross, dot, normalize, type Vec3 } from '../../core/vec.js';
import type { Grid } from '../../volume/bounds.js';

/** Offsets are written with few digits, so planes this near are one. */
export const PLANE_TOLERANCE_MM = 0.02;

export type PlaneSlab = [from: number, to: number];

export function distinctPlanes(offsets: number[]): number[] {
  return [...offsets].sort((a, b) => a - b).filter((offset, i, all) => !i || offset - all[i - 1] > PLANE_TOLERANCE_MM);
}

/** Which of the distinct planes this offset is on. */
export const planeIndex = (planes: number[], offset: number): number =>
  planes.findLastIndex((plane) => plane <= offset);

export const gapsOf = (planes: number[]): number[] => planes.slice(1).map((plane, i) => plane - planes[i]);

export const isSameGap = (a: number, b: number): boolean => Math.abs(a - b) < 0.1 * Math.min(a, b);

/** The scan's slices that are most nearly across this normal: how far apart they are, and whether a plane is one of them. */
export function slicesAlong(normal: Vec3, { indexToWorld }: Grid): { step: number; has(plane: number): boolean } {
  const axes = [0, 1, 2].map((axis) => column(indexToWorld, axis));
  const cosines = axes.map((_, axis) =>
    Math.abs(dot(normal, normalize(cross(axes[(axis + 1) % 3], axes[(axis + 2) % 3])))),
  );
  const best = Math.max(...cosines);
  const step = Math.abs(dot(normal, axes[cosines.indexOf(best)]));
  const first = dot(normal, column(indexToWorld, 3));
  const isWhole = (index: number): boolean => Math.abs(index - Math.round(index)) < 0.1;
  return { step, has: (plane) => best > 0.9999 && isWhole((plane - first) / step) };
}

/**
 * Each plane's slab. Neighbours meet half way; where one is missing there is a gap. In a scan whose slices thicken
 * towards its ends, `allPlanes` of the file show that by three equal gaps in a row.
 */
export function slabsOf(planes: number[], step: number, allPlanes: number[] = []): PlaneSlab[] {
  const gaps = gapsOf(allPlanes);
  const isRegular = (i: number): boolean =>
    [i - 2, i - 1, i].some((first) => [0, 1, 2].every((k) => isSameGap(gaps[first + k], gaps[i])));
  return planes.map((plane, i) => {
    const at = planeIndex(allPlanes, plane + PLANE_TOLERANCE_MM);
    const [below, above] = [-1, 1].map((side) => {
      const own = side < 0 ? at - 1 : at;
      const thickness = Math.max(step, isRegular(own) ? gaps[own] : 0);
      const gap = Math.abs(planes[i + side] - plane);
      return (gap < 1.5 * thickness ? gap : thickness) / 2;
    });
    return [plane - below, plane + above];
  });
}
