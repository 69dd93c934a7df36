import shader from '../../glsl/gl/probe-target.frag.glsl';
import type { Channels } from '../core/image.js';
import type { Device } from './device.js';
import { GpuFailure } from './failure.js';
import { createTarget, type Target } from './target.js';

// Values that a half float, a clamp or a lost sign would change.
const VALUES = Float32Array.of(1 + 2 ** -20, -3e9, 1e-9, 0.1, 70001, 0, -0.5, 3);

async function keepsFloats(device: Device, channels: Channels): Promise<boolean> {
  const targets: Target[] = [];
  try {
    while (targets.length < 2) targets.push(createTarget(device, VALUES.length / channels, 1, channels));
    targets[0].write(VALUES);
    device.draw(await device.program(shader), { image: targets[0].texture }, targets[1]);
    return (await targets[1].read()).every((value, i) => value === -2 * VALUES[i]);
  } catch (error) {
    if (error instanceof GpuFailure && !error.isLoss) return false;
    throw error;
  } finally {
    for (const target of targets) target.dispose();
  }
}

/** Sets `device.target` to the first kind that gives back, bit for bit, what was drawn into it. */
export async function probeTarget(device: Device): Promise<void> {
  for (const kind of ['float', 'integer'] as const) {
    if (kind === 'float' && !device.extensions.has('EXT_color_buffer_float')) continue;
    device.target = kind;
    const results = await Promise.all(([1, 2, 4] as const).map((channels) => keepsFloats(device, channels)));
    if (results.every(Boolean)) return;
  }
  throw new GpuFailure('driver', 'The GPU gave wrong numbers in a test draw.');
}
