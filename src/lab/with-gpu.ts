import { SkiagramError } from '../core/error.js';
import type { Device } from '../gl/device.js';
import { GpuFailure } from '../gl/failure.js';
import { leaseGpu } from '../gl/shared.js';

/** Registers a GPU object, to be disposed when the work ends. */
export type Keep = <T extends { dispose(): void }>(thing: T) => T;

async function withKept<T>(work: (keep: Keep) => Promise<T>): Promise<T> {
  const kept: { dispose(): void }[] = [];
  try {
    return await work((thing) => {
      kept.push(thing);
      return thing;
    });
  } finally {
    for (const thing of kept.reverse()) thing.dispose();
  }
}

/** Runs `work` on the shared device, from the start again if that is lost. A failure says why `task` cannot run. */
export async function withGpu<T>(task: string, work: (device: Device, keep: Keep) => Promise<T>): Promise<T> {
  const lease = leaseGpu();
  try {
    await lease.device().catch((cause: unknown) => {
      if (!(cause instanceof SkiagramError)) return;
      throw new SkiagramError('no-webgl', `${task} needs WebGL2, which is not available here.`, { cause });
    });
    return await lease.run((device) => withKept((keep) => work(device, keep)));
  } catch (cause) {
    if (!(cause instanceof GpuFailure)) throw cause;
    const [code, advice] =
      cause.kind === 'driver' ? ['no-webgl' as const, ''] : ['too-large' as const, ' Try a smaller size.'];
    throw new SkiagramError(code, `${task} cannot run on this device. ${cause.message}${advice}`, { cause });
  } finally {
    lease.release();
  }
}

/** Throws unless the device can draw an image of this size. */
export function checkTargetSize(device: Device, width: number, height: number): void {
  if (Math.max(width, height) <= device.maxTargetSize) return;
  throw new GpuFailure(
    'memory',
    `It needs an image of ${width} × ${height}, and the GPU's limit is ${device.maxTargetSize} a side.`,
  );
}
