// Cornerstone3D, NiiVue and vtk.js load a file, and its projection is held to that of the same file through loadVolume.
import { appendFileSync, cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { newApp, node, TOOLS } from './apps.js';
import { RASTERS, REGULAR_SERIES, SERIES, VTI } from './host-scans.js';
import { usePages } from './pages.js';
import { serve } from './servers.js';

const open = usePages();
let app: string;

// One build holds the example and the probe.
beforeAll(async () => {
  const build = {
    minify: false,
    reportCompressedSize: false,
    rolldownOptions: { input: ['index.html', 'probe.html'] },
  };
  app = newApp('cornerstone', {
    'probe.html': '<script type="module" src="medical-probe.js"></script>',
    'vite.config.js': `export default ${JSON.stringify({ build })};`,
    'ct.vti': VTI,
  });
  for (const name of ['compare.js', 'medical-probe.js', 'vtk-probe.js'])
    cpSync(join(import.meta.dirname, name), join(app, name));
  appendFileSync(join(app, 'main.js'), 'globalThis.crosshairs = crosshairs;\n');
  for (const [name, bytes] of Object.entries(RASTERS)) writeFileSync(join(app, 'public', name), bytes);
  for (const [name, files] of Object.entries(SERIES)) {
    mkdirSync(join(app, 'public', name));
    files.forEach((bytes, k) => writeFileSync(join(app, 'public', name, `${k}.dcm`), bytes));
  }
  await node(app, TOOLS['Vite 8'], 'build');
});

const pathsOf = (name: string) => SERIES[name].map((_, k) => `${name}/${k}.dcm`);

async function openProbe() {
  const { page, evaluate } = await open(`${(await serve(join(app, 'dist'))).url}probe.html`);
  await evaluate(async () => {
    while (!globalThis.hosts) await new Promise((resume) => setTimeout(resume, 50));
  });
  return { page, call: (name, ...args) => evaluate(([name, args]) => globalThis.hosts[name](...args), [name, args]) };
}

/** Hosts keep their grids in float32. */
function expectSame(name: string, found, ...routes: string[]) {
  expect.soft(found.peak, name).toBeGreaterThan(20);
  for (const route of routes) {
    expect.soft(found[route].error, `${name}, ${route}`).toBeLessThan(1e-4);
    expect.soft(found[route].warnings, `${name}, ${route}`).toEqual(found.warnings);
  }
}

test('Cornerstone3D, from DICOM', async () => {
  const { page, call } = await openProbe();
  for (const name of Object.keys(REGULAR_SERIES)) {
    expectSame(name, await call('cornerstone', pathsOf(name)), 'imported', 'wrapped');
  }
  for (const name of ['gantry-tilt', 'missing-slice', 'shuffled', 'padding-above-bone']) {
    const found = await call('cornerstone', pathsOf(name));
    expectSame(name, found, 'imported');
    // The limit of fromVtkImage that docs/api.md gives.
    expect.soft(found.wrapped.error, name).toBeGreaterThan(0.01);
  }
  const mixed = await call('cornerstone', pathsOf('first-slice-narrow'), { readsSlicesFirst: true });
  expectSame('first-slice-narrow', mixed, 'imported', 'wrapped');
  expect((await call('refusals', pathsOf('slice-twice'))).imported).toMatch(/^not-a-volume: .*two slices in one place/);

  await page.route('**/oblique-unsigned/4.dcm*', () => undefined);
  const unloaded = expect.stringMatching(/^invalid-option: .* only 12 of the volume's 13 slices/);
  expect(await call('whileStreaming', pathsOf('oblique-unsigned'))).toEqual({
    imported: unloaded,
    wrapped: unloaded,
    withoutMetaData: expect.stringContaining('{ metaData }'),
    imageData: expect.stringContaining('the Cornerstone3D volume itself'),
  });
});

test('NiiVue, from NIfTI and NRRD', async () => {
  const { call } = await openProbe();
  for (const name of Object.keys(RASTERS)) expectSame(name, await call('niivue', name), 'imported');
});

test('vtk.js, from .vti and through ITK-Wasm', async () => {
  const names = ['unsigned-scaled-flipped.nii', 'ras-flipped.nrrd', 'lps.nrrd', 'plus-1024.nrrd'];
  const output = await node(app, 'vtk-probe.js', ...names.map((name) => `public/${name}`));
  const [scaled, flipped, lps, shifted] = Object.values<any>(JSON.parse(output));
  expectSame(names[0], scaled, 'imported', 'wrapped');
  expectSame(names[1], flipped, 'imported', 'wrapped');
  expectSame(names[2], lps, 'imported', 'wrapped', 'vti', 'itkImported', 'itkWrapped');
  expectSame(names[3], shifted, 'imported');
  expect(shifted.wrapped.warnings).toEqual(['not-hounsfield']);
});

test("the example keeps Cornerstone3D's crosshair and the isocentre in step", async () => {
  const { page, evaluate, errors } = await open((await serve(join(app, 'dist'))).url, { width: 660, height: 400 });
  await evaluate(async () => {
    await globalThis.rendered();
    globalThis.changes = 0;
    addEventListener('drr-change', () => globalThis.changes++);
  });
  /** After some frames, in which an echo would show. */
  const settled = () =>
    evaluate(async () => {
      for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
      const { changes, crosshairs } = globalThis;
      globalThis.changes = 0;
      return { changes, crosshair: [...crosshairs.toolCenter], ...document.querySelector('drr-viewer')!.view };
    });
  const near = (point: number[]) => point.map((mm) => expect.closeTo(mm, 2));
  const start = await settled();
  expect(start.isocenter).toEqual(near(start.crosshair));

  // Right of the axial slice's middle is the patient's left, and above it their front.
  const { width, height } = (await page.locator('#axial').boundingBox())!;
  await page.mouse.click(width / 2 + 40, height / 2 - 25);
  await expect.poll(() => evaluate(() => globalThis.changes), { timeout: 60_000 }).toBeGreaterThan(0);
  const clicked = await settled();
  expect(clicked).toMatchObject({ changes: 1, isocenter: near(clicked.crosshair) });
  expect(clicked.isocenter[0]).toBeGreaterThan(start.isocenter[0] + 20);
  expect(clicked.isocenter[1]).toBeLessThan(start.isocenter[1] - 20);

  const target = [-31.3, 12.7, 40.1];
  await evaluate((isocenter) => void (document.querySelector('drr-viewer')!.view = { isocenter }), target);
  expect(await settled()).toMatchObject({ changes: 1, isocenter: target, crosshair: near(target) });
  expect(errors).toEqual([]);
});
