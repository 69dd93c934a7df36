import { setTextureParameters } from 'twgl.js';
import shader from '../../../glsl/projector/mesh.frag.glsl';
import { regionOf, type Patches } from '../../core/image.js';
import { createTaskQueue } from '../../core/task-queue.js';
import type { Device } from '../../gl/device.js';
import { sendDraws, type Draw, type DrawOptions } from '../../gl/draws.js';
import { GpuFailure } from '../../gl/failure.js';
import { TargetCache } from '../../gl/target-cache.js';
import type { GpuImage } from '../../gl/target.js';
import { castInTiles, type Job } from '../backend.js';
import { jobOf } from '../create-projector.js';
import { readParts, readPixels } from '../ray-image.js';
import { buildBvh, type Bvh } from './bvh.js';
import type { MeshBackend } from './cpu-mesh.js';

/** An image that is read back is drawn in tiles of this side. Every device allows it. */
const MAX_TILE = 2048;
/**
 * A fan of many long, thin triangles defeats the hierarchy. It would be slow, and some drivers end a long loop without
 * a word.
 */
const MAX_FETCHES_PER_RAY = 5000;

/** A texture that is about square, with a width of 2 to the power of `widthBits`. */
function upload(device: Device, texels: Int32Array): { tree: WebGLTexture; widthBits: number; release(): void } {
  const { gl } = device;
  const count = texels.length / 4;
  const widthBits = Math.ceil(Math.log2(count) / 2);
  const width = 2 ** widthBits;
  const rows = Math.floor(count / width);
  if (width > device.maxTargetSize) throw new GpuFailure('memory', 'A mesh is larger than a texture may be here.');
  const tree = gl.createTexture();
  const release = device.own(() => gl.deleteTexture(tree));
  try {
    device.checked('a mesh', () => {
      gl.bindTexture(gl.TEXTURE_2D, tree);
      gl.texStorage2D(gl.TEXTURE_2D, 1, gl.RGBA32I, width, rows + 1);
      setTextureParameters(gl, tree, { minMag: gl.NEAREST, wrap: gl.CLAMP_TO_EDGE });
      gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, 0, width, rows, gl.RGBA_INTEGER, gl.INT, texels);
      const rest = texels.subarray(4 * width * rows);
      if (rest.length) gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, rows, rest.length / 4, 1, gl.RGBA_INTEGER, gl.INT, rest);
    });
  } catch (error) {
    release();
    throw error;
  }
  return { tree, widthBits, release };
}

/** The mesh on one device. Any call may throw a `GpuFailure`, after which this is of no more use. */
export function createWebglMesh(device: Device, { texels, indexToWorld, fetchesPerRay }: Bvh): MeshBackend {
  if (fetchesPerRay > MAX_FETCHES_PER_RAY) throw new GpuFailure('driver', 'A mesh has many long, thin triangles.');
  const { tree, widthBits, release } = upload(device, texels);
  const tileTargets = new TargetCache();
  const enqueue = createTaskQueue();

  /** With oversampling, each pass adds to the one before it, so two targets take turns. */
  async function draw(job: Job, targets: TargetCache, options: DrawOptions): Promise<GpuImage> {
    const adds = job.rays.length > 1;
    const program = await device.program(shader, adds ? ['ADDS'] : []);
    options.signal?.throwIfAborted();
    const images = (adds ? ['even', 'odd'] : ['even']).map((name) => targets.get(device, name, job));
    if (adds) images[0].target.clear();
    const draws = job.rays.map(({ point, direction, reach, axes }): Draw => {
      const [{ target }, earlier] = images.reverse();
      const uniforms = {
        pixelToPoint: point.flat(),
        pixelToDirection: direction.flat(),
        reach,
        indexToWorld: axes.flat(),
        tree,
        widthBits,
        weight: 1 / job.rays.length,
        ...(earlier && { earlier: earlier.target.texture }),
      };
      return {
        region: regionOf(job),
        samples: fetchesPerRay,
        draw: (band) => device.draw(program, uniforms, target, band),
      };
    });
    await sendDraws(device, 'mesh', draws, options);
    options.signal?.throwIfAborted();
    return images[0];
  }

  return {
    info: {
      backend: 'webgl2',
      device: device.name,
      storage: 'RGBA32I',
      target: device.target,
      bytes: texels.byteLength,
    },
    async cast(geometry, { workspace, ...options }) {
      const job = jobOf({ dims: [0, 0, 0], indexToWorld }, geometry, options);
      const shape = { width: job.width, height: job.height, channels: 1 as const };
      const side = Math.max(job.width, job.height);
      if (workspace && side <= Math.min(device.maxTargetSize, 2 * MAX_TILE)) {
        return { ...shape, parts: [await draw(job, workspace.targets, options)] };
      }
      const castTile = (tile: Job): Promise<Patches[]> =>
        enqueue(async () => readParts({ ...tile, parts: [await draw(tile, tileTargets, options)] }));
      if (side <= MAX_TILE) return { ...shape, parts: await castTile(job) };
      return castInTiles(job, { width: MAX_TILE, height: MAX_TILE }, castTile);
    },
    dispose() {
      tileTargets.dispose();
      release();
    },
  };
}

/** An octahedron from a corner, with rays through its edges and vertices. Throws unless the chords are right. */
async function drawOctahedron(device: Device): Promise<void> {
  const positions = Float32Array.of(4, 0, 0, -4, 0, 0, 0, 4, 0, 0, -4, 0, 0, 0, 4, 0, 0, -4);
  const triangles = Uint32Array.of(0, 2, 4, 2, 1, 4, 1, 3, 4, 3, 0, 4, 2, 0, 5, 1, 2, 5, 3, 1, 5, 0, 3, 5);
  const mesh = createWebglMesh(device, buildBvh({ positions, triangles }));
  const chords = await mesh
    .cast(
      { direction: [0, 0, 1], center: [0, 0, 0], u: [1, 0, 0], v: [0, 1, 0], width: 9, height: 9 },
      { signal: new AbortController().signal },
    )
    .then(readPixels)
    .finally(mesh.dispose);
  const exact = (i: number): number => 2 * Math.max(4 - Math.abs((i % 9) - 4) - Math.abs(Math.floor(i / 9) - 4), 0);
  if (!chords.every((chord, i) => Math.abs(chord - exact(i)) < 1e-3)) {
    throw new GpuFailure('driver', 'The GPU drew a test mesh wrongly.');
  }
}

const trials = new WeakMap<Device, Promise<void>>();

/** Finds out by drawing, once for each device, whether it casts meshes correctly. Rejects with a `GpuFailure`. */
export const tryMeshesOn = (device: Device): Promise<void> =>
  trials.get(device) ?? trials.set(device, drawOctahedron(device)).get(device)!;
