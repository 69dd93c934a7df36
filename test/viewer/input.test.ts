// Mouse, keys, touch and the controls.
import { expect, test } from 'vitest';
import { BEAD } from './scans.js';
import { eventually, near, useViewer } from './use-viewer.js';

const { user } = useViewer({ hasTouch: true, permissions: ['clipboard-read', 'clipboard-write'] });
const makePageLong = () => user.page.evaluate(() => (document.body.style.height = '3000px'));
const scrolled = () => user.page.evaluate(() => scrollY);
const angles = () => user.page.getByLabel('Angles');

/** Each finger goes in a straight line from its first point to its second. */
async function touch(...fingers) {
  const session = await user.page.context().newCDPSession(user.page);
  const points = (share) =>
    fingers.map(([from, to], id) => ({
      id,
      x: from[0] + share * (to[0] - from[0]),
      y: from[1] + share * (to[1] - from[1]),
    }));
  await session.send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints: points(0) });
  for (const share of [0.4, 0.7, 1])
    await session.send('Input.dispatchTouchEvent', { type: 'touchMove', touchPoints: points(share) });
  await session.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
  await session.detach();
}

test('the mouse orbits, pans, zooms and windows, and Reset undoes it all', async () => {
  await user.mount({ view: 'LAO 10' });
  const [home, { height }] = [await user.get('view'), await user.page.locator('.picture').boundingBox()];
  await user.drag([200, 150], [200 + height / 4, 150 + height / 9]);
  expect(await user.get('view')).toMatchObject({ primary: near([10 - 45], 1)[0], secondary: near([20], 1)[0] });
  expect(await angles().inputValue()).toMatch(/^RAO 3[45].* CRA (19|20)/);

  const [x, y] = await user.onScreen([0, 0, 0]);
  await user.press('Pan');
  await user.drag([200, 150], [230, 130]);
  expect(await user.onScreen([0, 0, 0])).toEqual(near([x + 30, y - 20], 0.5));

  const { fieldOfView } = await user.page.evaluate(() => ({ fieldOfView: Math.hypot(...kit.viewer.geometry.u) }));
  await user.page.mouse.move(x + 30, y - 20);
  await user.act(() => user.page.mouse.wheel(0, -100));
  expect(Math.hypot(...(await user.get('geometry')).u)).toBeLessThan(0.9 * fieldOfView);
  expect(await user.onScreen([0, 0, 0])).toEqual(near([x + 30, y - 20], 0.5));

  const before = (await user.at([0, 0, 0])).rgb[0];
  await user.drag([200, 150], [200, 230], { button: 'right' });
  expect((await user.at([0, 0, 0])).rgb[0]).toBeLessThan(before - 20);
  await user.press('Window and level');
  await user.drag([200, 150], [260, 150]);
  expect((await user.get('look')).windowScale).toBeGreaterThan(1.2);

  await user.act(() => user.press('Reset'));
  expect(await user.get('view')).toEqual(home);
  expect(await user.get('look')).toMatchObject({ windowScale: 1, windowShift: 0 });
});

test('keys do the same, and focus shows', async () => {
  await user.mount({ controls: 'none' });
  const { keyboard } = user.page;
  await user.page.evaluate(() => document.body.insertBefore(document.createElement('input'), kit.viewer).focus());
  await keyboard.press('Tab');
  const border = await user.page
    .locator('.surface')
    .evaluate((node) => getComputedStyle(node, '::after').borderTopWidth);
  expect(border).toBe('2px');
  for (const key of ['ArrowLeft', 'ArrowLeft', 'ArrowDown', 'Shift+ArrowRight', '+']) await keyboard.press(key);
  const view = await user.get('view');
  expect(view).toMatchObject({ primary: 10, secondary: 5, fieldOfView: expect.any(Number) });
  expect(view.pan[0]).toBeLessThan(0);
  await keyboard.press('0');
  expect(await user.get('view')).toMatchObject({ primary: 0, secondary: 0, fieldOfView: null, pan: [0, 0] });
});

test('one finger orbits; two pan and pinch', async () => {
  await user.mount();
  await touch([
    [200, 120],
    [200, 200],
  ]);
  await eventually(async () => (await user.get('view')).secondary).toBeGreaterThan(40);

  await user.set({ view: 'PA' });
  const [[x, y], [right]] = [await user.onScreen([0, 0, 0]), await user.onScreen([10, 0, 0])];
  await touch(
    [
      [x - 30, y],
      [x - 40, y + 30],
    ],
    [
      [x + 30, y],
      [x + 80, y + 30],
    ],
  );
  await eventually(() => user.onScreen([10, 0, 0])).toEqual(near([x + 20 + 2 * (right - x), y + 30], 1));
  expect(await user.get('view')).toMatchObject({ primary: 0, secondary: 0 });
});

test('on a page that scrolls, the wheel and an upright swipe are left to the page', async () => {
  await user.mount();
  await makePageLong();
  const view = await user.get('view');
  await user.page.mouse.move(200, 200);
  await user.page.mouse.wheel(0, 60);
  await eventually(scrolled).toBe(60);
  expect(await user.get('view')).toEqual(view);

  await user.page.keyboard.down('Control');
  await user.act(() => user.page.mouse.wheel(0, -60));
  await user.page.keyboard.up('Control');
  await touch([
    [150, 150],
    [250, 150],
  ]);
  await eventually(async () => (await user.get('view')).primary).toBeLessThan(-30);
  expect(await scrolled()).toBe(60);

  await touch([
    [200, 130],
    [200, 250],
  ]);
  await eventually(scrolled).toBe(0);
  expect((await user.get('view')).secondary).toBe(0);
});

test('angles can be typed, for either machine', async () => {
  await user.mount();
  const type = async (text) => {
    await angles().fill(text);
    await angles().press('Enter');
  };
  await type('rao 30 cau 20');
  const [sin, cos] = [Math.sin, Math.cos].map((of) => (degrees) => of((degrees * Math.PI) / 180));
  expect((await user.get('geometry')).source).toEqual(
    near([1000 * sin(30) * cos(20), 1000 * cos(30) * cos(20), 1000 * sin(20)], 1e-6),
  );
  expect(await angles().inputValue()).toBe('RAO 30° CAU 20°');
  await type('gantry 20 collimator 350 couch 300');
  expect((await user.get('geometry')).source).toEqual(near([171.01, -939.69, 296.2], 0.01));
  await type('sideways');
  expect(await angles().getAttribute('aria-invalid')).toBe('true');
  expect((await user.get('view')).gantry).toBe(20);
});

test('a picture that comes late leaves the angle field to the one who types', async () => {
  await user.mount();
  // All in one task, so that the new view's picture is sure to come afterwards.
  const enterEarly = (view, text) =>
    angles().evaluate(
      async (field, [view, text]) => {
        field.blur();
        kit.viewer.view = view;
        field.focus();
        if (text) {
          field.value = text;
          field.dispatchEvent(new Event('change'));
        }
        await kit.settled();
        return { text: field.value, selected: field.selectionEnd - field.selectionStart, invalid: field.ariaInvalid };
      },
      [view, text],
    );
  expect(await enterEarly('LAO 30 CRA 20')).toEqual({ text: 'LAO 30° CRA 20°', selected: 15, invalid: null });
  expect(await enterEarly('RAO 10', 'sideways')).toMatchObject({ text: 'sideways', invalid: 'true' });
  await user.set({ view: 'LAO 5 CAU 5' });
  expect(await angles().inputValue()).toBe('LAO 5° CAU 5°');
  expect(await angles().getAttribute('aria-invalid')).toBe(null);
});

test('the settings reach the beam, the method, the look, the table and the crop', async () => {
  await user.mount({ width: 640, height: 420 });
  await user.openFolder('View');
  await user.field('Source to detector').fill('1200');
  expect((await user.get('geometry')).center).toEqual([0, -200, 0]);
  await user.act(() => user.field('Beam').selectOption('Parallel'));
  expect((await user.at(BEAD)).mm).toBeCloseTo(96 + 16, 0);
  // 1 mm inside the body's side: interpolation sees three quarters of it, and the DDA a whole voxel.
  expect((await user.at([71, 0, 0])).mm).toBeLessThan(90);
  await user.act(() => user.field('Method').selectOption('dda'));
  expect((await user.at([71, 0, 0])).mm).toBeCloseTo(96, 0);

  await user.act(() => user.page.locator('.presets').selectOption('Fluoroscopy'));
  await user.openFolder('Look');
  expect(await user.field('Invert').isChecked()).toBe(true);
  await user.act(() => user.field('Voltage (kVp)').fill('120'));
  expect(await user.get('look')).toMatchObject({ preset: 'fluoroscopy', kvp: 120 });

  await user.openFolder('Scan');
  await user.field('Remove the table').uncheck();
  await eventually(async () => (await user.at([0, 0, 0])).mm).toBeCloseTo(96 + 4, 0);
  await user.field('Crop back (%)').fill('50');
  await eventually(async () => (await user.at([0, 0, 0])).mm).toBeCloseTo(48, 0);
  await user.press('Undo the crop');
  await eventually(async () => (await user.at([0, 0, 0])).mm).toBeCloseTo(100, 0);

  await user.openFolder('Device');
  await user.press('Copy for a bug report');
  await eventually(() => user.page.evaluate(() => navigator.clipboard.readText())).toMatch(
    /^backend: (webgl2|cpu)\n[^]*storage: /,
  );

  // Every control that shows has a name.
  const tree = await user.page.locator('drr-viewer').ariaSnapshot();
  expect(tree.match(/- (button|textbox|spinbutton|combobox|checkbox|application|img)\b/g).length).toBeGreaterThan(50);
  expect(tree.match(/- (button|textbox|spinbutton|combobox|checkbox|application|img)\b(?! ")/g)).toBeNull();
});

test('only the controls that are asked for show', async () => {
  await user.mount({ controls: ['views', 'slices'] });
  const shown = (role) =>
    user.page.getByRole(role).evaluateAll((nodes) => nodes.map((node) => node.ariaLabel.split(' ')[0]));
  expect(await shown('button')).toEqual(['PA', 'AP', 'L', 'R']);
  expect(await shown('application')).toEqual(['Radiograph.', 'Axial', 'Coronal', 'Sagittal']);
  expect(await user.text('.letter')).toBe('');
  expect(await user.text('footer')).toContain('Not a medical device');
});

test.each([
  [320, 320],
  [320, 640],
  [390, 690],
  [560, 400],
])('at %i × %i every control is within the element, and the picture has half of it', async (width, height) => {
  await user.mount({ width, height });
  const boxes = await user.page
    .locator('drr-viewer :is(button, input, select, footer):visible')
    .evaluateAll((nodes) => nodes.map((node) => node.getBoundingClientRect().toJSON()));
  expect(boxes.filter((box) => box.left < 0 || box.right > width || box.bottom > height || box.width < 24)).toEqual([]);
  const picture = await user.page.locator('.picture').boundingBox();
  expect(picture.width * picture.height).toBeGreaterThan(0.45 * width * height);
});

test('menus and the settings work by keys, and give the focus back', async () => {
  await user.mount({ backend: 'cpu' });
  const focused = () => user.page.evaluate(() => kit.viewer.shadowRoot.activeElement?.textContent);
  await user.page.getByRole('button', { name: 'Open', exact: true }).focus();
  for (const [key, text] of [
    ['ArrowUp', 'Shepp-Logan phantom'],
    ['ArrowDown', 'Files…'],
    ['End', 'Shepp-Logan phantom'],
    ['Home', 'Files…'],
    ['Escape', 'Open'],
  ]) {
    await user.page.keyboard.press(key);
    await eventually(focused).toBe(text);
  }
  await user.openFolder('Look');
  await user.page.keyboard.press('Escape');
  expect([await focused(), await user.page.locator('.settings').isVisible()]).toEqual(['Settings', false]);
});
