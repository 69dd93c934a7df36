// What is on screen, as the registration takes it.
import { compose } from '../../core/vec.js';
import { createRayCaster } from '../../projector/create-projector.js';
import type { PosedBody } from '../../projector/scene/cast-body.js';
import type { RayCaster } from '../../projector/types.js';
import { applyClearing } from '../../volume/remove-table.js';
import { selectedOf } from '../bodies/edit.js';
import type { Context, State } from '../state.js';
import { patientPoseOf } from './comparison.js';

const copies = new WeakMap<object, Promise<RayCaster>>();

export function untilUploaded({ state, until }: Context, signal?: AbortSignal): Promise<void> {
  const isReady = (): boolean =>
    state.request === state.scan?.request &&
    (!state.scan || (state.uploaded?.isPreview === false && !state.preparing && state.posed?.bodies === state.bodies));
  return until(['request', 'scan', 'uploaded', 'preparing', 'posed', 'bodies'], isReady, signal);
}

/** The registration reads the voxels themselves, so a table that only the projector leaves out needs a copy. */
async function scanCasterOf({ uploaded, shown, backend }: State): Promise<RayCaster> {
  const { pyramid, signal } = uploaded!;
  const { volume, clearing, hasRemovedTable } = shown!;
  if (!clearing || !hasRemovedTable) return pyramid.original;
  async function copy(): Promise<RayCaster> {
    const cleared = await applyClearing(volume, clearing!, { signal });
    const caster = await createRayCaster(cleared, { backend: pyramid.original.gpu ? backend : 'cpu', signal });
    if (signal.aborted) caster.dispose();
    signal.addEventListener('abort', () => caster.dispose());
    return caster;
  }
  return copies.get(pyramid) ?? copies.set(pyramid, copy()).get(pyramid)!;
}

/** In the X-rays' world. The first is what is moved. Bodies go with the patient, so they are left out then. */
export async function posedBodiesOf(state: State): Promise<PosedBody[]> {
  const pose = patientPoseOf(state);
  const casts = selectedOf(state) ? state.posed!.casts : [];
  const bodies = casts.map(({ body }) => ({ ...body, pose: compose(pose, body.pose) }));
  const selected = bodies.splice(state.selectedBody ?? 0, 1);
  return [...selected, { caster: await scanCasterOf(state), pose }, ...bodies];
}
