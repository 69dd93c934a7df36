// What webgl/ and cpu/ both offer: from cast rays and a look to a picture, on the device that has the rays.
import type { ImageSize } from '../core/image.js';
import type { DrawOptions } from '../gl/draws.js';
import type { RayImage } from '../projector/ray-image.js';
import type { Exposure } from './exposure.js';
import type { GreyWindow } from './graph/contrast.js';
import type { GraphInput } from './graph/passes.js';
import type { Look } from './look.js';
import type { Tint } from './tint.js';

export interface RenderJob<Image = RayImage> {
  exposure: Exposure<Image>;
  look: Look;
  /** Laid on in order. */
  tints: readonly Tint<Image>[];
  /** That of the integrals, or less. */
  size: ImageSize;
}

/** A picture on the device that made it. It lasts until the next is asked for. The top row comes first. */
export interface Rendering extends ImageSize {
  /** Fills a canvas with the picture. A GPU stretches it to `fullSize`; the CPU leaves stretching to the browser. */
  present(pen: CanvasRenderingContext2D, fullSize: ImageSize): void;
  /** Four bytes a pixel. Not of an `isImmediate` picture, whose memory is used again. */
  readBytes(): Promise<Uint8ClampedArray<ArrayBuffer>>;
  readGrey(): Promise<Float32Array>;
  /** The automatic one. */
  readWindow(): Promise<GreyWindow>;
  /** The exposure's line integrals, of all its bodies, without their excess. */
  readIntegrals(): Promise<Float32Array>;
}

export interface Pipeline {
  /** Runs only the passes whose inputs or uniforms differ from the last job's. */
  render(job: RenderJob, options: DrawOptions): Promise<Rendering>;
  dispose(): void;
}

const ids = new WeakMap<RayImage, number>();
let nextId = 0;

/** The job with its images as a graph knows them, and those images by their ids. */
export function graphInputsOf(job: RenderJob): { job: RenderJob<GraphInput>; images: Map<number, RayImage> } {
  const images = new Map<number, RayImage>();
  function inputOf(name: string, image: RayImage): GraphInput {
    if (!ids.has(image)) ids.set(image, nextId++);
    const { width, height, channels } = image;
    images.set(ids.get(image)!, image);
    return { name, width, height, channels, id: ids.get(image)! };
  }
  const { integrals, scout } = job.exposure;
  const layers = job.exposure.layers?.map((layer, k) => ({
    ...layer,
    image: inputOf(`layer ${k}`, layer.image),
    scout: layer.scout && { ...layer.scout, image: inputOf(`layer ${k} scout`, layer.scout.image) },
  }));
  const own = { integrals: inputOf('integrals', integrals), scout: inputOf('scout', scout) };
  const exposure = { ...job.exposure, ...own, layers };
  const tints = job.tints.map(({ pathMm, color }, k) => ({ pathMm: inputOf(`tint ${k}`, pathMm), color }));
  return { job: { ...job, exposure, tints }, images };
}

/** Setting a canvas's size allocates, even if it is the same. */
export function fitCanvas(canvas: ImageSize, { width, height }: ImageSize): void {
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
}
