// The page's one WebGL2 context. A page gets only 8 to 16, so all projectors and viewers lease this one.
// A lost context is replaced, not waited for: browsers do not always restore one.
import { SkiagramError } from '../core/error.js';
import { Device } from './device.js';
import { GpuFailure } from './failure.js';
import { probeTarget } from './probe-target.js';

const ATTRIBUTES: WebGLContextAttributes = {
  alpha: false,
  antialias: false,
  depth: false,
  stencil: false,
  // A laptop with two GPUs gives the weak one by default.
  powerPreference: 'high-performance',
};
/** After a loss, the browser's GPU process may need a moment before it gives a new context. */
const RETRY_DELAYS_MS = [50, 200, 600, 1500];
const MAX_ATTEMPTS = 4;

let context: WebGL2RenderingContext | null = null;
let current: { device: Device; ready: Promise<void> } | undefined;
let leases = 0;

function createContext(): WebGL2RenderingContext | null {
  // Safari before 17 has OffscreenCanvas without WebGL, so an element comes first.
  if (typeof document !== 'undefined') {
    const canvas = Object.assign(document.createElement('canvas'), { width: 1, height: 1 });
    return canvas.getContext('webgl2', ATTRIBUTES);
  }
  return typeof OffscreenCanvas === 'undefined' ? null : new OffscreenCanvas(1, 1).getContext('webgl2', ATTRIBUTES);
}

function open(): typeof current {
  if (current && !current.device.lost) return current;
  current?.device.close();
  current = undefined;
  const gl = context && !context.isContextLost() ? context : createContext();
  if (!gl) return undefined;
  context = gl;
  const device = new Device(gl);
  return (current = { device, ready: probeTarget(device) });
}

export interface GpuLease {
  /** The working device. Rejects with `no-webgl` if there is none, or with a `GpuFailure`. */
  device(): Promise<Device>;
  /**
   * Runs `work`, and runs it again on a new device if the context is lost meanwhile. What the work keeps between runs
   * must be kept per device. After several losses in a row it rejects with the `GpuFailure`.
   */
  run<T>(work: (device: Device) => Promise<T>): Promise<T>;
  /** The last release deletes whatever is left on the device. */
  release(): void;
}

export function leaseGpu(): GpuLease {
  let released = false;
  leases++;

  function throwIfReleased(): void {
    if (released) throw new SkiagramError('disposed', 'This was disposed while it was in use.');
  }

  async function device(): Promise<Device> {
    for (let attempt = 0; ; attempt++) {
      throwIfReleased();
      const opened = open();
      if (opened) return opened.ready.then(() => opened.device);
      if (!context || attempt === RETRY_DELAYS_MS.length) {
        // The browser has stopped giving this page contexts, so later callers need not wait.
        context = null;
        throw new SkiagramError('no-webgl', "WebGL2 is not available here. Use backend 'auto' or 'cpu'.");
      }
      await new Promise((resume) => setTimeout(resume, RETRY_DELAYS_MS[attempt]));
    }
  }

  return {
    device,
    async run(work) {
      for (let attempt = 1; ; attempt++) {
        try {
          return await work(await device());
        } catch (error) {
          throwIfReleased();
          if (!(error instanceof GpuFailure && error.isLoss) || attempt === MAX_ATTEMPTS) throw error;
        }
      }
    },
    release() {
      if (released) return;
      released = true;
      if (--leases > 0) return;
      current?.device.close();
      current = undefined;
    },
  };
}
