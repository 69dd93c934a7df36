import { floatCount, sumPatches, type FloatImage, type ImageShape, type Patches } from '../../core/image.js';
import type { Exposure } from '../exposure.js';
import { buildGraph, sizeScaleOf } from '../graph/build.js';
import type { GreyWindow } from '../graph/contrast.js';
import { imagesOf, sumIntegrals } from '../graph/layers.js';
import type { GraphImage, GraphInput, Pass, PassKind } from '../graph/passes.js';
import { createScheduler } from '../graph/schedule.js';
import type { RenderJob } from '../pipeline.js';
import { KERNELS } from './kernels.js';
import { paint } from './paint.js';
import type { PixelLoops } from './pixel-loops.js';

export interface AddedImage {
  id: number;
  parts: Patches[];
}

/** An image in `memory`, or in new memory if that is too small. Touching new memory can cost more than a pass. */
function imageIn(memory: ArrayBufferLike | undefined, { width, height, channels }: ImageShape): FloatImage {
  const count = floatCount({ width, height, channels });
  const data = memory && memory.byteLength >= 4 * count ? new Float32Array(memory, 0, count) : new Float32Array(count);
  return { width, height, channels, data };
}

/** Runs one job after another on this thread, and keeps their images. */
export class GraphRunner {
  private readonly plan = createScheduler();
  private readonly outputs = new Map<string, FloatImage>();
  private inputs = new Map<number, FloatImage & { name: string }>();
  private last?: { grey: FloatImage; exposure: Exposure<GraphInput> };

  constructor(private readonly loops: PixelLoops) {}

  /** Writes the picture to `bytes`, and gives the automatic window. */
  render(job: RenderJob<GraphInput>, added: AddedImage[], bytes: Uint8ClampedArray): GreyWindow {
    const { exposure, look, tints, size } = job;
    this.load([...imagesOf(exposure), ...tints.map(({ pathMm }) => pathMm)], added);
    const graph = buildGraph(exposure, look, size);
    const { passes, commit } = this.plan(graph.grey);
    for (const pass of passes) this.run(pass);
    commit();
    this.last = { grey: this.imageOf(graph.grey), exposure };
    const loaded = tints.map(({ pathMm, color }) => ({ pathMm: this.imageOf(pathMm), color }));
    paint(bytes, this.last.grey, loaded, sizeScaleOf(exposure));
    const [low, high] = this.imageOf(graph.window).data;
    return { low, high };
  }

  readGrey(): Float32Array {
    return this.last!.grey.data.slice();
  }

  readIntegrals(): Float32Array {
    const { integrals, layers = [] } = this.last!.exposure;
    return sumIntegrals(
      this.imageOf(integrals),
      layers,
      layers.map(({ image }) => this.imageOf(image)),
    );
  }

  private imageOf(image: GraphImage): FloatImage {
    return 'id' in image ? this.inputs.get(image.id)! : this.outputs.get(image.name)!;
  }

  /** Adds up each new image, in the memory of the one that it replaces. */
  private load(wanted: GraphInput[], added: AddedImage[]): void {
    const before = this.inputs;
    const unused = [...before].filter(([id]) => !wanted.some((input) => input.id === id)).map(([, image]) => image);
    this.inputs = new Map([...before].filter(([, image]) => !unused.includes(image)));
    for (const { id, parts } of added) {
      const input = wanted.find((input) => input.id === id)!;
      const image = imageIn(unused.find(({ name }) => name === input.name)?.data.buffer, input);
      sumPatches(image, parts);
      this.inputs.set(id, { ...image, name: input.name });
    }
  }

  private run<Kind extends PassKind>(pass: Pass<Kind>): void {
    const output = imageIn(this.outputs.get(pass.name)?.data.buffer, pass);
    const inputs = Object.entries(pass.inputs).map(([name, image]) => [name, this.imageOf(image)]);
    KERNELS[pass.kind](output, Object.fromEntries(inputs), pass.uniforms, this.loops);
    this.outputs.set(pass.name, output);
  }
}
