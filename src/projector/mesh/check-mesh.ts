import { refuseOption } from '../../core/error.js';
import type { Surface } from '../../mesh/surface.js';

function scramble(value: number): number {
  value = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  return Math.imul(value ^ (value >>> 13), 0xc2b2ae35);
}

/** Whether each directed edge has its opposite. A hash of an edge changes sign with its direction, so all cancel. */
function isClosed({ positions, triangles }: Surface): boolean {
  // Adding 0 turns −0 into 0.
  const bits = new Int32Array(positions.map((value) => value + 0).buffer);
  const hashes = new Int32Array(positions.length / 3).map((_, vertex) =>
    scramble(scramble(scramble(bits[3 * vertex] + 1) + bits[3 * vertex + 1]) + bits[3 * vertex + 2]),
  );
  const edge = (from: number, to: number): number => scramble(from + scramble(to)) - scramble(to + scramble(from));
  let sum = 0;
  for (let at = 0; at < triangles.length; at += 3) {
    const [a, b, c] = [hashes[triangles[at]], hashes[triangles[at + 1]], hashes[triangles[at + 2]]];
    sum = (sum + edge(a, b) + edge(b, c) + edge(c, a)) | 0;
  }
  return sum === 0;
}

/** Six times the enclosed volume: the flux of (0, 0, z) through the surface. */
function signedVolume({ positions: p, triangles }: Surface): number {
  let sum = 0;
  for (let at = 0; at < triangles.length; at += 3) {
    const [a, b, c] = [3 * triangles[at], 3 * triangles[at + 1], 3 * triangles[at + 2]];
    const area = (p[b] - p[a]) * (p[c + 1] - p[a + 1]) - (p[b + 1] - p[a + 1]) * (p[c] - p[a]);
    sum += area * (p[a + 2] + p[b + 2] + p[c + 2]);
  }
  return sum;
}

/** A mesh need not come from `loadMesh`, and an open or inside-out one would give a wrong picture. */
export function checkMesh(name: string, mesh: Surface): void {
  const { positions, triangles } = mesh;
  const vertices = positions.length / 3;
  if (positions.length % 3 || !positions.every(Number.isFinite)) {
    refuseOption(`${name}.positions must be three finite numbers for each vertex.`);
  }
  if (triangles.length % 3 || triangles.some((vertex) => vertex >= vertices)) {
    refuseOption(`${name}.triangles must be three indices of vertices for each triangle.`);
  }
  if (!isClosed(mesh)) refuseOption(`${name} has holes or flipped triangles. loadMesh mends them.`);
  if (!(signedVolume(mesh) > 0)) refuseOption(`${name} is empty or inside out. loadMesh turns it.`);
}
