// Sorts triangles into shells, in each of which neighbours agree on which side is out.
import { length } from '../../core/vec.js';
import { cornersOf, nextCorner, normalOf, type Surface } from '../surface.js';
import type { Edges } from './weld.js';

/** Triangles that are joined by manifold edges, or several such patches that are joined by other edges. */
export interface Patch {
  triangles: number[];
  area: number;
  /** For each non-manifold edge on which it ends: how often it runs up that edge, less how often down. */
  seams: Map<number, number>;
}

/** Keeps the time linear where a great many patches meet in one edge. */
const MAX_PATCHES_AT_EDGE = 16;

function addSeam(seams: Patch['seams'], edge: number, count: number): void {
  const sum = (seams.get(edge) ?? 0) + count;
  if (sum) seams.set(edge, sum);
  else seams.delete(edge);
}

function reverse(patch: Patch, facing: Int8Array): void {
  for (const triangle of patch.triangles) facing[triangle] *= -1;
  for (const [edge, count] of patch.seams) patch.seams.set(edge, -count);
}

/** Flood fills across manifold edges. `facing` is −1 for each triangle that disagrees with most of its patch. */
export function findPatches(
  surface: Surface,
  { edgeOf, degree, pair }: Edges,
): { patches: Patch[]; facing: Int8Array } {
  const { triangles } = surface;
  const facing = new Int8Array(triangles.length / 3);
  const patches: Patch[] = [];
  for (let seed = 0; seed < facing.length; seed++) {
    if (facing[seed]) continue;
    const patch: Patch = { triangles: [seed], area: 0, seams: new Map() };
    let agreement = 0;
    facing[seed] = 1;
    for (const triangle of patch.triangles) {
      const area = length(normalOf(cornersOf(surface, triangle))) / 2;
      patch.area += area;
      agreement += facing[triangle] * area;
      for (let half = 3 * triangle; half < 3 * triangle + 3; half++) {
        const edge = edgeOf[half];
        if (degree[edge] > 2) {
          addSeam(patch.seams, edge, facing[triangle] * Math.sign(triangles[nextCorner(half)] - triangles[half]));
        } else if (degree[edge] === 2) {
          const twin = pair[edge] ^ half;
          const neighbour = Math.floor(twin / 3);
          if (facing[neighbour]) continue;
          facing[neighbour] = triangles[twin] === triangles[half] ? -facing[triangle] : facing[triangle];
          patch.triangles.push(neighbour);
        }
      }
    }
    if (agreement < 0) reverse(patch, facing);
    patches.push(patch);
  }
  return { patches, facing };
}

/** Grows shells from the largest patches, each time by the patch that closes most of the shell's seams. */
export function joinPatches(patches: Patch[], facing: Int8Array): Patch[] {
  const free = new Set([...patches].sort((a, b) => b.area - a.area));
  const meeting = new Map<number, Patch[]>();
  for (const patch of free) {
    for (const edge of patch.seams.keys()) if (!meeting.get(edge)?.push(patch)) meeting.set(edge, [patch]);
  }
  const shells: Patch[] = [];
  for (const shell of free) {
    free.delete(shell);
    shells.push(shell);
    // A Map's iterator also visits the seams that are added on the way.
    for (const [edge, count] of shell.seams) {
      let best: { patch: Patch; sign: number; gain: number } | undefined;
      for (const patch of meeting.get(edge)!.slice(0, MAX_PATCHES_AT_EDGE)) {
        if (!free.has(patch)) continue;
        const sign = -Math.sign(count * patch.seams.get(edge)!);
        // Of two that close as much, the one that fits as the file has it.
        let gain = sign / 4;
        for (const [other, added] of patch.seams) {
          const open = shell.seams.get(other) ?? 0;
          gain += Math.abs(open) - Math.abs(open + sign * added);
        }
        if (!best || gain > best.gain) best = { patch, sign, gain };
      }
      if (!best) continue;
      free.delete(best.patch);
      if (best.sign < 0) reverse(best.patch, facing);
      for (const triangle of best.patch.triangles) shell.triangles.push(triangle);
      for (const [other, added] of best.patch.seams) addSeam(shell.seams, other, added);
      shell.area += best.patch.area;
    }
  }
  return shells;
}
