// What the first frame needs, whatever the scan, is started while that is still being read.
import { coreCount } from '../../core/cores.js';
import { yieldToEventLoop } from '../../core/event-loop.js';
import { leaseGpu } from '../../gl/shared.js';
import { leaseCastWorkers } from '../../projector/cpu/pool.js';
import { leaseLookWorkers } from '../../radiograph/cpu/pool.js';
import type { Context, State } from '../state.js';

/** Starts the GPU's context and, without a GPU behind it, the CPU's workers. Gives the function that lets go of them. */
function start(backend: State['backend']): () => void {
  const [gpu, casts, looks] = [leaseGpu(), leaseCastWorkers(), leaseLookWorkers()];
  // Chromium's first 2D canvas waits for the GPU process, which is busy once the scan's panels appear.
  document.createElement('canvas').getContext('2d', { willReadFrequently: true })?.fillRect(0, 0, 1, 1);
  yieldToEventLoop()
    .then(async () => backend === 'cpu' || ((await gpu.device()).isSoftware && backend !== 'webgl2'))
    .catch(() => true)
    .then((mayTakeCpu) => {
      if (!mayTakeCpu) return;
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
    // Earlier, the calls would hold up the download's start, and wait for the GPU process to paint the element.
    if (loading?.stage === 'Reading' && !frame && isVisible) release ??= start(backend);
    else if (frame || !scan) {
      release?.();
      release = undefined;
    }
  });
  signal.addEventListener('abort', () => release?.());
}
