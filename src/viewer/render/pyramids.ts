// Takes what is shown to the device. All views cast their rays through the same pyramids.
import { leaseGpu } from '../../gl/shared.js';
import { leaseCastWorkers } from '../../projector/cpu/pool.js';
import { labelsIn } from '../scan/prepare.js';
import type { Context } from '../state.js';
import type { Mask } from './masks.js';
import { createPyramid } from './pyramid.js';
import { warmUp } from './warm-up.js';

export function buildPyramids(context: Context): void {
  const { state, set, follow } = context;
  warmUp(context);
  // With its last user go a device's shaders and the workers' compiled code, so these outlast a change of volume.
  let leases: { release(): void }[] = [];
  const release = (): void => leases.splice(0).forEach((lease) => lease.release());
  context.signal.addEventListener('abort', release);

  follow(['shown', 'backend'], async (signal) => {
    const { shown, backend } = state;
    if (!shown) return release();
    if (leases.length === 0) leases = [leaseGpu(), leaseCastWorkers()];
    signal.addEventListener('abort', () => set({ uploaded: undefined }));
    await context.until(['isVisible'], () => !!state.isVisible, signal);
    const { volume, clearing, isPreview } = shown;
    const originalVoxels = isPreview ? state.scan!.volume.data.length : undefined;
    const pyramid = await createPyramid(volume, { clearing, backend, originalVoxels, signal });
    signal.throwIfAborted();
    // Workers that were started only for a race would idle for good.
    if (pyramid.original.gpu) leases[1].release();
    const before = state.frame;
    set({ uploaded: { pyramid, isPreview, signal } });
    if (isPreview) return;
    // Halving would hold up the first exact frame. It waits for that, or for the second frame of a drag.
    let frames = 0;
    await context.until(['frame'], () => state.frame !== before && (!!state.frame?.picture || ++frames > 1), signal);
    await pyramid.grow();
  });

  follow(['labels', 'labelModes', 'cutOut', 'backend'], async (signal) => {
    const ids = labelsIn(state, 'tint');
    signal.addEventListener('abort', () => set({ masks: undefined }));
    let made: Mask[] = [];
    try {
      const { labels, cutOut = [], backend } = state;
      if (labels && ids.length)
        made = await (await import('./masks.js')).createMasks(labels, ids, cutOut, { backend, signal });
    } finally {
      if (!signal.aborted) set({ masks: made });
    }
    for (const { pyramid } of made) await pyramid.grow();
  });
}
