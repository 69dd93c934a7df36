import { add, dot, length, subtract, type Vec3 } from '../../core/vec.js';
import { cornersOf, normalOf, vertexAt, type Surface } from '../surface.js';
import { holeFinder, hubOf } from './holes.js';
import { findPatches, joinPatches, type Patch } from './patches.js';
import type { Edges } from './weld.js';

/** A closed, outward part of a surface: the triangles from `start` up to `end`, of which those from `caps` are added. */
export interface Shell {
  start: number;
  caps: number;
  end: number;
  volume: number;
  /** Whether the file has most of it facing inward. */
  wasInward: boolean;
}

export interface ClosedSurface extends Surface {
  shells: Shell[];
  holes: number;
  /** Triangles that faced against their neighbours. */
  flipped: number;
  /** In mm²: of the file's triangles that were kept, of the caps, and of the sheets that were left out. */
  area: { kept: number; caps: number; sheets: number };
}

/** An open shell whose caps would have this share of its own area is a sheet. A hemisphere's have 0.5. */
const SHEET_CAP_SHARE = 0.9;
/** A shell with less volume than this, over its area to the power 1.5, is flat. A foil of 1 : 10,000 has 3.5e-5. */
const FLAT = 1e-7;

/** Two parts that touch each bring a copy of the wall between them, which is no surface of the whole. */
function dropSharedWalls(patches: Patch[], copies: Uint32Array): Patch[] {
  // Where a whole mesh is written twice, or with both sides, only the walls have more copies than that.
  const usual = Math.round(copies.reduce((sum, count) => sum + count, 0) / copies.length - 0.25);
  return patches.filter(({ seams, triangles }) => !seams.size || triangles.some((each) => copies[each] <= usual));
}

/** Orients each connected part outward, caps its holes, and leaves out those that enclose nothing. */
export function closeShells(surface: Surface, edges: Edges, copies: Uint32Array): ClosedSurface {
  const { patches, facing } = findPatches(surface, edges);
  const parts = joinPatches(dropSharedWalls(patches, copies), facing);
  const holesOf = holeFinder(surface.triangles, facing, edges);
  const hubs: number[] = [];
  const corners: number[] = [];
  const found = { shells: [] as Shell[], holes: 0, flipped: 0, area: { kept: 0, caps: 0, sheets: 0 } };

  for (const part of parts) {
    const [apex] = cornersOf(surface, part.triangles[0]);
    const cone = (points: [Vec3, Vec3, Vec3]): number => dot(subtract(points[0], apex), normalOf(points)) / 6;
    let volume = part.triangles.reduce((sum, each) => sum + facing[each] * cone(cornersOf(surface, each)), 0);
    let capArea = 0;
    const holes = holesOf(part.triangles).map((loop) => ({ loop, hub: hubOf(surface.positions, loop) }));
    for (const { loop, hub } of holes) {
      let normal: Vec3 = [0, 0, 0];
      loop.forEach((to, i) => {
        const fan: [Vec3, Vec3, Vec3] = [
          hub,
          vertexAt(surface.positions, to),
          vertexAt(surface.positions, loop.at(i - 1)!),
        ];
        volume += cone(fan);
        normal = add(normal, normalOf(fan));
      });
      capArea += length(normal) / 2;
    }
    if (capArea > SHEET_CAP_SHARE * part.area || Math.abs(volume) <= FLAT * part.area ** 1.5) {
      if (holes.length) found.area.sheets += part.area;
      continue;
    }

    const emit = (a: number, b: number, c: number, sign: number): number =>
      sign * volume > 0 ? corners.push(a, b, c) : corners.push(a, c, b);
    const start = corners.length / 3;
    for (const each of part.triangles) {
      emit(surface.triangles[3 * each], surface.triangles[3 * each + 1], surface.triangles[3 * each + 2], facing[each]);
      if (facing[each] < 0) found.flipped++;
    }
    const caps = corners.length / 3;
    for (const { loop, hub } of holes) {
      const vertex = (surface.positions.length + hubs.push(...hub)) / 3 - 1;
      loop.forEach((to, i) => emit(vertex, to, loop.at(i - 1)!, 1));
    }
    found.shells.push({ start, caps, end: corners.length / 3, volume: Math.abs(volume), wasInward: volume < 0 });
    found.holes += holes.length;
    found.area.kept += part.area;
    found.area.caps += capArea;
  }

  const positions = new Float32Array(surface.positions.length + hubs.length);
  positions.set(surface.positions);
  positions.set(hubs, surface.positions.length);
  return { positions, triangles: new Uint32Array(corners), ...found };
}
