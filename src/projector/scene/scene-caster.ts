// A scene is a thin layer over one caster for each distinct volume or mesh.
import { linkedTo } from '../../core/abort.js';
import { refuseOption, SkiagramError } from '../../core/error.js';
import { addPatches } from '../../core/image.js';
import { checkGeometry } from '../../geometry/check-geometry.js';
import type { Geometry } from '../../geometry/geometry.js';
import { checkPoses, intoBody } from '../../geometry/pose.js';
import type { Mesh } from '../../mesh/mesh.js';
import type { Volume } from '../../volume/volume.js';
import { createRayCaster } from '../create-projector.js';
import { createMeshCaster } from '../mesh/mesh-caster.js';
import { readParts, readPixels } from '../ray-image.js';
import { BACKENDS, type Projection, type ProjectOptions, type Projector } from '../types.js';
import type { ProjectorInfo, ProjectorOptions, Scheduling } from '../types.js';
import { checkBodies, type CheckedBody } from './body.js';
import { castBody, type PosedBody, type ShapeCaster } from './cast-body.js';
import { materialDensity } from './materials.js';

/** The projector of a scene, as the library's own later stages see it. */
export interface SceneCaster extends Projector {
  /** The bodies with a call's `poses`, which are checked, or with their own. */
  posed(poses?: ProjectOptions['poses']): PosedBody[];
  /** Aborts at `dispose`. */
  readonly lifetime: AbortSignal;
}

/** The sum of the bodies' line integrals. `onProgress` follows the first. */
export async function projectBodies(
  bodies: PosedBody[],
  unchecked: Geometry,
  { method, oversampling, signal, onProgress }: ProjectOptions & Pick<Scheduling, 'onProgress'> = {},
): Promise<Projection> {
  const geometry = checkGeometry(unchecked);
  const { width, height } = geometry;
  const [{ caster, material, pose }] = bodies;
  // A lone volume needs no second image, and gives the same bits as its own projector.
  if (bodies.length === 1 && !material) {
    const image = await caster.castImage(intoBody(geometry, pose), { method, oversampling, signal, onProgress });
    return { width, height, data: await readPixels(image) };
  }
  const casts = bodies.map(async (body, k) => {
    const options = { method, oversampling, signal, onProgress: k ? undefined : onProgress };
    const placed = await castBody(body, geometry, options);
    return { ...placed, parts: await readParts(placed.image), material: body.material };
  });
  const sum = { width, height, channels: 1 as const, data: new Float32Array(width * height) };
  // In the order of the bodies, so that the sum has the same bits each time.
  for (const { x, y, parts, material } of await Promise.all(casts)) {
    const density = material ? materialDensity(material) : 1;
    for (const part of parts) {
      if (density !== 1) for (let i = 0; i < part.data.length; i++) part.data[i] *= density;
      addPatches(sum, part, x, y);
    }
  }
  return { width, height, data: sum.data };
}

/** Fills `casters`. The largest volume chooses the backend, and the other shapes follow it. */
async function createCasters(
  bodies: CheckedBody[],
  { backend, signal }: ProjectorOptions,
  casters: Map<Volume | Mesh, ShapeCaster>,
): Promise<void> {
  const shapes = [...new Set(bodies.map(({ shape }) => shape))];
  const volumes = shapes.filter((shape) => 'data' in shape).sort((a, b) => b.data.length - a.data.length);
  let leader: ShapeCaster | undefined;
  for (const volume of volumes) {
    const options = {
      backend: leader && !leader.gpu ? 'cpu' : backend,
      originalVoxels: volumes[0].data.length,
      signal,
    };
    casters.set(volume, await createRayCaster(volume, options as ProjectorOptions));
    leader ??= casters.get(volume);
  }
  for (const shape of shapes) {
    if ('data' in shape) continue;
    const name = `bodies[${bodies.findIndex((body) => body.shape === shape)}].mesh`;
    const wantsGpu = leader && ((): boolean => !!leader.gpu);
    casters.set(shape, await createMeshCaster(shape, { backend, wantsGpu, name, signal }));
  }
}

export async function createSceneCaster(unchecked: unknown, options: ProjectorOptions = {}): Promise<SceneCaster> {
  const { backend = 'auto', signal } = options;
  if (!BACKENDS.includes(backend)) refuseOption(`backend is ${backend}, but must be one of ${BACKENDS.join(', ')}.`);
  const checked = checkBodies(unchecked);
  const lifetime = linkedTo();
  const casters = new Map<Volume | Mesh, ShapeCaster>();

  function dispose(): void {
    lifetime.abort(new SkiagramError('disposed', 'This projector was disposed. Create a new one.'));
    for (const caster of casters.values()) caster.dispose();
  }

  await createCasters(checked, { backend, signal }, casters).catch((error: unknown) => {
    dispose();
    throw error;
  });
  const ownPoses = checked.map(({ pose }) => pose);
  const posed: SceneCaster['posed'] = (poses) =>
    checkPoses(poses, ownPoses).map((pose, k) => {
      const { shape, material } = checked[k];
      return { caster: casters.get(shape)!, material, pose };
    });

  return {
    posed,
    lifetime: lifetime.signal,
    get info(): ProjectorInfo {
      const all = [...casters.values()].map(({ info }) => info);
      const total = (field: 'bricks' | 'bytes'): number => all.reduce((sum, info) => sum + info[field], 0);
      const reasons = [...new Set(all.flatMap((info) => info.reasons))];
      return { ...all[0], bricks: total('bricks'), bytes: total('bytes'), reasons };
    },
    async project(geometry, projectOptions) {
      const { method, oversampling, signal, poses } = projectOptions ?? {};
      return projectBodies(posed(poses), geometry, { method, oversampling, signal });
    },
    dispose,
  };
}
