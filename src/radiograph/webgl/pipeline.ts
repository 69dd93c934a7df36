// The look on the GPU. It reads the rays where they were drawn, and reads nothing back unless it is asked.
import { regionOf, type FloatImage } from '../../core/image.js';
import type { Device } from '../../gl/device.js';
import { sendDraws } from '../../gl/draws.js';
import { TargetCache } from '../../gl/target-cache.js';
import type { GpuImage } from '../../gl/target.js';
import { isOnGpu, readPixels, type RayImage } from '../../projector/ray-image.js';
import { paint } from '../cpu/paint.js';
import { buildGraph, sizeScaleOf } from '../graph/build.js';
import { imagesOf, sumIntegrals } from '../graph/layers.js';
import type { GraphImage, GraphInput } from '../graph/passes.js';
import { createScheduler } from '../graph/schedule.js';
import { graphInputsOf, type Pipeline } from '../pipeline.js';
import { drawsOfPass } from './draw-pass.js';
import { linkPresenter } from './present.js';

async function read(image: GpuImage): Promise<FloatImage> {
  return { ...image, data: await image.target.read(regionOf(image)) };
}

export function createWebglPipeline(device: Device): Pipeline {
  const targets = new TargetCache();
  const plan = createScheduler();
  /** The id of the image that was last uploaded under each name. */
  const uploaded = new Map<string, number>();

  /** Rays that were cast elsewhere, as a mask's may be, are uploaded. */
  async function load(input: GraphInput, image: RayImage, signal?: AbortSignal): Promise<GpuImage> {
    const [part] = image.parts;
    if (image.parts.length === 1 && isOnGpu(part) && part.device === device) return part;
    if (uploaded.get(input.name) !== input.id) {
      const pixels = await readPixels(image);
      signal?.throwIfAborted();
      targets.get(device, input.name, input).target.write(pixels, regionOf(input));
      uploaded.set(input.name, input.id);
    }
    return targets.get(device, input.name, input);
  }

  return {
    async render(asked, options) {
      const { job, images } = graphInputsOf(asked);
      const { exposure, look, size } = job;
      const inputs = new Map<GraphImage, GpuImage>();
      for (const input of [...imagesOf(exposure), ...job.tints.map(({ pathMm }) => pathMm)]) {
        inputs.set(input, await load(input, images.get(input.id)!, options.signal));
      }
      options.signal?.throwIfAborted();
      device.throwIfLost();
      const imageOf = (image: GraphImage): GpuImage => inputs.get(image) ?? targets.get(device, image.name, image);
      const graph = buildGraph(exposure, look, size);
      const { passes, commit } = plan(graph.grey);
      // All shaders link side by side.
      const [present, ...draws] = await Promise.all([
        linkPresenter(device),
        ...passes.map((pass) => drawsOfPass(device, pass, imageOf, targets)),
      ]);
      await sendDraws(device, 'look', draws.flat(), options);
      commit();

      const [grey, window, integrals] = [graph.grey, graph.window, exposure.integrals].map(imageOf);
      const tints = job.tints.map(({ pathMm, color }) => ({ pathMm: imageOf(pathMm), color }));
      const sizeScale = sizeScaleOf(exposure);
      let greys: Promise<FloatImage> | undefined;
      return {
        ...size,
        present: (pen, fullSize) => present(pen, fullSize, grey, tints, sizeScale),
        async readBytes() {
          const [picture, ...paths] = await Promise.all([
            (greys ??= read(grey)),
            ...tints.map(({ pathMm }) => read(pathMm)),
          ]);
          const bytes = new Uint8ClampedArray(4 * size.width * size.height);
          paint(
            bytes,
            picture,
            paths.map((pathMm, k) => ({ ...tints[k], pathMm })),
            sizeScale,
          );
          return bytes;
        },
        readGrey: async () => (await (greys ??= read(grey))).data,
        readWindow: () => read(window).then(({ data: [low, high] }) => ({ low, high })),
        async readIntegrals() {
          const { layers = [] } = exposure;
          const [own, ...others] = await Promise.all(
            [integrals, ...layers.map(({ image }) => imageOf(image))].map(read),
          );
          return sumIntegrals(own, layers, others);
        },
      };
    },
    dispose: () => targets.dispose(),
  };
}
