// What a mesh adds to a scan's projection, and how its time grows with its triangles.
import { affineOf } from '../../../src/core/vec.js';
import { rotationAbout } from '../../../src/geometry/rotation.js';
import { gridCenter } from '../../../src/geometry/views.js';
import { createProjector, loadVolume, type Body, type Mesh, type Projector, type Vec3 } from '../../../src/index.js';
import { syntheticChest } from '../../../src/phantom/chest.js';
import { median } from '../median.js';
import { ANGLES, benchView } from '../scenes.js';

/** About the size of a hip implant, and of a pelvis. */
const SIZES_MM = [100, 250];
const COUNTS = [10_000, 100_000, 1_000_000];

export interface MeshFigures {
  backend: 'webgl2' | 'cpu';
  scanMs: number;
  added: { acrossMm: number; ms: number }[];
  alone: { triangles: number; ms: number; setUpMs: number }[];
}

/** A thick ring, which a ray crosses up to four times, of about this many triangles. */
function torus(count: number, acrossMm: number): Mesh {
  const rings = Math.round(Math.sqrt(count));
  const sides = Math.round(rings / 2);
  const [positions, triangles] = [new Float32Array(3 * rings * sides), new Uint32Array(6 * rings * sides)];
  const vertex = (i: number, j: number): number => (i % rings) * sides + (j % sides);
  for (let i = 0; i < rings; i++) {
    for (let j = 0; j < sides; j++) {
      const [round, through] = [(2 * Math.PI * i) / rings, (2 * Math.PI * j) / sides];
      const radius = (acrossMm / 6) * (2 + Math.cos(through));
      const [a, b, c, d] = [vertex(i, j), vertex(i + 1, j), vertex(i + 1, j + 1), vertex(i, j + 1)];
      positions.set([radius * Math.cos(round), radius * Math.sin(round), (acrossMm / 6) * Math.sin(through)], 3 * a);
      triangles.set([a, b, c, a, c, d], 6 * a);
    }
  }
  return { positions, triangles, warnings: [] };
}

/** For each projector, the mean over the angles of its median. They take turns, after a round to warm up. */
async function timeAll(projectors: Projector[], center: Vec3, rounds: number): Promise<number[]> {
  const times = projectors.map(() => ANGLES.map((): number[] => []));
  for (let round = 0; round <= rounds; round++) {
    for (const [a, degrees] of ANGLES.entries()) {
      for (const [p, projector] of projectors.entries()) {
        const start = performance.now();
        await projector.project(benchView(center, degrees));
        if (round) times[p][a].push(performance.now() - start);
      }
    }
  }
  for (const projector of projectors) projector.dispose();
  return times.map((byAngle) => byAngle.map(median).reduce((a, b) => a + b) / ANGLES.length);
}

export async function measureMeshes(urls: string[], rounds: number): Promise<MeshFigures[]> {
  const volume = urls.length > 0 ? await loadVolume(urls) : (await syntheticChest()).volume;
  const center = gridCenter(volume);
  const pose = affineOf(...rotationAbout(0, 60), center);
  const bodyOf = (count: number, mm: number): Body => ({ mesh: torus(count, mm), material: 'titanium', pose });
  const results: MeshFigures[] = [];
  for (const backend of ['webgl2', 'cpu'] as const) {
    const scenes = [await createProjector(volume, { backend })];
    for (const mm of SIZES_MM)
      scenes.push(await createProjector({ bodies: [{ volume }, bodyOf(1e5, mm)] }, { backend }));
    const [scanMs, ...withMesh] = await timeAll(scenes, center, rounds);

    const alone: MeshFigures['alone'] = [];
    for (const triangles of COUNTS) {
      const bodies = [bodyOf(triangles, SIZES_MM[1])];
      const start = performance.now();
      const projector = await createProjector({ bodies }, { backend });
      const setUpMs = performance.now() - start;
      alone.push({ triangles, setUpMs, ms: (await timeAll([projector], center, rounds))[0] });
    }
    results.push({ backend, scanMs, added: withMesh.map((ms, k) => ({ acrossMm: SIZES_MM[k], ms })), alone });
  }
  return results;
}
