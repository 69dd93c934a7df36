// What a frame asks of the GPU, and whether the screen shows what `radiograph()` gives.
import { expect, test } from 'vitest';
import { DEVICES } from '../support/devices.js';
import { useViewer } from './use-viewer.js';

const { user, another } = useViewer();

/** In the page: the greatest difference between the screen and a direct radiograph, in grey levels. */
async function differenceFromRadiograph() {
  const { createProjector, radiograph } = await load('/src/index.ts');
  const { geometry, look, backend } = kit.viewer;
  const projector = await createProjector(kit.volume, { backend });
  const { rgba } = await radiograph(projector, geometry, look);
  projector.dispose();
  return kit.pixels().reduce((most, value, i) => Math.max(most, Math.abs(value - rgba[i])), 0);
}

test.each(Object.keys(DEVICES))(
  'on the %s device the screen is radiograph(), also after a lost context',
  async (name) => {
    const other = await another({ device: DEVICES[name] });
    await other.mount({
      width: 260,
      height: 220,
      view: 'LAO 20',
      look: 'fluoroscopy',
      keepTable: true,
      controls: 'none',
    });
    expect(await other.page.evaluate(differenceFromRadiograph)).toBeLessThanOrEqual(1);
    await other.page.evaluate(() => gpu.lose());
    await other.act(() => other.set({ look: 'bone' }));
    expect(await other.page.evaluate(differenceFromRadiograph)).toBeLessThanOrEqual(1);
    expect(await other.count('drr-error')).toBe(0);
    await other.page.close();
  },
);

test.each([
  ['an orbit', 'view', true],
  ['a drag of the window', 'look', false],
])('the frames of %s read nothing back, allocate nothing and wait for nothing', async (_, property, castsRays) => {
  await user.mount({ width: 260, height: 220, backend: 'webgl2', controls: 'none' });
  const result = await user.page.evaluate(async (property) => {
    const { prototype } = WebGL2RenderingContext;
    const names = ['readPixels', 'texSubImage2D', 'texStorage2D', 'bufferData', 'getError', 'finish', 'clearBufferfv'];
    const real = Object.fromEntries(names.map((name) => [name, prototype[name]]));
    const calls = new Set();
    let step = 0;
    // Changes come on a timer of their own, and a busy machine's pauses between them are no rest.
    const { setTimeout } = globalThis;
    globalThis.setTimeout = ((run, ms) => setTimeout(run, ms > 50 ? 60_000 : ms)) as any;
    const change = () =>
      (kit.viewer[property] = property === 'view' ? { primary: ++step } : { windowShift: ++step / 999 });
    const now = performance.now();
    performance.now = () => now;
    const timer = setInterval(change, 4);
    for (let frame = 0; frame < 12; frame++) {
      await kit.next(kit.viewer, 'drr-frame');
      change();
      for (const name of frame === 3 ? names : []) {
        prototype[name] = function (...args) {
          calls.add(name);
          return real[name].apply(this, args);
        };
      }
    }
    clearInterval(timer);
    Object.assign(prototype, real);
    delete performance.now;
    globalThis.setTimeout = setTimeout;
    return [...calls];
  }, property);
  // Rays begin by clearing their target.
  expect(result).toEqual(castsRays ? ['clearBufferfv'] : []);
});

test('the backend is an attribute, a property and a setting', async () => {
  await user.mount({ width: 640, backend: 'cpu' });
  expect(await user.text('footer')).toContain('CPU');
  await user.openFolder('Device');
  await user.act(() => user.field('Cast rays on').selectOption({ label: 'WebGL2' }));
  expect([await user.get('backend'), await user.text('.device')]).toEqual([
    'webgl2',
    expect.stringContaining('backend: webgl2'),
  ]);
  await user.page.evaluate(() => kit.viewer.setAttribute('backend', 'cuda'));
  expect(await user.page.evaluate(() => kit.told('drr-error')[0].message)).toMatch(/backend must be one of/);
});
