import type { Surface } from '../../mesh/surface.js';
import { corrupt, tooLarge } from '../errors.js';

export const MAX_TRIANGLES = 5_000_000;
export const SIMPLIFY = 'Simplify it first.';

export function checkCounts(name: string, triangles: number, vertices = 0): void {
  if (triangles > MAX_TRIANGLES)
    throw tooLarge(name, `has more than ${MAX_TRIANGLES / 1e6} million triangles`, SIMPLIFY);
  if (vertices > 3 * MAX_TRIANGLES)
    throw tooLarge(name, `has more than ${(3 * MAX_TRIANGLES) / 1e6} million vertices`, SIMPLIFY);
}

function doubled<Values extends Float32Array | Uint32Array>(values: Values): Values {
  const more = new (values.constructor as new (length: number) => Values)(2 * values.length);
  more.set(values);
  return more;
}

/** Collects the vertices and faces of a file that does not say in advance how many it has, or may lie. */
export class SurfaceBuilder {
  vertexCount = 0;
  private cornerCount = 0;
  private positions = new Float32Array(3 * 1024);
  private triangles = new Uint32Array(3 * 1024);

  constructor(private readonly name: string) {}

  addVertex(x: number, y: number, z: number): number {
    checkCounts(this.name, 0, this.vertexCount + 1);
    const at = 3 * this.vertexCount;
    if (at === this.positions.length) this.positions = doubled(this.positions);
    this.positions[at] = x;
    this.positions[at + 1] = y;
    this.positions[at + 2] = z;
    return this.vertexCount++;
  }

  /** As a fan. That is right for a concave polygon too: the triangles outside it face both ways, and cancel. */
  addPolygon(vertices: number[]): void {
    if (!vertices.every((vertex) => vertex === vertex >>> 0)) throw this.badIndex();
    for (let i = 2; i < vertices.length; i++) {
      checkCounts(this.name, this.cornerCount / 3 + 1);
      if (this.cornerCount === this.triangles.length) this.triangles = doubled(this.triangles);
      this.triangles[this.cornerCount++] = vertices[0];
      this.triangles[this.cornerCount++] = vertices[i - 1];
      this.triangles[this.cornerCount++] = vertices[i];
    }
  }

  finish(): Surface {
    const triangles = this.triangles.subarray(0, this.cornerCount);
    if (triangles.some((vertex) => vertex >= this.vertexCount)) throw this.badIndex();
    return { positions: this.positions.subarray(0, 3 * this.vertexCount), triangles };
  }

  private badIndex(): Error {
    return corrupt(this.name, 'has a face with a vertex that does not exist');
  }
}
