// Segmentations and TIFF stacks in the viewer.
import { expect, test } from 'vitest';
import { encodeTiff } from '../../src/io/write/tiff.js';
import { BEAD, BODY, DIMS, LABELS, nrrd, ORIGIN } from './scans.js';
import { eventually, near, useViewer } from './use-viewer.js';

const { user } = useViewer();
const PARALLEL = { view: { parallel: true }, width: 860, height: 500 };
const MARKUP = '<img src=x onerror=alert(1)>';
const file = (name, data) => ({ name, bytes: typeof data === 'string' ? Buffer.from(data) : nrrd(data) });
const NAMES = file('names.tsv', `1\tbead\n2\t${MARKUP}\n`);
const names = async () => (await user.get('structures')).map(({ name }) => name);
const dataUrl = (bytes) => `data:application/octet-stream;base64,${Buffer.from(bytes).toString('base64')}`;

/** The box of the pixels of this colour in a canvas or a PNG: left, top, right and bottom. */
const boxOf = (source, color) =>
  user.page.evaluate(
    async ([source, color]) => {
      const image = Array.isArray(source)
        ? await createImageBitmap(new Blob([Uint8Array.from(source)]))
        : kit.viewer.shadowRoot.querySelector(source);
      if (!image?.width) return [];
      const canvas = new OffscreenCanvas(image.width, image.height);
      canvas.getContext('2d').drawImage(image, 0, 0);
      const data = kit.pixels(canvas);
      const rgb = [1, 3, 5].map((at) => parseInt(color.slice(at, at + 2), 16));
      const found = [...Array(data.length / 4).keys()].filter((i) =>
        rgb.every((byte, k) => Math.abs(data[4 * i + k] - byte) < 70 && data[4 * i] > data[4 * i + 1] + 40),
      );
      const sides = [found.map((i) => (i % image.width) + 0.5), found.map((i) => Math.floor(i / image.width) + 0.5)];
      return found.length ? [Math.min, Math.max].flatMap((pick) => sides.map((side) => pick(...side))) : [];
    },
    [source, color],
  );

test('a scan and its segmentation are told apart by content, and the pointer names structures as text', async () => {
  await user.mount({ src: null, ...PARALLEL });
  await user.drop(file('ct.nrrd', LABELS), NAMES, file('mask.nrrd', BODY));
  await eventually(names).toEqual(['bead', MARKUP]);
  await user.page.getByLabel('Outline bead').waitFor();
  await user.settled();
  expect(await user.text('.name')).toBe('mask.nrrd');
  await user.page.mouse.move(...(await user.onScreen([-40, 0, 0])));
  await eventually(() => user.text('.along-ray')).toBe(MARKUP);
  expect(await user.page.locator('drr-viewer img').count()).toBe(0);
});

test("an outline is the structure's shadow: on screen, in a slice and in a PNG", async () => {
  const structures = [{ id: 1, mode: 'hide', outline: true }];
  await user.mount({
    ...PARALLEL,
    view: { parallel: true, isocenter: BEAD },
    labels: dataUrl(nrrd(LABELS)),
    structures,
  });
  await eventually(async () => (await user.at(BEAD)).mm).toBeLessThan(97);
  const [{ color }] = await user.get('structures');
  const { x, y } = await user.page.locator('.picture').boundingBox();
  const corners = await Promise.all([-8, 8].map((mm) => user.onScreen([BEAD[0] + mm, 0, BEAD[2] - mm])));
  const expected = near(
    corners.flatMap(([left, top]) => [left - x, top - y]),
    1.5,
  );
  await eventually(() => boxOf('.outlines', color)).toEqual(expected);
  expect(await boxOf([...(await user.save('PNG')).bytes], color)).toEqual(expected);
  const { width, height } = await user.page.locator('.axial canvas').boundingBox();
  const perMm = Math.min(width / 192, height / 160);
  const inSlice = [-8, 8].flatMap((mm) => [width / 2 + (BEAD[0] + mm) * perMm, height / 2 + (BEAD[1] + mm) * perMm]);
  await eventually(() => boxOf('.axial canvas', color)).toEqual(near(inSlice, 1.5));

  await user.choose('Add', 'Pick up a labelled bone…');
  await user.act(() => user.press('Label 1'));
  await user.page.evaluate(() => {
    const [body] = kit.viewer.bodies;
    kit.viewer.bodies = [{ ...body, pose: body.pose.with(12, -16) }];
  });
  const [right] = await user.onScreen([BEAD[0] - 8, 0, 0]);
  await eventually(async () => (await boxOf('.outlines', color)).slice(2, 3)).toEqual(near([right - x], 1.5));
});

test('the host sets labels and structures, hears of changes, and the next scan drops the labels', async () => {
  await user.mount(PARALLEL);
  const told = await user.page.evaluate(async (origin) => {
    const { viewer } = kit;
    const structures = [{ id: 7, name: 'rib_1', color: '#ff0000', voxels: 2, runs: Uint32Array.of(0, 2) }];
    const landmarks = [{ position: origin, label: 'Point', color: '#00ff00' }];
    const warnings = [{ code: 'fractional-labels', message: 'Fractions were cut.' }];
    viewer.labels = { dims: kit.volume.dims, indexToWorld: kit.volume.indexToWorld, structures, landmarks, warnings };
    await kit.next(viewer, 'drr-labels');
    const changed = kit.next(viewer, 'drr-labels');
    viewer.structures = [{ name: 'rib*', mode: 'tint' }];
    return (await changed).detail.structures;
  }, ORIGIN);
  expect(told).toEqual([{ id: 7, name: 'rib_1', color: '#ff0000', mode: 'tint', outline: false }]);
  expect(await user.get('landmarks')).toMatchObject([{ label: 'Point' }]);
  expect(await user.text('.warnings')).toContain('Fractions were cut.');
  await expect(user.set({ structures: [{ id: 7, mode: 'blink' }] })).rejects.toThrow('structures[0].mode');
  await user.set({ structures: [{ name: 'liver' }] });
  expect(await user.text('[role=alert]')).toContain('"liver"');

  await user.act(() => user.drop(file('next.nrrd', BODY)));
  await eventually(() => user.get('labels')).toBe(null);
  expect([await user.get('structures'), await user.get('landmarks')]).toEqual([[], []]);
});

test('a file that could be a scan or labels is asked about', async () => {
  await user.mount(PARALLEL);
  await user.drop(
    file(
      'what.nrrd',
      LABELS.map((label) => 500 * label),
    ),
  );
  await user.press('Open as labels');
  await eventually(names).toEqual(['Label 500', 'Label 1000']);
});

test('a TIFF stack without a spacing leads to a form that sets it', async () => {
  const [width, height] = DIMS;
  const slices = Array.from({ length: DIMS[2] }, (_, z) => {
    const data = Float32Array.from(BODY.subarray(z * width * height, (z + 1) * width * height));
    return { name: `slice${z}.tif`, bytes: encodeTiff({ width, height, data }) };
  });
  await user.mount({ src: null, keepTable: true, ...PARALLEL });
  await user.act(() => user.drop(...slices));
  await user.press('Voxel size…');
  await user.page.getByLabel('Width').fill('4');
  await user.page.getByLabel('Slice step').fill('2');
  await user.act(() => user.press('Apply'));
  const steps = await user.page.evaluate(() => [0, 5, 10].map((i) => kit.viewer.volume.indexToWorld[i]));
  expect(steps).toEqual([4, 4, 2]);
  expect(await user.text('.warnings')).not.toContain('size of its voxels');
});
