// Scans, labels and geometries in; pictures, geometries and links out.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { projectPoint } from '../../src/geometry/project-point.js';
import { tool } from '../support/outside.js';
import { BEAD, BODY, dicomSeries, LABELS, nrrd } from './scans.js';
import { eventually, near, useViewer } from './use-viewer.js';

const { user, another } = useViewer({ permissions: ['clipboard-read', 'clipboard-write'] });
const SCAN = { name: 'box.nrrd', bytes: nrrd() };
const PARALLEL = { view: { parallel: true } };
const MARKUP = '<img src=x onerror="alert(1)">';
const thickness = async (point) => (await user.at(point)).mm;
const text = (name, content) => ({ name, bytes: Buffer.from(content) });

test('a dropped scan opens, and turns with a drag', async () => {
  await user.mount({ src: null, ...PARALLEL });
  expect(await user.text('.empty')).toContain('Drop a CT');
  await user.act(() => user.drop(SCAN));
  expect(await thickness(BEAD)).toBeCloseTo(96 + 16, 0);
  expect(await user.page.evaluate(() => [...new Set(kit.events.map(({ type }) => type))])).toEqual(
    expect.arrayContaining(['drr-progress', 'drr-load', 'drr-frame', 'drr-render']),
  );
  const { height } = await user.page.locator('.picture').boundingBox();
  await user.drag([300, 150], [300 - height / 2, 150]);
  expect(await thickness(BEAD)).toBeCloseTo(144 + 16, 0);
});

test.each([
  ['notes.txt', Buffer.from('Nothing to see')],
  ['short.nrrd', SCAN.bytes.subarray(0, 5000)],
  ['bad.json', Buffer.from('{"source": [0, 0, 0], "center": [0, 0], "u": [1, 0, 0]}')],
])('%s gets a plain message, and the scan stays', async (name, bytes) => {
  await user.mount(PARALLEL);
  await user.drop({ name, bytes });
  await eventually(() => user.text('[role=alert]')).toContain(name);
  expect(await user.page.evaluate(() => kit.told('drr-error').map((error) => error.name))).toEqual(['SkiagramError']);
  await user.set({ view: { primary: 90 } });
  expect(await thickness(BEAD)).toBeCloseTo(144 + 16, 0);
});

test('a folder of two series, dropped or picked, gives a picker, and markup in a description stays text', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'skiagram-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  mkdirSync(join(folder, 'inner'));
  for (const { name, bytes } of [...dicomSeries(1, MARKUP), ...dicomSeries(2, 'Short', 12)])
    writeFileSync(join(folder, 'inner', name), bytes);
  await user.mount({ src: null });
  const session = await user.page.context().newCDPSession(user.page);
  for (const type of ['dragEnter', 'dragOver', 'drop']) {
    await session.send('Input.dispatchDragEvent', {
      type,
      x: 200,
      y: 200,
      data: { items: [], files: [folder], dragOperationsMask: 1 },
    });
  }
  await user.act(() => user.page.locator('.series', { hasText: MARKUP }).click());
  expect(await user.text('.name')).toBe(MARKUP);
  expect(await user.page.locator('drr-viewer img').count()).toBe(0);

  await user.choose('Open', 'Another series…');
  await user.act(() => user.page.locator('.series', { hasText: '12 slices' }).click());
  expect(await user.page.evaluate(() => kit.viewer.volume.dims)).toEqual([48, 40, 12]);

  const [chooser] = await Promise.all([user.page.waitForEvent('filechooser'), user.choose('Open', 'Folder…')]);
  await chooser.setFiles(folder);
  await eventually(() => user.page.locator('.series').count()).toBe(2);
});

test('warnings show, letters admit an unknown orientation, and the unit can be overridden', async () => {
  await user.mount({ src: null, keepTable: true, ...PARALLEL });
  const [chooser] = await Promise.all([user.page.waitForEvent('filechooser'), user.press('Choose files')]);
  const buffer = Buffer.from(
    nrrd(
      BODY.map(() => 2),
      false,
    ),
  );
  await user.act(() => chooser.setFiles({ name: 'plain.nrrd', mimeType: 'application/octet-stream', buffer }));
  const warnings = await user.page.evaluate(() => kit.viewer.volume.warnings);
  expect(warnings.map(({ code }) => code).sort()).toEqual(['not-hounsfield', 'unknown-orientation']);
  for (const { message } of warnings) expect(await user.text('.warnings')).toContain(message);
  expect(await user.text('.letter')).toBe('R? L? H? F?');
  const peak = () => user.page.evaluate(() => kit.last().projection.data.reduce((a, b) => Math.max(a, b)));
  expect(await peak()).toBeCloseTo(2 * 160, 0);
  await user.act(() => user.press('Read as HU'));
  expect(await peak()).toBeCloseTo(1.002 * 160, 0);
});

test('a scan with its label map and names: hide, isolate and tint', async () => {
  await user.mount({ src: null, width: 640, ...PARALLEL });
  await user.drop(
    SCAN,
    { name: 'box_seg.nrrd', bytes: nrrd(LABELS) },
    text('names.tsv', '1\tbead\n2\t<i>water</i>_block\n'),
  );
  const block = '<i>water</i> block';
  await user.press(`Hide ${block}`);
  await user.settled();
  await eventually(() => thickness([-40, 0, 0])).toBeCloseTo(96 - 32, 0);
  await user.press('Only bead');
  await eventually(async () => [await thickness(BEAD), await thickness([0, 0, 0])]).toEqual(near([32, 0], 0.5));
  await user.press('Show all as they are');
  await user.press(`Tint ${block}`);
  await user.settled();
  expect(new Set((await user.at([-40, 0, 0])).rgb).size).toBe(3);
  const beside = await user.at([0, 0, 0]);
  expect([beside.mm, new Set(beside.rgb).size]).toEqual([expect.closeTo(96, 0), 1]);
  await user.page.getByLabel('Find a structure').fill('bea');
  expect(await user.text('.labels span')).toBe('bead');
});

test('a CT that is named like a label map opens as the scan', async () => {
  await user.mount({ src: null });
  await user.act(() => user.drop(SCAN));
  await user.act(() => user.drop({ ...SCAN, name: 'ct_masked.nrrd' }));
  expect(await user.text('.name')).toContain('ct_masked');
});

test('labels that are dropped while their scan loads wait for it', async () => {
  await user.mount({ src: null, width: 640, ...PARALLEL });
  await user.drop(SCAN);
  await user.drop({ name: 'box_seg.nrrd', bytes: nrrd(LABELS) }, text('names.tsv', '1\tbead\n'));
  await user.press('Only bead');
  await eventually(async () => [await thickness(BEAD), await thickness([0, 0, 0])]).toEqual(near([32, 0], 0.5));
});

test('PNG and TIFF hold the picture and the integrals', async () => {
  await user.mount({ view: 'LAO 30 CRA 20' });
  const png = await user.save('PNG');
  expect(png.name).toBe('drr-LAO30-CRA20.png');
  const isSame = await user.page.evaluate(
    async (bytes) => {
      const image = await createImageBitmap(new Blob([Uint8Array.from(bytes)]));
      const canvas = new OffscreenCanvas(image.width, image.height);
      canvas.getContext('2d').drawImage(image, 0, 0);
      return kit.pixels(canvas).join() === kit.pixels().join();
    },
    [...png.bytes],
  );
  expect(isSame).toBe(true);
  const integrals = await user.page.evaluate(() => [...kit.last().projection.data].join());
  const tiff = await user.save('TIFF, 32-bit integrals');
  expect(tiff.bytes.includes(Buffer.from(Float32Array.from(integrals.split(','), Number).buffer))).toBe(true);
});

test.skipIf(!tool('dcmdump'))('dcmdump reads the DICOM image and its angles', async () => {
  await user.mount({ view: 'RAO 30 CRA 20' });
  const dump = execFileSync(tool('dcmdump'), [(await user.save('DICOM')).path], { encoding: 'utf8' });
  expect(dump).toMatch(/\(0008,0008\) CS \[DERIVED/);
  expect(dump).toMatch(/\(0018,1510\) DS \[-30\]/);
  expect(dump).toMatch(/\(0018,1511\) DS \[20\]/);
});

test('the geometry in each convention, dropped again, gives the view back', async () => {
  const view = { primary: 25, secondary: -10, roll: 15, pan: [10, 5], isocenter: [5, -8, 12] };
  await user.mount({ view });
  const saved = await user.get('geometry');
  const files = [];
  for (const item of ['Skiagram', '3 × 4 matrix', 'OpenCV', 'Plastimatch', 'RTK', 'ASTRA', 'DICOM'])
    files.push(await user.save(item));
  for (const file of files) {
    await user.page.evaluate(() => void (kit.viewer.view = 'AP'));
    await user.drop(file);
    await eventually(async () => (await user.get('geometry')).source).toEqual(near(saved.source, 1e-3));
    // RTK's file has no pixels.
    if (file.name.endsWith('.xml')) expect(await user.hint()).toMatch(/no detector size.*middle is taken/);
    else
      expect(projectPoint(await user.get('geometry'), BEAD), file.name).toEqual(near(projectPoint(saved, BEAD), 1e-3));
  }
});

test('a file of several views shows each in turn', async () => {
  await user.mount({ width: 640 });
  const geometry = await user.get('geometry');
  await user.drop(text('orbit.json', JSON.stringify([10, 20, 30].map((width) => ({ ...geometry, width })))));
  await eventually(async () => (await user.get('geometry')).width).toBe(10);
  await user.openFolder('View');
  await user.field('View of the file').fill('3');
  expect((await user.get('geometry')).width).toBe(30);
});

test('the view and look come back from a file and from a link, which hold nothing of the patient', async () => {
  await user.mount({ src: null });
  await user.page.evaluate(() => history.replaceState(null, '', '?page=2&src=Phantom_Box.zip'));
  await user.act(() => user.drop(...dicomSeries(1, 'Private words')));
  await user.set({ view: { gantry: 40, couch: 10, fieldOfView: 150 }, look: { preset: 'bone', invert: true } });
  const state = async (of = user) => [await of.get('view'), await of.get('look')];
  const expected = await state();
  const file = await user.save('JSON file');
  await user.choose('Save', 'Copy link');
  await eventually(user.hint).toBe('Copied');
  const link = new URL(await user.page.evaluate(() => navigator.clipboard.readText()));
  expect(link.search).toBe('?page=2');
  expect(`${link}${file.name}${file.bytes}`).not.toMatch(/Phantom|Private/);

  await user.set({ view: null, look: null });
  await user.drop(file);
  await eventually(state).toEqual(expected);

  const reader = await another({ path: `/blank${link.hash}` });
  await reader.mount({ view: 'AP' });
  expect(await state(reader)).toEqual(expected);
  await reader.page.close();
});
