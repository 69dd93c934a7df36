// A batch on WebGL2. Each result is drawn below the last into one image, which is read back once.
import developShader from '../../../glsl/register/develop.frag.glsl';
import momentsShader from '../../../glsl/register/moments.frag.glsl';
import { regionOf, type Channels, type ImageSize } from '../../core/image.js';
import type { Device, Uniforms } from '../../gl/device.js';
import { GpuFailure } from '../../gl/failure.js';
import { TargetCache } from '../../gl/target-cache.js';
import type { GpuImage, Target } from '../../gl/target.js';
import { isOnGpu, Workspace } from '../../projector/ray-image.js';
import type { PosedBody } from '../../projector/scene/cast-body.js';
import type { Drrs, PatchRequest } from '../drrs.js';
import { MOMENTS, PATCH } from '../moments.js';
import type { Level } from '../pyramid.js';
import { castRays, developmentOf, SATURATION_MM } from '../small-drr.js';

/** NaN does not survive every GPU, so a masked pixel holds this. */
const MASKED = 1e30;
/** A DRR of up to so many pixels is sent with no fence. A batch of them is far below any watchdog's limit. */
const MAX_IMMEDIATE_PIXELS = 80 ** 2;

function packReference({ xray, others }: Level): Float32Array {
  const data = new Float32Array(4 * xray.x.length);
  xray.x.forEach((x, i) => {
    data[4 * i] = Number.isNaN(x + xray.y[i]) ? MASKED : x;
    data[4 * i + 1] = xray.y[i] || 0;
    data[4 * i + 2] = others?.x[i] || 0;
    data[4 * i + 3] = others?.y[i] || 0;
  });
  return data;
}

/** Any call may throw a `GpuFailure`. */
export function createGpuDrrs(body: PosedBody, signal?: AbortSignal): Drrs {
  const targets = new TargetCache();
  const workspaces = [0, 1, 2].map(() => new Workspace());
  const references = new Map<Level, GpuImage>();

  function referenceOf(device: Device, level: Level): GpuImage {
    if (references.get(level)?.device === device) return references.get(level)!;
    if (!references.has(level)) references.set(level, undefined!);
    const name = `reference ${[...references.keys()].indexOf(level)}`;
    const image = targets.get(device, name, { ...regionOf(level.xray), channels: 4 });
    image.target.write(packReference(level), regionOf(image));
    references.set(level, image);
    return image;
  }

  /** Casts up to three DRRs, and draws them as the channels of `target`, from its row `top`. */
  async function develop(
    device: Device,
    { level, pose, geometries }: Omit<PatchRequest, 'region'>,
    target: Target,
    top: number,
  ): Promise<void> {
    const { width, height } = geometries[0];
    const textures: WebGLTexture[] = [];
    for (const [k, geometry] of geometries.entries()) {
      const scheduling = { signal, workspace: workspaces[k], isImmediate: width * height <= MAX_IMMEDIATE_PIXELS };
      const [part] = (await castRays({ ...body, pose }, geometry, level.pixelMm, scheduling)).parts;
      if (!part || !isOnGpu(part) || part.device !== device)
        throw new GpuFailure('lost', 'The body has left this device.');
      textures.push(part.target.texture);
    }
    const [first, second = first, third = first] = textures;
    const uniforms: Uniforms = { first, second, third, top, saturation: SATURATION_MM, ...developmentOf(body) };
    device.draw(await device.program(developShader), uniforms, target, { x: 0, y: top, width, height });
  }

  /** Gives the pixels that `draw` has made for each size. A batch that is too tall for one target takes several. */
  async function stacked(
    sizes: ImageSize[],
    channels: Channels,
    draw: (device: Device, k: number, target: Target, top: number) => Promise<void>,
  ): Promise<Float32Array[]> {
    const device = body.caster.gpu!;
    const width = Math.max(...sizes.map((size) => size.width));
    const results: Float32Array[] = [];
    while (results.length < sizes.length) {
      const [first, tops] = [results.length, [0]];
      for (const { height } of sizes.slice(first)) {
        if (tops.at(-1)! + height > device.maxTargetSize) break;
        tops.push(tops.at(-1)! + height);
      }
      const height = tops.pop()!;
      if (!tops.length || width > device.maxTargetSize)
        throw new GpuFailure('memory', 'A DRR is too large for a target.');
      const { target } = targets.get(device, 'batch', { width, height, channels });
      for (const [k, top] of tops.entries()) await draw(device, first + k, target, top);
      const all = await target.read({ x: 0, y: 0, width, height });
      for (const [k, top] of tops.entries()) {
        const length = sizes[first + k].width * channels;
        const data = new Float32Array(length * sizes[first + k].height);
        for (let at = 0, from = top * width * channels; at < data.length; at += length, from += width * channels) {
          data.set(all.subarray(from, from + length), at);
        }
        results.push(data);
      }
    }
    return results;
  }

  return {
    async images(requests) {
      const sizes = requests.map(({ geometry: { width, height } }) => ({ width, height }));
      const images = await stacked(sizes, 1, (device, k, target, top) =>
        develop(device, { ...requests[k], geometries: [requests[k].geometry] }, target, top),
      );
      return images.map((data, k) => ({ ...sizes[k], data }));
    },
    moments(requests) {
      const sizes = requests.map(({ region }) => ({
        width: ((region.width / PATCH) * MOMENTS) / 4,
        height: region.height / PATCH,
      }));
      return stacked(sizes, 4, async (device, k, target, top) => {
        const { level, region, geometries } = requests[k];
        const drrs = targets.get(device, 'drrs', { ...regionOf(geometries[0]), channels: 4 }).target;
        await develop(device, requests[k], drrs, 0);
        const reference = referenceOf(device, level);
        const uniforms = {
          reference: reference.target.texture,
          referenceSize: [reference.width, reference.height],
          drrs: drrs.texture,
          origin: [region.x, region.y],
          top,
        };
        device.draw(await device.program(momentsShader), uniforms, target, { x: 0, y: top, ...sizes[k] });
      });
    },
    dispose: () => [targets, ...workspaces].forEach((held) => held.dispose()),
  };
}
