// The second stage: from cast rays and a look to a picture.
import { refuseOption, SkiagramError } from '../core/error.js';
import { createPacer } from '../core/pause.js';
import { createTurns } from '../core/turns.js';
import { GpuFailure, type Device } from '../gl/device.js';
import { leaseGpu } from '../gl/shared.js';
import { adjustWindow, displayed, type GreyWindow } from './contrast.js';
import { recorded, tubeOf, type Tube } from './detector.js';
import type { Exposure } from './exposure.js';
import type { Look } from './look.js';
import { automaticWindow, meter, type Metering } from './meter.js';
import { paintOver, type Tint } from './paint.js';
import type { Plane } from './passes.js';
import { createRunner, type Runner } from './runner.js';
import { twinEngine } from './twin.js';
import { webglEngine } from './webgl.js';

export { expose, kneeOf, type Exposure, type Subject } from './exposure.js';
export type { Tint };

/** A radiograph. The top row comes first. */
export interface Picture {
  width: number;
  height: number;
  /** Four bytes a pixel, as `ImageData` takes them. */
  rgba: Uint8ClampedArray<ArrayBuffer>;
  /** One number a pixel, from 0 (black) to 1 (white). */
  grey: Float32Array;
  /** The window that was used, in −ln of the transmission. */
  window: GreyWindow;
}

interface RenderOptions {
  tints?: readonly Tint[];
  signal?: AbortSignal;
}

export interface Stage {
  /** What made the last picture. */
  readonly backend: 'webgl2' | 'cpu';
  /** Calls take turns. Give the same `exposure` again and only the passes that the look has changed are run. */
  render(exposure: Exposure, look: Look, options?: RenderOptions): Promise<Picture>;
  /** The same without `grey`, which is quicker and takes half the memory. */
  renderBytes(exposure: Exposure, look: Look, options?: RenderOptions): Promise<Omit<Picture, 'grey'>>;
  /** Pending and later calls reject with `disposed`. */
  dispose(): void;
}

/** With `webgl2`, the twin still takes over where there is no GPU, it fails, or the image is too large for it. */
export function createStage(backend: 'webgl2' | 'cpu'): Stage {
  let lease = backend === 'webgl2' ? leaseGpu() : undefined;
  let gpu: { device: Device; runner: Runner } | undefined;
  let pacer = createPacer();
  /** That of the picture under way. */
  let signal: AbortSignal | undefined;
  const inTurn = createTurns();
  let disposed = false;
  let beam: { key: string; tube: Tube } | undefined;
  const meterings = new WeakMap<Exposure, Metering>();
  const [twin, meterTwin] = [createRunner(twinEngine(pace)), createRunner(twinEngine(pace))];

  function throwIfStopped(): void {
    signal?.throwIfAborted();
    if (disposed) throw new SkiagramError('disposed', 'The radiograph stage was disposed.');
  }

  async function pace(): Promise<void> {
    await pacer();
    throwIfStopped();
  }

  function leaveGpu(): void {
    gpu?.runner.dispose();
    lease?.release();
    gpu = lease = undefined;
  }

  async function runOnGpu(graph: Plane): Promise<Float32Array | undefined> {
    try {
      return await lease?.run(async (device) => {
        await pace();
        if (Math.max(graph.width, graph.height) > device.maxTargetSize) return undefined;
        if (gpu?.device !== device) gpu = { device, runner: createRunner(webglEngine(device, throwIfStopped)) };
        return gpu.runner.run(graph);
      });
    } catch (error) {
      if (!(error instanceof GpuFailure || (error instanceof SkiagramError && error.code === 'no-webgl'))) throw error;
      leaveGpu();
      return undefined;
    }
  }

  /** With `keepsGrey` false, the picture's `grey` has been overwritten by its `rgba`. */
  async function render(exposure: Exposure, look: Look, options: RenderOptions, keepsGrey: boolean): Promise<Picture> {
    const { tints = [] } = options;
    [signal, pacer] = [options.signal, createPacer()];
    await pace();
    const { width, height } = exposure.integrals;
    if (tints.some(({ pathMm }) => pathMm.length !== width * height)) {
      refuseOption(`Each tint must have ${width} × ${height} pixels, as the image has.`);
    }
    const key = [look.kvp, look.aluminiumMm, look.copperMm, look.energyKev].join();
    if (beam?.key !== key) beam = { key, tube: tubeOf(look) };
    const metering = meterings.get(exposure) ?? meter(exposure);
    meterings.set(exposure, metering);
    const { scaling } = metering;

    const steady = { ...look, doseMicrogray: null, blurMm: 0 };
    const metered = await meterTwin.run(recorded(metering.rays, steady, beam.tube, scaling));
    const automatic = automaticWindow(metered, metering, look);
    const pixelMm = Math.sqrt(exposure.pixelMm[0] * exposure.pixelMm[1]) * scaling.size;
    const graph = displayed(recorded(exposure, look, beam.tube, scaling), pixelMm, look, automatic);

    const fromGpu = await runOnGpu(graph);
    // The page had its turn while the GPU worked.
    if (fromGpu) pacer = createPacer();
    const grey = fromGpu ?? (await twin.run(graph));
    backend = fromGpu ? 'webgl2' : 'cpu';
    const rgba = await paintOver(keepsGrey ? grey.slice() : grey, tints, scaling.size, pace);
    return { width, height, rgba, grey, window: adjustWindow(automatic, look) };
  }

  return {
    get backend() {
      return backend;
    },
    render: (exposure, look, options = {}) => inTurn(() => render(exposure, look, options, true)),
    async renderBytes(exposure, look, options = {}) {
      const { width, height, rgba, window } = await inTurn(() => render(exposure, look, options, false));
      return { width, height, rgba, window };
    },
    dispose() {
      disposed = true;
      // A picture under way may still make targets, so they are freed once more after it.
      for (const runner of [gpu?.runner, twin, meterTwin]) void inTurn(async () => runner?.dispose());
      leaveGpu();
    },
  };
}
