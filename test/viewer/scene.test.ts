// The second view, the collimator and bodies.
import { expect, test } from 'vitest';
import { eventually, near, useViewer } from './use-viewer.js';

const { user } = useViewer();
const SIZE = { width: 760, height: 460 };
const savedView = async () => JSON.parse((await user.save('JSON file')).bytes.toString());
const secondAngles = () => user.page.getByLabel('Angles of the second view');
/** A hash of a view's pixels. */
const picture = (index) =>
  user.page.evaluate((index) => {
    const canvas = kit.viewer.shadowRoot.querySelectorAll('.picture')[index];
    return canvas?.width && kit.pixels(canvas).reduce((hash, byte) => (31 * hash + byte) | 0);
  }, index);

test('a second view is at right angles until it is turned, and a saved view keeps it', async () => {
  await user.mount({ ...SIZE, width: 762, controls: 'open add save angles', view: 'LAO 90' });
  await user.act(() => user.choose('Add', 'Second view'));
  const lateral = await picture(0);
  await user.set({ view: 'PA' });
  expect(await secondAngles().inputValue()).toBe('LAO 90° CRA 0°');
  await eventually(() => picture(1)).toBe(lateral);

  await secondAngles().fill('RAO 40 CAU 10');
  await secondAngles().press('Enter');
  await user.set({ view: 'LAO 5' });
  expect(await secondAngles().inputValue()).toBe('RAO 40° CAU 10°');
  const saved = await savedView();
  await user.act(() => user.press('Close the second view'));
  expect(await secondAngles().count()).toBe(0);
  await user.act(() => user.drop({ name: 'view.json', bytes: Buffer.from(JSON.stringify(saved)) }));
  expect(await secondAngles().inputValue()).toBe('RAO 40° CAU 10°');
});

test('a blade is dragged to a place in the patient, and covers the saved picture', async () => {
  await user.mount({ ...SIZE, view: 'PA' });
  await user.choose('Add', 'Collimator blades');
  const blade = await user.page.locator('.edge.left').evaluate((edge) => edge.getBoundingClientRect().toJSON());
  const target = await user.onScreen([-30, 0, 0]);
  await user.drag([blade.x + blade.width / 2, target[1]], target);
  const saved = await savedView();
  expect([saved.collimation.left]).toEqual(near([30], 0.7));
  expect(saved.view.primary).toBe(0);

  const base64 = (await user.save('PNG')).bytes.toString('base64');
  const greys = await user.page.evaluate(async (base64) => {
    const image = await createImageBitmap(await (await fetch(`data:image/png;base64,${base64}`)).blob());
    const pen = new OffscreenCanvas(image.width, image.height).getContext('2d')!;
    pen.drawImage(image, 0, 0);
    const { left, top } = kit.canvas().getBoundingClientRect();
    const places = [-33, -27].map((x) => kit.onScreen([x, 0, 0]));
    return places.map(([x, y]) => pen.getImageData(x - left, y - top, 1, 1).data[0]);
  }, base64);
  expect(greys).toEqual([0, (await user.at([-27, 0, 0])).rgb[0]]);
  expect(greys[1]).toBeGreaterThan(0);
});
