// A radiotherapy export in the viewer.
import { expect, test } from 'vitest';
import { readGeometry } from '../../src/io/geometry/read-geometry.js';
import { beamItem, ISOCENTER, planFile, positions, setups, structureFile } from '../radiotherapy/support.js';
import { dicomSeries } from './scans.js';
import { eventually, near, useViewer } from './use-viewer.js';

const { user } = useViewer();
const SIZE = { width: 880, height: 560 };
const arc = beamItem(7, {
  first: { '300a011e': ['DS', 90], '300a011f': ['CS', 'CW'] },
  later: [{ '300a011e': ['DS', 120], ...positions({ ASYMX: [-5, 5] }) }],
});
const plan = (changes = {}) => ({ name: 'plan.dcm', bytes: planFile([beamItem(3), arc], changes) });
const structures = { name: 'structures.dcm', bytes: structureFile() };
const ct = dicomSeries(1, 'Planning CT');

/** The left, top, right and bottom of a line over the picture, in the page's pixels. */
const boxOf = (selector) =>
  user.page.locator(`.beam-lines path${selector}`).evaluate((path: SVGGraphicsElement) => {
    const { x, y, width, height } = path.getBBox();
    const corners = [new DOMPoint(x, y), new DOMPoint(x + width, y + height)];
    return corners.map((at) => at.matrixTransform(path.getScreenCTM()!)).flatMap((at) => [at.x, at.y]);
  });
const fieldBox = () => boxOf('[stroke-width="1.5"]');
const shadowOf = (offset) => user.onScreen(ISOCENTER.map((mm, axis) => mm + offset[axis]));

test('an export opens on its first beam, which is scrubbed, limited and saved', async () => {
  await user.mount(SIZE);
  await user.act(() => user.drop(...ct, structures, plan(setups('FFS'))));
  await eventually(() => user.get('beam')).toBe(3);
  await user.settled();
  // Feet first, the picture's right is the patient's right, and its top is toward the feet.
  expect(await fieldBox()).toEqual(near([...(await shadowOf([10, 0, -40])), ...(await shadowOf([-30, 0, 20]))], 0.1));
  expect(await user.text('.beam-caption')).toMatch(/Field 3.*Gantry 0°.*field 4.0 × 6.0 cm/);
  expect(await user.text('.warnings')).not.toContain('Only the scan');
  expect(await user.get('structures')).toEqual([]);
  const [left, , right] = await boxOf('[stroke="#ff0000"]');
  expect([left, right]).toEqual(near([(await shadowOf([5, 0, 0]))[0], (await shadowOf([-5, 0, 0]))[0]], 1));

  await user.act(() =>
    user.page
      .getByLabel('Farthest depth')
      .fill('-500')
      .then(() => user.page.keyboard.press('Tab')),
  );
  expect((await user.at([0, 0, 0])).mm).toBe(0);
  await user.act(() =>
    user.page
      .getByLabel('Farthest depth')
      .fill('')
      .then(() => user.page.keyboard.press('Tab')),
  );
  expect((await user.at([0, 0, 0])).mm).toBeGreaterThan(50);

  await user.act(() => user.press('Beam 7: Field 7'));
  await user.press('Play');
  await eventually(() => user.text('.beam-caption')).toMatch(/Gantry 120°.*field 1.0 × 6.0 cm/);
  await user.settled();
  const [saved] = await readGeometry((await user.save('DICOM RT Image')).bytes);
  const { source, center } = await user.get('geometry');
  expect([...saved.source!, ...saved.center]).toEqual(near([...source, ...center], 0.001));

  await user.set({ view: 'gantry 10' });
  expect(await user.text('.beam-caption')).toContain("not the beam's view");
  expect(await user.page.locator('.beam-lines path').count()).toBe(1);
});

test('several plans are asked about, and one opens without its CT', async () => {
  await user.mount({ ...SIZE, src: null });
  const other = { ...plan({ '00080018': ['UI', '1.6'], '300a0002': ['SH', 'Boost'] }), name: 'boost.dcm' };
  await user.drop(plan(), other, structures);
  await user.act(() => user.page.getByRole('button', { name: /Boost/ }).click());
  expect(await user.text('.warnings')).toContain("The plan's CT is not among the files");
  expect(await user.text('.messages')).not.toContain('Nothing lies');
  expect(await fieldBox()).toEqual(near([...(await shadowOf([-10, 0, 40])), ...(await shadowOf([30, 0, -20]))], 0.1));
});

test('the element takes a plan and a beam, and an RT Image gives a couch shift', async () => {
  await user.mount({ ...SIZE, src: null });
  await user.page.evaluate(
    (bytes) => {
      kit.viewer.setAttribute('beam', '7');
      Object.assign(kit.viewer, { plan: Uint8Array.from(bytes), volume: kit.volume });
      return kit.settled();
    },
    [...plan().bytes],
  );
  const firstSource = await user.page.evaluate(() => kit.told('drr-frame')[0].geometry.source);
  expect(firstSource).toEqual(near([ISOCENTER[0] + 1000, ISOCENTER[1], ISOCENTER[2]], 1e-6));
  await user.act(() => user.set({ beam: 3 }));
  expect(await user.get('view')).toMatchObject({ gantry: 0, isocenter: ISOCENTER });

  // At gantry 0 the picture's right is the table's, so a patient found there needs the couch to go left.
  await user.drop({ name: 'portal.dcm', bytes: (await user.save('DICOM RT Image')).bytes });
  const xray = user.page.locator('.xray-layer');
  await xray.waitFor();
  await user.settled();
  const field = await fieldBox();
  expect(await user.text('.xrays')).not.toMatch(/couch shift/i);
  await user.act(() => xray.press('ArrowRight'));
  expect(await user.text('.xrays')).toContain('If this pose is right, the couch shift');
  expect(await user.text('.xrays')).toMatch(/lateral −\d\.\d, longitudinal 0\.0, vertical 0\.0 mm; rotation 0\.0°/);
  expect(await fieldBox()).toEqual(near(field, 0.1));
  await user.act(() => user.set({ xrays: [] }));

  await user.set({ beam: 4 });
  await eventually(() => user.text('.error')).toContain('no beam 4. Its beams are 3, 7');
  await user.act(() => user.set({ plan: null }));
  expect(await user.page.locator('.plan').isVisible()).toBe(false);
});
