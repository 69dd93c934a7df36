// From a view to a picture: the rays, then the look, both on one device and in memory that is used again.
import { abortable, linkedTo } from '../core/abort.js';
import { SkiagramError } from '../core/error.js';
import type { Device } from '../gl/device.js';
import type { DrawOptions } from '../gl/draws.js';
import { GpuFailure } from '../gl/failure.js';
import { isOnGpu, Workspace } from '../projector/ray-image.js';
import { createCpuPipeline } from './cpu/pipeline.js';
import { imagesOf } from './graph/layers.js';
import type { Pipeline, Rendering, RenderJob } from './pipeline.js';
import { createWebglPipeline } from './webgl/pipeline.js';

export interface Renderer {
  /**
   * The workspace to cast an image of this name in. On a GPU, each cast there overwrites the last. There is none once
   * the GPU has failed at a look: the rays then come to the page, and the CPU makes the picture.
   */
  workspaceOf(image: string): Workspace | undefined;
  /** An image that the last job did not have must be newly cast. On a GPU, one job must be sent before the next. */
  render(job: RenderJob, options?: DrawOptions): Promise<Rendering>;
  /** Throws the error again, unless it is a failure of the GPU after which casting and rendering again will help. */
  recoverFrom(error: unknown): void;
  /** Pending and later calls reject with `disposed`. */
  dispose(): void;
}

export function createRenderer(): Renderer {
  const workspaces = new Map<string, Workspace>();
  const lifetime = new AbortController();
  let current: { device?: Device; pipeline: Pipeline } | undefined;
  let hasGpuFailed = false;

  function free(): void {
    current?.pipeline.dispose();
    current = undefined;
    for (const workspace of workspaces.values()) workspace.dispose();
  }

  return {
    workspaceOf(image) {
      if (hasGpuFailed || lifetime.signal.aborted) return undefined;
      return workspaces.get(image) ?? workspaces.set(image, new Workspace()).get(image);
    },
    async render(job, { signal, isImmediate } = {}) {
      const call = linkedTo(lifetime.signal, signal);
      try {
        call.signal.throwIfAborted();
        // A scene without a scan has its first rays in a layer.
        const [first] = imagesOf(job.exposure).flatMap(({ parts }) => parts);
        const device = first && isOnGpu(first) ? first.device : undefined;
        if (!current || current.device !== device) {
          current?.pipeline.dispose();
          current = { device, pipeline: device ? createWebglPipeline(device) : createCpuPipeline() };
        }
        return await abortable(current.pipeline.render(job, { signal: call.signal, isImmediate }), call.signal);
      } finally {
        call.unlink();
      }
    },
    recoverFrom(error) {
      lifetime.signal.throwIfAborted();
      if (!(error instanceof GpuFailure) || (hasGpuFailed && !error.isLoss)) throw error;
      // The projector counts losses, and moves to the CPU when they go on.
      hasGpuFailed ||= !error.isLoss;
      free();
    },
    dispose() {
      lifetime.abort(new SkiagramError('disposed', 'This was disposed while it was in use.'));
      free();
    },
  };
}
