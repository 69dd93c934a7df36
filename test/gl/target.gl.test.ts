import { expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { DEVICES } from '../support/devices.js';

const browser = useBrowser();

async function roundTrip() {
  const { leaseGpu } = await load('/src/gl/shared.ts');
  const { createTarget } = await load('/src/gl/target.ts');
  const { default: shader } = await load('/glsl/gl/probe-target.frag.glsl?import');
  const lease = leaseGpu();
  const result = await lease.run(async (device) => {
    const [from, to] = [createTarget(device, 2, 2, 2), createTarget(device, 2, 2, 2)];
    from.write(Float32Array.of(1, 2, 3, 4, 5, 6, 7, 1e6 + 0.5));
    device.draw(await device.program(shader), { image: from.texture }, to);
    return { target: device.target, row: [...(await to.read({ x: 0, y: 1, width: 2, height: 1 }))] };
  });
  lease.release();
  return { ...result, alive: gpu.alive() };
}

test.each([
  ['plain', 'float'],
  ['minimal', 'integer'],
  ['lying', 'integer'],
])('the %s device keeps every bit, in a %s target', async (device, target) => {
  const result = await browser.run(roundTrip, undefined, DEVICES[device]);
  expect(result).toEqual({ target, row: [-10, -12, -14, -2000001], alive: {} });
});
