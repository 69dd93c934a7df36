// Keeps each body's mesh or volume on the scan's device, and gives the painter a cast for each body.
import { createRayCaster } from '../../projector/create-projector.js';
import { createMeshCaster } from '../../projector/mesh/mesh-caster.js';
import type { ShapeCaster } from '../../projector/scene/cast-body.js';
import { castLayer } from '../../radiograph/expose-bodies.js';
import type { BodyCast } from '../render/painter.js';
import type { Context } from '../state.js';
import { shapeOf, type PlacedBody } from './bodies.js';

type Shape = ReturnType<typeof shapeOf>;

export function castBodies(context: Context): void {
  const { state, set } = context;
  /** Not tied to one run of the work below: a drag must not abort an upload. */
  let casters = new Map<Shape, Promise<ShapeCaster>>();
  let casts = new WeakMap<PlacedBody, BodyCast>();
  let isOnGpu: boolean | undefined;
  /** Those that frames may still use, until the next casts replace them. */
  const retired: Promise<ShapeCaster>[] = [];
  const free = (caster: Promise<ShapeCaster>): unknown => caster.then(({ dispose }) => dispose()).catch(() => {});
  context.signal.addEventListener('abort', () => [...retired, ...casters.values()].forEach(free));

  function casterOf(body: PlacedBody, k: number): Promise<ShapeCaster> {
    const shape = shapeOf(body);
    const options = { backend: isOnGpu ? state.backend : 'cpu', signal: context.signal } as const;
    const create = (): Promise<ShapeCaster> =>
      'data' in shape
        ? createRayCaster(shape, { ...options, originalVoxels: state.scan!.volume.data.length })
        : createMeshCaster(shape, { ...options, wantsGpu: () => !!isOnGpu, name: `bodies[${k}].mesh` });
    return casters.get(shape) ?? casters.set(shape, create()).get(shape)!;
  }

  function castOf(body: PlacedBody, caster: ShapeCaster): BodyCast {
    if (casts.get(body)?.body.caster === caster) return casts.get(body)!;
    const posed = { caster, material: body.material, pose: body.pose };
    casts.set(body, { body: posed, cast: (geometry, options) => castLayer(posed, geometry, options) });
    return casts.get(body)!;
  }

  context.follow(['bodies', 'uploaded'], async (signal) => {
    const { bodies, uploaded } = state;
    if (!uploaded) return;
    if (isOnGpu !== !!uploaded.pyramid.original.gpu) {
      retired.push(...casters.values());
      [casters, casts, isOnGpu] = [new Map(), new WeakMap(), !!uploaded.pyramid.original.gpu];
    }
    const results = await Promise.allSettled((bodies ?? []).map(casterOf));
    signal.throwIfAborted();
    const failure = results.find((result) => result.status === 'rejected');
    if (failure) {
      // A body that cannot be drawn must not stay in the list, as if the picture showed it.
      context.fail(failure.reason);
      return set({ bodies: bodies!.filter((_, k) => results[k].status === 'fulfilled'), selectedBody: undefined });
    }
    const ready = results as PromiseFulfilledResult<ShapeCaster>[];
    set({ posed: { bodies, casts: ready.map(({ value }, k) => castOf(bodies![k], value)) } });
    for (const [shape, caster] of casters) {
      if (!bodies?.some((body) => shapeOf(body) === shape) && casters.delete(shape)) retired.push(caster);
    }
    retired.splice(0).forEach(free);
  });
}
