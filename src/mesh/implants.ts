// The built-in implants. Each lies along z with its tip towards +z, and its bounds are centred on the origin.
import { refuseOption } from '../core/error.js';
import { clamp } from '../core/math.js';
import type { Mesh } from './mesh.js';

/** A distance from the axis, which may vary with the angle about it in turns, at one z. */
type Ring = [z: number, radius: number | ((turn: number) => number)];

const [SMALLEST_MM, LARGEST_MM] = [0.05, 1000];
/** A multiple of 6 for the hexagon. A pitch has as many rings, so that the triangles' edges follow the helix. */
const SCREW_SEGMENTS = 24;
const MAX_SCREW_SLENDERNESS = 100;

function checkSizes(sizes: Record<string, number>): void {
  for (const [name, size] of Object.entries(sizes)) {
    if (typeof size !== 'number' || !(size >= SMALLEST_MM && size <= LARGEST_MM)) {
      refuseOption(`${name} must be from ${SMALLEST_MM} to ${LARGEST_MM} mm.`);
    }
  }
}

/** Joins rings into a solid. They run up its outside, and either begin and end on the axis or form a loop. */
function lathe(rings: Ring[], segments: number): Mesh {
  const middle =
    (rings.reduce((z, ring) => Math.min(z, ring[0]), 0) + rings.reduce((z, ring) => Math.max(z, ring[0]), 0)) / 2;
  const positions: number[] = [];
  const firsts = rings.map(([z, radius]) => {
    const first = positions.length / 3;
    for (let i = 0; i < (radius ? segments : 1); i++) {
      const [r, angle] = [typeof radius === 'number' ? radius : radius(i / segments), (2 * Math.PI * i) / segments];
      positions.push(r * Math.cos(angle), r * Math.sin(angle), z - middle);
    }
    return first;
  });
  const vertex = (ring: number, i: number): number => firsts[ring] + (rings[ring][1] ? i % segments : 0);
  const triangles: number[] = [];
  rings.forEach(([, radius], ring) => {
    const next = (ring + 1) % rings.length;
    for (let i = 0; i < segments; i++) {
      if (radius) triangles.push(vertex(ring, i), vertex(ring, i + 1), vertex(next, i + 1));
      if (rings[next][1]) triangles.push(vertex(ring, i), vertex(next, i + 1), vertex(next, i));
    }
  });
  return { positions: new Float32Array(positions), triangles: new Uint32Array(triangles), warnings: [] };
}

export function ballMesh({ diameter }: { diameter: number }): Mesh {
  checkSizes({ diameter });
  const [radius, bands] = [diameter / 2, 48];
  const rings = Array.from({ length: bands + 1 }, (_, i): Ring => {
    const angle = (Math.PI * i) / bands;
    return [-radius * Math.cos(angle), i % bands && radius * Math.sin(angle)];
  });
  return lathe(rings, 2 * bands);
}

/** A Kirschner wire: a rod whose `length` includes its point. */
export function wireMesh({ diameter, length }: { diameter: number; length: number }): Mesh {
  checkSizes({ diameter, length });
  const [radius, point] = [diameter / 2, Math.min(1.5 * diameter, length / 4)];
  // prettier-ignore
  return lathe([[0, 0], [0, radius], [length - point, radius], [length, 0]], 64);
}

export interface ScrewSize {
  /** Over the thread. */
  diameter: number;
  /** From under the head to the tip. The head adds 0.8 diameters. */
  length: number;
  /** Whether it has a bore for a guide wire, of 0.3 diameters. */
  cannulated?: boolean;
}

/** The height from 0 to 1 of a buttress thread, whose steep flank faces the head, at a phase in pitches. */
function threadHeight(phase: number): number {
  const part = phase - Math.floor(phase);
  return clamp(Math.min(part * 12, (1 / 2 - part) * 3), 0, 1);
}

/** A bone screw: a right-hand thread, a tapered tip, and a round head with a hexagonal recess. */
export function screwMesh({ diameter, length, cannulated }: ScrewSize): Mesh {
  checkSizes({ diameter, length });
  if (length < 1.5 * diameter || length > MAX_SCREW_SLENDERNESS * diameter) {
    refuseOption(`A screw's length must be from 1.5 to ${MAX_SCREW_SLENDERNESS} times its diameter.`);
  }
  const [core, pitch, bore] = [0.33 * diameter, 0.42 * diameter, cannulated ? 0.15 * diameter : 0];
  const [headRadius, headTop, recessFloor] = [0.75 * diameter, -0.8 * diameter, -0.3 * diameter];
  const hexagon = (turn: number): number => (0.29 * diameter) / Math.cos((((6 * turn) % 1) - 0.5) * (Math.PI / 3));
  // prettier-ignore
  const rings: Ring[] = [[recessFloor, bore], [recessFloor, hexagon], [headTop, hexagon]];

  // The head is a zone of a spheroid, from its flat top to where it is as thin as the core.
  const [top, bottom] = [-0.7, Math.acos(core / headRadius)];
  for (let i = 0; i < 12; i++) {
    const latitude = top + ((bottom - top) * i) / 12;
    const share = (Math.sin(bottom) - Math.sin(latitude)) / (Math.sin(bottom) - Math.sin(top));
    rings.push([share * headTop, headRadius * Math.cos(latitude)]);
  }

  const step = pitch / SCREW_SEGMENTS;
  const tipRadius = Math.max(0.06 * diameter, 1.2 * bore);
  for (let i = 0; (i + 0.5) * step < length; i++) {
    const [z, toTip] = [i * step, length - i * step];
    const root = tipRadius + (core - tipRadius) * Math.sin((Math.PI / 2) * clamp(toTip / (0.8 * diameter), 0, 1));
    // The thread runs out under the head and on the tip.
    const depth = (diameter / 2 - core) * clamp(Math.min(z / pitch - 0.25, toTip / diameter - 0.1), 0, 1);
    rings.push([z, (turn) => root + depth * threadHeight(z / pitch - turn)]);
  }
  rings.push([length, tipRadius], [length, bore]);
  return lathe(rings, SCREW_SEGMENTS);
}
