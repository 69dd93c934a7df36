// What the first frame needs, whatever the scan, is started while that is still being read.
import { coreCount } from '../../core/cores.js';
import { leaseGpu } from '../../gl/shared.js';
import { leaseCastWorkers } from '../../projector/cpu/pool.js';
import { leaseLookWorkers } from '../../radiograph/cpu/pool.js';
import type { Context } from '../state.js';

/** Starts the GPU's context or, where there is none, the CPU's workers. Gives the function that lets go of them. */
function start(wantsGpu: boolean): () => void {
  const [gpu, casts, looks] = [leaseGpu(), leaseCastWorkers(), leaseLookWorkers()];
  (wantsGpu ? gpu.device() : Promise.reject())
    .catch(() => {
      for (let core = 0; core < coreCount(); core++) casts.worker(core);
      looks.worker(0);
    })
    // The frame meets the same failure, and reports it.
    .catch(() => undefined);
  return () => [gpu, casts, looks].forEach((lease) => lease.release());
}

export function warmUp({ watch, signal }: Context): void {
  let release: (() => void) | undefined;
  watch(['loading', 'frame', 'isVisible'], ({ loading, scan, frame, backend, isVisible }) => {
    if (loading && !frame && isVisible) release ??= start(backend !== 'cpu');
    else if (frame || !scan) {
      release?.();
      release = undefined;
    }
  });
  signal.addEventListener('abort', () => release?.());
}
