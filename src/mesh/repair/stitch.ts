// Closes cracks, which CAD programs leave where they tessellate each face alone, and text formats by rounding.
import { addScaled, dot, length, subtract, type Vec3 } from '../../core/vec.js';
import { nextCorner, vertexAt, type Surface } from '../surface.js';
import { TripleTable } from './triple-table.js';

/** A gap counts as a crack only if it is narrower than this share of the edges beside it. */
const MAX_GAP_PER_EDGE = 0.25;

/** Calls `visit` with each cell of a cubic grid that the box between two points, grown by `margin`, touches. */
function forCells(a: Vec3, b: Vec3, margin: number, cell: number, visit: (...index: Vec3) => void): void {
  const low = a.map((value, i) => Math.floor((Math.min(value, b[i]) - margin) / cell));
  const high = a.map((value, i) => Math.floor((Math.max(value, b[i]) + margin) / cell));
  for (let x = low[0]; x <= high[0]; x++) {
    for (let y = low[1]; y <= high[1]; y++) for (let z = low[2]; z <= high[2]; z++) visit(x, y, z);
  }
}

/** Items by the grid cell that they were put in. */
class SpatialHash {
  private readonly table: TripleTable;
  private readonly last: Int32Array;
  private readonly items: number[] = [];
  private readonly before: number[] = [];
  /** Searches find nothing after this many items, which keeps the time linear in a heap of stray triangles. */
  private budget: number;

  constructor(
    capacity: number,
    private readonly cell: number,
  ) {
    this.table = new TripleTable(capacity);
    this.last = new Int32Array(capacity).fill(-1);
    this.budget = 5e6 + 10 * capacity;
  }

  add(item: number, point: Vec3): void {
    forCells(point, point, 0, this.cell, (x, y, z) => {
      const id = this.table.add(x, y, z);
      this.before.push(this.last[id]);
      this.last[id] = this.items.push(item) - 1;
    });
  }

  near(a: Vec3, b: Vec3, margin: number, visit: (item: number) => void): void {
    forCells(a, b, margin, this.cell, (x, y, z) => {
      const id = this.table.find(x, y, z);
      let at = id < 0 ? -1 : this.last[id];
      for (; at >= 0 && this.budget-- > 0; at = this.before[at]) visit(this.items[at]);
    });
  }
}

const endsOf = ({ positions, triangles }: Surface, half: number): [Vec3, Vec3] => [
  vertexAt(positions, triangles[half]),
  vertexAt(positions, triangles[nextCorner(half)]),
];

/** The triangles, with the vertices of `rim` that lie within `tolerance` of each other made one. */
export function snapVertices(surface: Surface, rim: number[], tolerance: number): Uint32Array {
  const { positions, triangles } = surface;
  const reach = new Float64Array(positions.length / 3).fill(Infinity);
  for (const half of rim) {
    const limit = Math.min(tolerance, MAX_GAP_PER_EDGE * length(subtract(...endsOf(surface, half))));
    for (const end of [triangles[half], triangles[nextCorner(half)]]) reach[end] = Math.min(reach[end], limit);
  }
  const longest = reach.reduce((most, limit) => (limit < Infinity ? Math.max(most, limit) : most), 0);
  const kept = new SpatialHash(reach.length, 4 * longest);
  const target = Uint32Array.from(reach, (limit, vertex) => {
    if (limit === Infinity) return vertex;
    const point = vertexAt(positions, vertex);
    let nearest = vertex;
    kept.near(point, point, limit, (other) => {
      const distance = length(subtract(point, vertexAt(positions, other)));
      if (distance <= Math.min(limit, reach[other])) [nearest, limit] = [other, distance];
    });
    if (nearest === vertex) kept.add(vertex, point);
    return nearest;
  });
  return triangles.map((vertex) => target[vertex]);
}

/** The triangles, and slivers that join each edge of `rim` to the vertices of `rim` that lie along it. */
export function fillTJunctions(surface: Surface, rim: number[], tolerance: number): Uint32Array {
  const { positions, triangles } = surface;
  const meanLength = rim.reduce((sum, half) => sum + length(subtract(...endsOf(surface, half))), 0) / rim.length;
  const cell = Math.max(meanLength, tolerance);
  const vertices = new Set<number>();
  for (const half of rim) vertices.add(triangles[half]).add(triangles[nextCorner(half)]);
  const hash = new SpatialHash(vertices.size, cell);
  for (const vertex of vertices) hash.add(vertex, vertexAt(positions, vertex));

  const nearest = new Map<number, { half: number; along: number; distance: number }>();
  for (const half of rim) {
    const [start, end] = endsOf(surface, half);
    const edge = subtract(end, start);
    const limit = Math.min(tolerance, MAX_GAP_PER_EDGE * length(edge));
    const own = triangles.subarray(half - (half % 3), half - (half % 3) + 3);
    const pieces = Math.ceil(length(edge) / cell);
    for (let i = 0; i < pieces; i++) {
      hash.near(addScaled(start, edge, i / pieces), addScaled(start, edge, (i + 1) / pieces), limit, (vertex) => {
        const offset = subtract(vertexAt(positions, vertex), start);
        const along = dot(offset, edge) / dot(edge, edge);
        if (along <= 0 || along >= 1 || own.includes(vertex)) return;
        const distance = length(addScaled(offset, edge, -along));
        if (distance < Math.min(limit, nearest.get(vertex)?.distance ?? limit))
          nearest.set(vertex, { half, along, distance });
      });
    }
  }

  const slivers: number[] = [];
  const junctions = [...nearest].sort(([, a], [, b]) => a.half - b.half || a.along - b.along);
  junctions.forEach(([vertex, { half }], i) => {
    const previous = junctions[i - 1]?.[1].half === half ? junctions[i - 1][0] : triangles[half];
    slivers.push(previous, vertex, triangles[nextCorner(half)]);
  });
  const filled = new Uint32Array(triangles.length + slivers.length);
  filled.set(triangles);
  filled.set(slivers, triangles.length);
  return filled;
}
