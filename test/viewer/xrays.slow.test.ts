// Comparing the scan with X-rays, and aligning it.
import { expect, test } from 'vitest';
import { cArm } from '../../src/geometry/c-arm.js';
import { encodePng } from '../../src/io/write/png.js';
import { createProjector } from '../../src/projector/create-projector.js';
import { register } from '../../src/register/register.js';
import { createVolume } from '../../src/volume/create-volume.js';
import { BEAD, body } from './scans.js';
import { eventually, near, useViewer } from './use-viewer.js';

const { user } = useViewer();
const OPTIONS = { width: 860, height: 560, backend: 'cpu', keepTable: true };
const SHIFT = [6, -4, 5];
const SIDE = 160;
const beam = (primary) =>
  cArm({ primary, width: SIDE, height: SIDE, pixelSize: 2, sourceToDetector: 1000, sourceToIsocenter: 750 });

/** An X-ray of the body after `SHIFT`. */
async function png(name, geometry) {
  const { origin, ...rest } = body();
  const volume = createVolume({ ...rest, origin: origin.map((x, k) => x + SHIFT[k]) });
  const projector = await createProjector(volume, { backend: 'cpu' });
  const { data } = await projector.project(geometry).finally(() => projector.dispose());
  const rgba = new Uint8ClampedArray(4 * data.length).map((_, i) => (i % 4 === 3 ? 255 : data[i >> 2]));
  const image = { width: SIDE, height: SIDE, data: rgba.filter((_, i) => i % 4 === 0) };
  return { name, bytes: encodePng({ ...image, data: rgba }), image, geometry };
}
const json = (name, value) => ({ name, bytes: Buffer.from(JSON.stringify(value)) });
const shift = async () =>
  (await user.page.locator('.xrays td').allTextContents()).slice(0, 3).map((text) => Number(text.replace('−', '-')));
/** The last of the button's `count` files. One that came later would pass for the next button's. */
async function saved(label, count = 1) {
  const [download] = await Promise.all([user.page.waitForEvent('download', () => --count === 0), user.press(label)]);
  const bytes = Buffer.concat(await (await download.createReadStream()).toArray());
  return { name: download.suggestedFilename(), bytes };
}
/** The red cross of an untrusted pose is the only colour in an overlay's corner. */
async function isOverlayCrossed() {
  const { bytes } = await saved('Overlay', await user.page.evaluate(() => kit.viewer.xrays.length));
  const [red, green] = await user.page.evaluate(
    async (bytes) => {
      const pen = document.createElement('canvas').getContext('2d')!;
      pen.drawImage(await createImageBitmap(new Blob([Uint8Array.from(bytes)])), 0, 0);
      return [...pen.getImageData(0, 0, 1, 1).data];
    },
    [...bytes],
  );
  return red > green;
}

test('two dropped X-rays fill the views, and the verdict holds only for the aligned pose', async () => {
  await user.mount(OPTIONS);
  const [front, side] = [beam(0), beam(90)];
  const images = [await png('shot_cam1_0002.png', front), await png('shot_cam2_0002.png', side)];
  await user.drop(...images, json('cam2.json', side), json('cam1.json', front));
  await user.page.locator('.second .xray').waitFor();
  await user.press('Align');
  await eventually(() => user.text('.verdict')).toMatch(/^Aligned/);
  const projector = await createProjector(createVolume(body()), { backend: 'cpu' });
  const direct = await register(projector, images).finally(() => projector.dispose());
  expect(await shift()).toEqual(near(SHIFT, 0.5));
  const aligned = await shift();
  const { pose, trusted } = JSON.parse(String((await saved('Pose')).bytes));
  expect([trusted, pose]).toEqual([true, near(direct.pose, 0.01)]);
  expect([(await saved('ITK')).name, await isOverlayCrossed()]).toEqual(['pose.tfm', false]);

  await user.page.locator('.xray-layer').first().press('ArrowUp');
  expect(await user.text('.result')).toMatch(/not been checked/);
  expect((await shift())[2]).toBeGreaterThan(aligned[2] + 0.5);
  expect(JSON.parse(String((await saved('Pose')).bytes)).trusted).toBe(false);
  await user.press('Undo');
  expect(await user.text('.verdict')).toMatch(/^Aligned/);
  await user.press('Undo');
  expect(await shift()).toEqual([0, 0, 0]);
}, 240_000);

test('an X-ray with no geometry asks for it, follows the hand, and is hidden from any other view', async () => {
  await user.mount(OPTIONS);
  await user.drop(await png('front.png', beam(0)));
  await user.page.getByLabel('Source to detector').fill('1000');
  await user.page.getByLabel('Pixel size').fill('2');
  await user.page.locator('.xray-form select').selectOption('PA');
  await user.press('Show');
  await user.page.locator('.xray').waitFor();
  await user.settled();
  expect(await user.text('.xrays')).toMatch(/taken to meet the detector squarely/);

  const from = await user.onScreen([0, 0, 0]);
  await user.drag(from, await user.onScreen([20, 0, -10]));
  expect(await shift()).toEqual(near([20, 0, -10], 1));
  await user.press('Undo');
  await user.settled();
  await user.press('Points');
  for (const point of [BEAD, BEAD.map((x, k) => x + [10, 0, 0][k])])
    await user.page.mouse.click(...(await user.onScreen(point)));
  await user.press('Fit to the points');
  expect(await shift()).toEqual(near([10, 0, 0], 1.5));
  expect([(await saved('ITK')).name, await isOverlayCrossed()]).toEqual(['pose-untrusted.tfm', true]);

  await user.set({ view: 'LAO 30' });
  expect(await user.page.locator('.xray').isVisible()).toBe(false);
  await user.act(() => user.press('Back to the X-ray'));
  expect(await user.page.locator('.xray').isVisible()).toBe(true);
}, 240_000);

test('the element takes X-rays, tells each result, and puts the scan back when it is cancelled', async () => {
  await user.mount(OPTIONS);
  const geometry = beam(0);
  const { bytes } = await png('front.png', geometry);
  const told = await user.page.evaluate(
    async ([bytes, geometry]) => {
      const { loadImage } = await load('/src/io/image/load-image.ts');
      const { viewer } = kit;
      const refusal = await viewer.align().catch(({ code }) => code);
      viewer.xrays = [{ image: await loadImage(Uint8Array.from(bytes)), geometry }];
      const stop = new AbortController();
      const stopped = viewer.align({ signal: stop.signal }).catch(({ name }) => name);
      await kit.next(viewer, 'drr-change').then(() => stop.abort());
      const cancelled = await stopped;
      const cells = [...viewer.shadowRoot.querySelectorAll('.xrays td')].map((cell) => Number(cell.textContent));
      const [event, result] = await Promise.all([kit.next(viewer, 'drr-align'), viewer.align()]);
      return { refusal, cancelled, cells, detail: event.detail, result };
    },
    [[...bytes], geometry],
  );
  expect([told.refusal, told.cancelled, told.cells.some(Boolean)]).toEqual(['invalid-option', 'AbortError', false]);
  expect(told.detail).toEqual({ ...told.result, frame: 0 });
  expect([told.result.pose[12], told.result.pose[14]]).toEqual(near([SHIFT[0], SHIFT[2]], 0.5));
  expect(await user.text('.result')).toMatch(/distance from the source is uncertain/);
}, 240_000);
