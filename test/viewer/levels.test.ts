import { expect, test } from 'vitest';
import { BODY, nrrd } from './scans.js';
import { eventually, useViewer } from './use-viewer.js';

const { user } = useViewer();
const PARALLEL = { view: { parallel: true }, look: 'integral' };
/** The box of water, 96 mm thick, with air at 5000 and water at 7000. */
const GREY = { name: 'grey.nrrd', bytes: nrrd(BODY.map((hu) => 7000 + 2 * hu)) };
const thickness = async (point = [0, 0, 0]) => (await user.at(point)).mm;
const role = (kind, name) => user.page.getByRole(kind, { name, exact: true });

test('the warning leads to a histogram, whose marks are typed, moved by keys and dragged', async () => {
  await user.mount({ src: null, keepTable: true, ...PARALLEL });
  await user.act(() => user.drop(GREY));
  expect(await user.text('.warnings')).toContain('5000 is taken as air and 7000 as water');
  expect(await thickness()).toBeCloseTo(100, 0);
  const loaded = () =>
    user.page.evaluate(() =>
      performance
        .getEntriesByType('resource')
        .map(({ name }) => name)
        .join(),
    );
  expect(await loaded()).not.toContain('levels/editor');

  await user.press('Air and water…');
  await role('spinbutton', 'Water').fill('9000');
  await user.act(() => user.page.keyboard.press('Enter'));
  expect(await thickness()).toBeCloseTo(50, 0);
  expect(await user.text('.warnings')).toBe('');

  await user.act(() => role('slider', 'Water').press('PageDown'));
  expect(await user.get('levels')).toEqual({ air: 5000, water: 8900 });

  const plot = await user.page.locator('.plot').boundingBox();
  const mark = await role('slider', 'Air').boundingBox();
  const [x, y] = [mark.x + mark.width / 2, mark.y + 20];
  const [min, max] = await Promise.all(
    ['min', 'max'].map((end) => role('slider', 'Air').getAttribute(`aria-value${end}`)),
  );
  await user.act(() => user.drag([x, y], [x + (1000 * plot.width) / (max - min), y]));
  const { air } = await user.get('levels');
  expect(Math.abs(air - 6000)).toBeLessThanOrEqual(20);
  expect(await thickness()).toBeCloseTo((100 * (7000 - air)) / (8900 - air), 0);

  await user.act(() => user.press('Reset air and water'));
  expect([await user.get('levels'), Math.round(await thickness())]).toEqual([null, 100]);
  await role('slider', 'Air').press('Escape');
  expect(await user.page.locator('.levels').isVisible()).toBe(false);
});

test('levels from the host hold for one scan', async () => {
  await user.mount({ src: null, keepTable: true, levels: { air: 5000, water: 9000 }, ...PARALLEL });
  await user.act(() => user.drop(GREY));
  expect([await user.count('drr-load'), Math.round(await thickness())]).toEqual([1, 50]);
  await user.act(() => user.drop({ name: 'ct.nrrd', bytes: nrrd() }));
  expect([await user.get('levels'), Math.round(await thickness())]).toEqual([null, 100]);
  await expect(user.set({ levels: { air: 1, water: 1 } })).rejects.toThrow('two different numbers');
});

test('a removed table is announced, and one click brings it back', async () => {
  await user.mount({ src: null, ...PARALLEL });
  await user.act(() => user.drop({ name: 'ct.nrrd', bytes: nrrd() }));
  await eventually(thickness).toBeCloseTo(96, 0);
  expect(await user.text('.table-notice')).toContain('Table removed');
  await user.act(() => user.press('Bring it back'));
  expect(await thickness()).toBeCloseTo(100, 0);
  await user.act(() => user.press('Remove it'));
  expect(await thickness()).toBeCloseTo(96, 0);

  const bare = BODY.map((hu, i) => (Math.floor(i / 48) % 40 > 34 ? -1000 : hu));
  await user.act(() => user.drop({ name: 'bare.nrrd', bytes: nrrd(bare) }));
  expect(await user.page.locator('.table-notice').isVisible()).toBe(false);
});
