// All that a pointer can do, by real key presses alone.
import { beforeAll, expect, test } from 'vitest';
import { cArm } from '../../src/geometry/c-arm.js';
import { encodePng } from '../../src/io/write/png.js';
import { ANNOUNCEMENT_PAUSE_MS } from '../../src/viewer/keyboard/announce.js';
import { BEAD, LABELS, nrrd } from './scans.js';
import { eventually, near, useViewer } from './use-viewer.js';

const { user } = useViewer({ keepsShaders: false });
// Results are joined into one announcement until the keys pause. Here only `announced` makes such a pause.
beforeAll(() => user.page.evaluate((ms) => kit.holdTimers(ms), ANNOUNCEMENT_PAUSE_MS));

/** A parallel beam, and half a millimetre to a pixel, whatever the size of the picture. */
async function mount(properties = {}) {
  await user.mount({ width: 880, height: 600, backend: 'cpu', keepTable: true, ...properties });
  const { width, height } = (await user.page.locator('.surface').boundingBox())!;
  await user.set({ view: { parallel: true, fieldOfView: Math.min(width, height) / 2 } });
}

async function keys(...presses: (string | [string, number])[]) {
  for (const [key, count] of presses.map((press) => (Array.isArray(press) ? press : ([press, 1] as const))))
    for (let i = 0; i < count; i++) await user.page.keyboard.press(key);
}
const focused = () =>
  user.page.evaluate(() => {
    const element = kit.viewer.shadowRoot.activeElement;
    return element ? (element.getAttribute('aria-label') ?? element.textContent) : '';
  });
async function tabTo(name: RegExp, key = 'Tab') {
  for (let i = 0; i < 80 && !name.test(await focused()); i++) await keys(key);
  expect(await focused()).toMatch(name);
}
async function choose(menu: RegExp, item: RegExp) {
  await tabTo(menu);
  await keys('Enter');
  await user.page.locator('[role=menuitem]:focus').waitFor();
  await tabTo(item, 'ArrowDown');
  await keys('Enter');
}
const announced = () =>
  eventually(async () => {
    await user.page.evaluate(() => kit.runHeldTimers());
    return user.text('.announcer');
  });
const poseOf = (index) => user.page.evaluate((index) => kit.viewer.bodies[index].pose, index);

test('the ruler measures, also with keys that are pressed before their code has come', async () => {
  await mount();
  const release = await user.holdBack('**/keyboard/start.*');
  await tabTo(/^Radiograph/);
  await keys('r', ['ArrowLeft', 3], 'Enter', ['ArrowRight', 6], ['ArrowDown', 8], 'Enter', 'ArrowUp');
  release();
  await eventually(() => user.text('.ruler')).toBe('50.0 mm');
  expect(await user.get('view')).toMatchObject({ primary: 0, secondary: 0 });

  // The first end stays on the patient through a zoom.
  await keys('Enter', ['Shift+ArrowRight', 4], '+');
  await user.settled();
  await keys(['Shift+ArrowRight', 12], 'Enter');
  await announced().toMatch(/Field of view [\d.]+ mm.*Ruler: 7.00 mm.$/);

  await keys('Escape', 'ArrowLeft');
  await announced().toBe('LAO 5° CRA 0°.');
  expect(await user.page.locator('.key-cursor g').isVisible()).toBe(false);
});

test('the cursor reads the value and the structures under it, and shows only with keys', async () => {
  await mount();
  await user.drop(
    { name: 'box_seg.nrrd', bytes: nrrd(LABELS) },
    { name: 'names.tsv', bytes: Buffer.from('1\tbead\n') },
  );
  await eventually(() => user.get('structures')).toHaveLength(2);
  await user.page.locator('.along-ray').waitFor({ state: 'attached' });
  await user.settled();
  await tabTo(/^Radiograph/);
  await keys('Enter', ['ArrowRight', BEAD[0] / 5], ['ArrowUp', 5]);
  // 96 mm of water, 16 more for the bead, and 4 for the table.
  await announced().toBe('116.0 mm of water, bead, Cursor 40 mm right of the isocentre and 25 mm above.');
  await eventually(() => user.text('.key-prompt')).toMatch(/Escape/);
  await user.page.locator('.surface').click();
  await eventually(() => user.page.locator('.key-prompt:visible, .key-cursor g:visible').count()).toBe(0);

  await keys('w', 'ArrowRight', 'p', 'ArrowDown');
  expect((await user.get('look')).windowScale).toBeGreaterThan(1);
  expect((await user.get('view')).pan).toEqual(near([0, -10], 0.01));

  await tabTo(/^Slices and inset/);
  await keys('Enter');
  await tabTo(/^Axial/);
  await keys('Shift+ArrowRight', 'Enter');
  await announced().toMatch(/Isocentre at x \d+.*1 landmark\./);
});

test('a screw is added, moved, swung, turned, found again and removed', async () => {
  await mount();
  await choose(/^Add/, /^Screw/);
  await eventually(focused).toMatch(/^Middle/);
  await keys(['ArrowRight', 20], 'Shift+ArrowUp', 'PageUp');
  expect((await poseOf(0)).slice(12, 15)).toEqual(near([20, 0, 1.1], 1e-6));
  await announced().toBe('Screw 1 is at x 20, y 0, z 1.1 mm, turned by 0°, 0° and 0°.');

  await tabTo(/^Tip/);
  await keys('ArrowRight');
  // One millimetre at the end of 45, and 5 for the head.
  expect((await poseOf(0))[8]).toBeCloseTo(1 / 50, 3);
  await keys('Control+z', 'Tab', ['ArrowRight', 30]);
  expect((await poseOf(0)).slice(8, 11)).toEqual(near([0.5, 0, Math.sqrt(0.75)], 1e-6));

  await keys('Escape');
  await user.settled();
  await keys('Enter', 'Enter');
  await announced().toBe('No body is selected.');
  await keys(['ArrowRight', 4], 'Enter');
  expect(await focused()).toMatch(/^Middle/);
  await keys('Escape', 'b', 'Delete');
  expect([await user.get('bodies'), await focused()]).toEqual([[], expect.stringMatching(/^Radiograph/)]);
});

test('a bone is picked up, and a blade is moved', async () => {
  await mount();
  await user.drop(
    { name: 'box_seg.nrrd', bytes: nrrd(LABELS) },
    { name: 'names.tsv', bytes: Buffer.from('1\tbead\n') },
  );
  await eventually(() => user.get('structures')).toHaveLength(2);
  await choose(/^Add/, /^Pick up/);
  await eventually(focused).toBe('Find a structure');
  await keys('b', 'e', 'Enter');
  await eventually(focused).toMatch(/^Middle/);
  await keys('ArrowLeft');
  expect((await poseOf(0)).slice(12, 15)).toEqual(near([-1, 0, 0], 1e-6));

  await choose(/^Add/, /^Collimator/);
  const blade = user.page.getByRole('slider', { name: 'Left blade' });
  const before = Number(await blade.getAttribute('aria-valuenow'));
  await tabTo(/^Left blade/);
  await keys('ArrowRight');
  expect(Number(await blade.getAttribute('aria-valuenow'))).toBeLessThan(before - 3);
  expect(Number(await blade.getAttribute('aria-valuemax'))).toBeGreaterThan(before);
});

test('points are paired in an X-ray', async () => {
  await mount();
  const geometry = cArm({
    width: 64,
    height: 64,
    pixelSize: 4,
    parallel: true,
    sourceToIsocenter: 750,
    sourceToDetector: 1000,
  });
  const data = new Uint8ClampedArray(4 * 64 * 64).map((_, i) => (i % 4 === 3 ? 255 : (i >> 2) % 200));
  await user.drop(
    { name: 'a.png', bytes: encodePng({ width: 64, height: 64, data }) },
    { name: 'a.json', bytes: Buffer.from(JSON.stringify(geometry)) },
  );
  await user.page.locator('.xray').waitFor();
  await user.settled();
  await tabTo(/^Points/);
  await keys('Enter');
  await tabTo(/^X-ray\./, 'Shift+Tab');
  await keys('Enter', 'Enter', ['ArrowRight', 3], 'Enter');
  await tabTo(/^Fit to the points/);
  await keys('Enter');
  const { width, height } = (await user.page.locator('.xray-layer').boundingBox())!;
  const shift = (await user.page.locator('.xrays td').allTextContents()).slice(0, 3).map(Number);
  expect(shift).toEqual(near([(30 * 256) / Math.min(width, height), 0, 0], 0.3));

  // Clear hides itself, and the focus goes back by one.
  await tabTo(/^Clear/);
  await keys('Enter');
  expect(await focused()).toBe('Points');
});

test('the question mark lists the keys, and Tab leads through the viewer and out of it', async () => {
  await mount({ controls: 'open tools overlay' });
  await user.page.evaluate(() => kit.viewer.after(document.createElement('input')));
  await tabTo(/^Ruler/);
  await keys('?');
  await eventually(focused).toBe('Keyboard shortcuts');
  expect(await user.text('.key-list h3')).toBe('On the picture With the cursor');
  await keys('Escape');
  expect(await focused()).toBe('Ruler');
  await tabTo(/^Radiograph/, 'Shift+Tab');
  await keys('r', 'Enter');
  await tabTo(/^$/);
  expect(await user.page.evaluate(() => document.activeElement!.localName)).toBe('input');
});
