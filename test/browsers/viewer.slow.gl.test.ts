// The viewer's main paths in every browser, with the mouse and keys that the browser's driver sends.
import { decode } from 'fast-png';
import { gzipSync, zipSync } from 'fflate';
import { afterEach, beforeAll, describe, expect, test } from 'vitest';
import type { PortablePage } from '../../scripts/browser/portable.js';
import { readGeometry } from '../../src/io/geometry/read-geometry.js';
import { beamItem, ISOCENTER, planFile, structureFile } from '../radiotherapy/support.js';
import { useBrowser } from '../support/browser.js';
import { BEAD, dicomSeries, nrrd } from '../viewer/scans.js';
import { eventually, near } from '../viewer/use-viewer.js';

declare const probe: (typeof import('./in-page.js'))['probe'];

const browser = useBrowser();
let page: PortablePage;

/** Calls a function of the page's `kit` or `probe`. */
const ask = (name, ...args) => page.evaluate(([name, args]) => (kit[name] ?? probe[name])(...args), [name, args]);
const get = (name) => page.evaluate((name) => kit.viewer[name], name);
const mount = (properties) =>
  ask('mount', { width: 640, height: 400, keepTable: true, backend: 'webgl2', ...properties });

/** The first answer that is not null. */
async function waitFor(name, ...args) {
  let answer;
  await eventually(async () => (answer = await ask(name, ...args))).not.toBeNull();
  return answer;
}

/** Does something that leads to a new picture, and waits for that. */
async function act(action) {
  const count = () => page.evaluate(() => kit.told('drr-render').length, null);
  const before = await count();
  await action();
  await eventually(count).toBeGreaterThan(before);
  await ask('settled');
}

async function stroke(start, ...places) {
  await page.mouse.move(start[0], start[1]);
  await page.mouse.down();
  for (const [x, y] of places) await page.mouse.move(x, y);
  await page.mouse.up();
}

const drag = (from, to) => stroke(from, [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2], to);

async function click(...names) {
  for (const name of names) await stroke(await waitFor('placeOf', name));
}

function drop(...files) {
  const encoded = files.map(({ name, bytes }) => ({ name, base64: Buffer.from(bytes).toString('base64') }));
  return act(() => ask('drop', encoded));
}

async function save(item) {
  await click('Save', item);
  return Uint8Array.from((await waitFor('takeSaved')).bytes);
}

describe('the viewer', () => {
  beforeAll(async () => {
    page = await browser.open({ viewport: { width: 900, height: 700 } });
    await page.evaluate(async () => {
      await load('/test/browsers/in-page.ts');
      // Keeps the linked shaders from one viewer to the next.
      (await load('/src/gl/shared.ts')).leaseGpu();
    }, null);
    return () => page.close();
  });
  afterEach(async () => expect(await page.evaluate(() => probe.errors.splice(0), null)).toEqual([]));

  const series = Object.fromEntries(dicomSeries(1, 'Box').map(({ name, bytes }) => [name, bytes]));
  test.each([
    ['box.nrrd', 'webgl2', nrrd()],
    ['box.zip', 'webgl2', zipSync(series)],
    ['box.nrrd.gz', 'cpu', gzipSync(nrrd())],
  ])('opens %s, and the first picture on %s is the reference', async (name, backend, bytes) => {
    await mount({ src: null, width: 320, height: 300, view: 'LAO 20 CAU 10', backend });
    await page.evaluate(() => void (gpu.draws = 0), null);
    await drop({ name, bytes });
    expect(await page.evaluate(() => gpu.draws > 0, null)).toBe(backend === 'webgl2');
    const { integrals, greys } = await ask('differences');
    expect(integrals).toBeLessThan(backend === 'cpu' ? 1e-5 : 2e-3);
    expect(greys).toBeLessThanOrEqual(2);
  });

  test.each(['webgl2', 'cpu'])('turns with a drag, on %s', async (backend) => {
    await mount({ view: { parallel: true }, backend });
    expect((await ask('at', BEAD)).mm).toBeCloseTo(96 + 4 + 16, 0);
    const height = await page.evaluate(() => kit.canvas().clientHeight, null);
    await act(() => drag([300, 150], [300 - height / 2, 150]));
    await eventually(async () => (await get('view')).primary).toBeCloseTo(90, -0.3);
    await ask('settled');
    expect((await ask('at', BEAD)).mm).toBeCloseTo(144 + 16, 0);
  });

  test('takes angles that are typed after a click in the field', async () => {
    await mount({ view: 'LAO 10' });
    await click('Angles');
    await page.keyboard.type('rao 30 cau 20');
    expect(await ask('text', '.angles')).toBe('rao 30 cau 20');
    await act(() => page.keyboard.press('Enter'));
    expect(await get('view')).toMatchObject({ primary: -30, secondary: -20 });
  });

  test('windows, measures, and saves what it shows', async () => {
    await mount({ view: { fieldOfView: 200 } });
    const grey = async () => (await ask('at', [0, 0, 0])).rgb[0];
    const before = await grey();
    await click('Window and level');
    await act(() => drag([200, 150], [200, 230]));
    expect(await grey()).toBeLessThan(before - 20);

    const png = decode(await save('PNG'));
    const reds = (data, channels) => Array.from(data).filter((_, i) => i % channels === 0);
    const shown = await page.evaluate(() => [...kit.pixels().filter((_, i) => i % 4 === 0)].join(), null);
    expect(reds(png.data, png.channels).join() === shown).toBe(true);

    const side = await page.evaluate(() => Math.min(kit.canvas().clientWidth, kit.canvas().clientHeight), null);
    await click('Ruler');
    await drag([200, 220], [260, 140]);
    await eventually(async () => parseFloat(await ask('text', '.ruler'))).toBeCloseTo((100 * 200) / side, 0);
  });

  test('adds a body, which is dragged', async () => {
    await mount({ width: 760, height: 460, view: 'PA' });
    await act(() => click('Add', 'Ball'));
    const thickness = async (point) => (await ask('at', point)).mm;
    expect(await thickness([0, 0, 0])).toBeGreaterThan(110);
    await act(async () => drag(await ask('onScreen', [0, 0, 0]), await ask('onScreen', [-30, 0, -20])));
    const place = () => page.evaluate(() => [...kit.viewer.bodies[0].pose].slice(12, 15), null);
    await eventually(place).toEqual(near([-30, 0, -20], 1.5));
    await eventually(() => thickness([0, 0, 0])).toBeCloseTo(100, 0);
    expect(await thickness([-30, 0, -20])).toBeGreaterThan(110);
  });

  test("opens a plan, goes to a beam, and saves the beam's RT Image", async () => {
    await mount({ src: null, width: 880, height: 560 });
    const plan = planFile([beamItem(3), beamItem(7, { first: { '300a011e': ['DS', 90] } })]);
    await drop(...dicomSeries(1, 'CT'), { name: 'plan.dcm', bytes: plan }, { name: 'rs.dcm', bytes: structureFile() });
    await eventually(() => ask('text', '.beam-caption')).toMatch(/Field 3.*Gantry 0°.*field 4.0 × 6.0 cm/);
    await ask('settled');
    await act(() => click('Beam 7: Field 7'));
    const [{ source }] = await readGeometry(await save('DICOM RT Image'));
    expect(source).toEqual(near([ISOCENTER[0] + 1000, ISOCENTER[1], ISOCENTER[2]], 0.001));
  });
});

test('the lab page starts', async () => {
  page = await browser.open({ path: '/lab.html' });
  const status = () => page.evaluate(() => document.querySelector('#device, [role=alert]')!.textContent, null);
  await eventually(status).not.toMatch(/^Timing/);
  expect(await status()).toMatch(/^Sizes are chosen/);
  await page.close();
});
