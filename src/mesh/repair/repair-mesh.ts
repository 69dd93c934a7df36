import { SkiagramError } from '../../core/error.js';
import { length, subtract } from '../../core/vec.js';
import type { Warning } from '../../volume/volume.js';
import { meshBounds } from '../measure.js';
import type { Mesh } from '../mesh.js';
import { dropUnusedVertices, flipTriangle, type Surface } from '../surface.js';
import { findCavities } from './cavities.js';
import { measureOverlap, type Overlap } from './overlap.js';
import { closeShells, type ClosedSurface } from './shells.js';
import { fillTJunctions, snapVertices } from './stitch.js';
import { unite } from './union.js';
import { findEdges, rimOf, uniqueTriangles, weld } from './weld.js';

/** Cracks up to this share of the diagonal are closed, and reported. */
const WIDEST_CRACK = 5e-3;
/** Less overlap than this share of the volume is left alone. */
const LEAST_OVERLAP = 1e-4;

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;
const percent = (share: number): string => (share < 0.001 ? 'under 0.1%' : `${Number((100 * share).toPrecision(2))}%`);

function weldAndClose(input: Surface): ClosedSurface & { duplicates: number; hadCracks: boolean } {
  const { positions, triangles: welded } = weld(input);
  const { min, max } = meshBounds({ positions, triangles: welded });
  const diagonal = length(subtract(max, min));
  // What six significant digits leave uncertain.
  const rounding = 1e-5 * Math.max(diagonal, length(min), length(max));
  let unique = uniqueTriangles(welded);
  let edges = findEdges(unique.triangles);
  const duplicates = unique.copies.reduce((sum, count) => sum + count - 1, 0);
  let hadCracks = false;
  for (const tolerance of [rounding, Math.max(rounding, WIDEST_CRACK * diagonal)]) {
    for (const stitch of [snapVertices, fillTJunctions]) {
      const rim = rimOf(edges);
      if (!rim.length) break;
      hadCracks = tolerance > rounding;
      const stitched = stitch({ positions, triangles: unique.triangles }, rim, tolerance);
      unique = uniqueTriangles(stitched, unique.copies);
      edges = findEdges(unique.triangles);
    }
  }
  return { ...closeShells({ positions, triangles: unique.triangles }, edges, unique.copies), duplicates, hadCracks };
}

/** The union of a solid's parts, if it fills the same space as they do, and only once. */
function checkedUnion(solid: Surface, before: Overlap): Surface | undefined {
  const { min, max } = meshBounds(solid);
  // A few steps of float32.
  const union = unite(solid, 5e-7 * Math.max(length(min), length(max)));
  if (!union?.triangles.length) return undefined;
  const surface = dropUnusedVertices(union);
  const after = measureOverlap(surface);
  return after && after.share <= LEAST_OVERLAP && Math.abs(after.volume / before.volume - 1) < 0.01
    ? surface
    : undefined;
}

function describeHoles({ holes, area }: ClosedSurface): string {
  const capped = `${counted(holes, 'hole')} (${percent(area.caps / (area.kept + area.caps))} of its surface) had to be capped`;
  const sheets = `sheets that enclose nothing (${percent(area.sheets / (area.kept + area.sheets))} of its surface) were left out`;
  return [holes && capped, area.sheets && sheets].filter(Boolean).join(', and ') || 'narrow gaps had to be closed';
}

/** Makes a solid of the triangles in the file `name`, and tells in `warnings` what that took. */
export function repairMesh(input: Surface, name: string): Mesh {
  const closed = weldAndClose(input);
  const { shells, triangles, area } = closed;
  if (!shells.length || area.sheets > area.kept) {
    const remedy = 'Give it a thickness, or export it as a closed solid.';
    throw new SkiagramError('not-a-volume', `${name} is an open surface that encloses no solid. ${remedy}`);
  }
  const refuseTangle = (): never => {
    throw new SkiagramError('too-large', `${name} has too many surfaces behind one another. Simplify it first.`);
  };
  const isCavity = findCavities(closed) ?? refuseTangle();
  shells.forEach(({ start, end }, shell) => {
    if (isCavity[shell]) for (let triangle = start; triangle < end; triangle++) flipTriangle(triangles, triangle);
  });
  const solid = dropUnusedVertices(closed);
  const overlap = measureOverlap(solid) ?? refuseTangle();
  const union = overlap.share > LEAST_OVERLAP ? checkedUnion(solid, overlap) : undefined;

  const warnings: Warning[] = [];
  if (closed.holes || area.sheets || closed.hadCracks) {
    warnings.push({ code: 'open-mesh', message: `${name} is not closed: ${describeHoles(closed)}.` });
  }
  const turned = shells.filter(({ wasInward }, shell) => wasInward && !isCavity[shell]).length;
  const hollowed = shells.filter(({ wasInward }, shell) => !wasInward && isCavity[shell]).length;
  const repairs = [
    turned && `${counted(turned, 'inside-out part')} turned outward`,
    hollowed && `${counted(hollowed, 'part')} inside another taken as hollow`,
    closed.flipped && `${counted(closed.flipped, 'triangle')} flipped`,
    closed.duplicates && `${counted(closed.duplicates, 'duplicate triangle')} removed`,
    union && 'overlaps merged',
  ].filter(Boolean);
  if (repairs.length) warnings.push({ code: 'repaired-mesh', message: `${name} was repaired: ${repairs.join(', ')}.` });
  if (overlap.share > LEAST_OVERLAP && !union) {
    const cause = `overlaps itself in about ${percent(overlap.share)} of its volume, where the material is not counted once`;
    warnings.push({ code: 'overlapping-mesh', message: `${name} ${cause}. Merge its parts with a Boolean union.` });
  }
  return { ...(union ?? solid), warnings };
}
