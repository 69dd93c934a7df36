// What is drawn, when, and whether it is true.
import { expect, test } from 'vitest';
import { BEAD } from './scans.js';
import { eventually, near, useViewer } from './use-viewer.js';

const { user, another } = useViewer();
const letters = async () => (await user.text('.letter')).split(' ');
const middleOf = async (selector) => {
  const { x, y, width, height } = await user.page
    .locator(selector)
    .evaluate((node) => node.getBoundingClientRect().toJSON());
  return [x + width / 2, y + height / 2];
};

test('the frame at rest is a direct full render, and a coarse one before it has the same brightness', async () => {
  await user.mount({ view: 'LAO 20 CAU 10', keepTable: true });
  const result = await user.page.evaluate(async () => {
    const mean = (pixels) => pixels.reduce((sum, value, i) => sum + (i % 4 ? 0 : value), 0) / (pixels.length / 4);
    const runs = [];
    kit.viewer.addEventListener('drr-frame', ({ detail }) =>
      runs.at(-1).push({ width: detail.width, grey: mean(kit.pixels()) }),
    );
    // A volume's first quick frame is coarse on any device. It comes as the volume opens, or at the first move.
    for (const change of [{ volume: { ...kit.volume } }, { view: { primary: 21 } }]) {
      runs.push([]);
      Object.assign(kit.viewer, change);
      await kit.settled();
    }
    const { createProjector } = await load('/src/projector/create-projector.ts');
    const { radiograph } = await load('/src/radiograph/radiograph.ts');
    const projector = await createProjector(kit.volume);
    const { geometry, look } = kit.viewer;
    const [picture, exact] = [await radiograph(projector, geometry, look), await projector.project(geometry)];
    projector.dispose();
    const worst = (a, b) => a.reduce((most, value, i) => Math.max(most, Math.abs(value - b[i])), 0);
    return {
      frames: runs.find((frames) => frames.length > 1),
      width: geometry.width,
      greys: worst(kit.pixels(), picture.rgba),
      mm: worst(kit.last().projection.data, exact.data),
    };
  });
  expect(result.greys).toBeLessThanOrEqual(1);
  expect(result.mm).toBeLessThan(1e-3);
  const [first, last] = [result.frames[0], result.frames.at(-1)];
  expect(first.width).toBeLessThan(result.width);
  expect(last.width).toBe(result.width);
  expect(Math.abs(first.grey - last.grey)).toBeLessThan(3);
});

test.each([
  ['PA', 'PA view', ['R', 'L', 'H', 'F'], 1],
  ['AP', 'AP view', ['R', 'L', 'H', 'F'], 1],
  ['left-lateral', 'L lat, Left lateral view', ['A', 'P', 'H', 'F'], -1],
  ['right-lateral', 'R lat, Right lateral view', ['P', 'A', 'H', 'F'], 1],
])('%s has its letters, and the bead on the side that they say', async (_, name, expected, side) => {
  await user.mount({ view: { primary: 10 } });
  await user.act(() => user.press(name));
  expect(await letters()).toEqual(expected);
  const [[x, y], [middleX, middleY]] = [await user.page.evaluate(() => kit.beadOnScreen()), await middleOf('.picture')];
  expect([Math.sign(x - middleX), Math.sign(y - middleY)]).toEqual([side, -1]);
  expect((await user.at(BEAD)).rgb[0]).toBeGreaterThan((await user.at([0, 0, -20])).rgb[0]);
});

test('the scale bar, the ruler and the value under the pointer are true', async () => {
  // At 1 mm to a CSS pixel times `zoom`, in the plane of the bead. The source is 1000 mm behind that plane.
  await user.mount({ view: { isocenter: [0, BEAD[1], 0], fieldOfView: 200 } });
  const { width, height } = await user.page.locator('.picture').boundingBox();
  const perMm = Math.min(width, height) / 200;
  const [x, y] = await middleOf('.picture');
  const bead = await user.page.evaluate(() => kit.beadOnScreen());
  expect(bead).toEqual(near([x + BEAD[0] * perMm, y - BEAD[2] * perMm], 0.75));

  const bar = await user.page.locator('.scale .ink').evaluate((path) => path.getBBox().width);
  expect(bar).toBeCloseTo(parseFloat(await user.text('.scale text')) * perMm, 2);

  await user.page.mouse.move(x, y + 10);
  expect(await user.text('.value')).toBe('96.0 mm of water');

  await user.press('Ruler');
  await user.drag([x, y], [x + 60, y - 80]);
  expect(await user.text('.ruler')).toBe(`${(100 / perMm).toFixed(1)} mm`);
  await user.set({ view: { fieldOfView: 300 } });
  expect(await user.text('.ruler')).toBe(`${(100 / perMm).toFixed(1)} mm`);
  await user.set({ view: { primary: 5 } });
  expect(await user.text('.ruler')).toBe('');
});

test('a geometry is shown exactly, and a drag goes on from it', async () => {
  // Mirrored, upside down, off centre, with pixels twice as tall as wide.
  const geometry = { source: [0, 800, 0], center: [20, -400, 10], u: [-2, 0, 0], v: [0, 0, 4], width: 150, height: 60 };
  await user.mount({ geometry });
  expect(await user.get('geometry')).toEqual(geometry);
  expect(await user.page.evaluate(() => [kit.canvas().width, kit.canvas().height])).toEqual([150, 60]);
  expect(await letters()).toEqual(['L', 'R', 'F', 'H']);
  const box = await user.page.locator('.picture').boundingBox();
  expect(box.width / box.height).toBeCloseTo(300 / 240, 3);
  const [x, y] = await middleOf('.picture');
  const [perMm, zoom] = [box.width / 300, 1200 / (800 - BEAD[1])];
  const bead = [x - (BEAD[0] * zoom - 20) * perMm, y + (BEAD[2] * zoom - 10) * perMm];
  expect(await user.page.evaluate(() => kit.beadOnScreen())).toEqual(near(bead, 2.5));
  const bar = await user.page.locator('.scale .ink').evaluate((path) => path.getBBox().width);
  expect(bar).toBeCloseTo(parseFloat(await user.text('.scale text')) * (1200 / 800) * perMm, 1);

  await user.drag([x, y], [x + 30, y], { button: 'middle' });
  expect(await user.page.evaluate(() => kit.beadOnScreen())).toEqual(near([bead[0] + 30, bead[1]], 1));

  await user.set({ geometry: { ...geometry, u: [2, 0, 0] } });
  expect(await user.text('.caption')).toContain('Seen from the source');
});

test('a click on a slice moves the isocentre, and landmarks follow in the radiograph', async () => {
  await user.mount({ height: 600, landmarks: [{ position: BEAD, label: '<b>bead</b>' }] });
  // The axial tile shows 192 × 160 mm, with the patient's left on the right and the back below.
  const tile = await user.page.locator('.axial canvas').boundingBox();
  const perMm = Math.min(tile.width / 192, tile.height / 160);
  const at = (x, y) => [tile.x + tile.width / 2 + x * perMm, tile.y + tile.height / 2 + y * perMm];
  await user.act(() => user.page.mouse.click(...at(BEAD[0], BEAD[1])));
  expect((await user.get('view')).isocenter).toEqual(near([BEAD[0], BEAD[1], 0], 2.5));

  // The coronal slice now cuts the bead, and shows it on the right and above.
  const brightest = () =>
    user.page.locator('.coronal canvas').evaluate((canvas) => {
      const step = Math.max(192 / canvas.width, 128 / canvas.height);
      return canvas.getContext('2d').getImageData(canvas.width / 2 + 45 / step, canvas.height / 2 - 29 / step, 1, 1)
        .data[0];
    });
  await eventually(brightest).toBeGreaterThan(230);

  await user.page.keyboard.down('Shift');
  await user.page.mouse.click(...at(-50, 30));
  await user.page.keyboard.up('Shift');
  await user.press('Set a landmark at the isocentre');
  const landmarks = await user.get('landmarks');
  expect(landmarks.map(({ position }) => position)).toEqual([
    BEAD,
    near([-50, 30, 0], 2.5),
    (await user.get('view')).isocenter,
  ]);

  for (const view of [{ parallel: true }, 'left-lateral']) {
    await user.set({ view });
    expect(await middleOf('.landmark:has-text("<b>bead</b>") .ink')).toEqual(
      near(await user.page.evaluate(() => kit.beadOnScreen()), 1),
    );
  }
});

test('a landmark can be centred and removed', async () => {
  await user.mount({ width: 640, landmarks: [{ position: BEAD, label: 'bead' }] });
  await user.openFolder('Landmarks');
  await user.act(() => user.press('Centre on bead'));
  expect(await user.page.evaluate(() => kit.beadOnScreen())).toEqual(near(await middleOf('.picture'), 1));
  await user.press('Remove bead');
  expect([await user.get('landmarks'), await user.text('.landmark')]).toEqual([[], '']);
});

test('coarse pixels get a halved volume, at the same brightness, and the full picture does not', async () => {
  const result = await user.page.evaluate(async () => {
    const { createVolume } = await load('/src/volume/create-volume.ts');
    const { createPyramid } = await load('/src/viewer/render/pyramid.ts');
    const { createPainter } = await load('/src/viewer/render/painter.ts');
    const { DEFAULT_LOOK } = await load('/src/viewer/look.ts');
    // The body, with each voxel cut in eight.
    const [nx, ny, nz] = kit.volume.dims;
    const data = new Int16Array(8 * nx * ny * nz).map((_, i) => {
      const [x, y, z] = [i % (2 * nx), Math.floor(i / (2 * nx)) % (2 * ny), Math.floor(i / (4 * nx * ny))];
      return kit.volume.data[((z >> 1) * ny + (y >> 1)) * nx + (x >> 1)];
    });
    const volume = createVolume({ data, dims: [2 * nx, 2 * ny, 2 * nz], spacing: [2, 2, 2], origin: [-95, -79, -63] });
    const life = new AbortController();
    const [pyramid, painter] = [await createPyramid(volume, { signal: life.signal }), createPainter()];
    await pyramid.grow();
    const geometry = {
      source: [300, 900, 0],
      center: [0, 0, 0],
      u: [0.95, -0.32, 0],
      v: [0, 0, -1],
      width: 240,
      height: 160,
      beyondDetector: true,
    };
    const greys = [];
    for (const shrink of [1, 4]) {
      const shot = { pyramid, geometry, isocenter: [0, 0, 0], masks: [], look: DEFAULT_LOOK };
      const pen = document.createElement('canvas').getContext('2d');
      const { picture } = await painter.paint(shot, pen, { shrink, wantsNumbers: true, signal: life.signal });
      greys.push(picture.data.reduce((sum, value, i) => sum + (i % 4 ? 0 : value), 0) / (picture.data.length / 4));
    }
    const halvings = [pyramid.sharpest(), pyramid.forPixel(1), pyramid.forPixel(4)].map((level) => level.halvings);
    painter.dispose();
    life.abort();
    return { halvings, jump: Math.abs(greys[0] - greys[1]) };
  });
  expect(result.halvings).toEqual([0, 0, 1]);
  expect(result.jump).toBeLessThan(3);
});

test('the inset follows the camera', async () => {
  await user.mount();
  /** How far down the tile the yellow source is drawn. */
  const sourceHeight = () =>
    user.page.locator('.inset canvas').evaluate((canvas) => {
      const pixels = kit.pixels(canvas);
      const first = pixels.findIndex(
        (red, i) => i % 4 === 0 && red > 200 && pixels[i + 2] < 130 && pixels[i + 3] === 255,
      );
      return first < 0 ? NaN : first / pixels.length;
    });
  await eventually(sourceHeight).toBeGreaterThan(0.7);
  await user.set({ view: 'gantry 0' });
  await eventually(sourceHeight).toBeLessThan(0.3);
});

test('nothing is drawn when idle or off screen, and a change of look casts no rays', async () => {
  await user.mount();
  const result = await user.page.evaluate(async () => {
    const idle = async () => {
      const before = [gpu.draws, kit.told('drr-frame').length];
      for (let i = 0; i < 20; i++) await new Promise(requestAnimationFrame);
      return [gpu.draws - before[0], kit.told('drr-frame').length - before[1]];
    };
    const atRest = await idle();
    const { data } = kit.last().projection;
    kit.viewer.look = { kvp: 50, invert: true };
    await kit.settled();
    const [keptRays, corner] = [kit.last().projection.data === data, kit.pixels()[0]];

    kit.viewer.style.marginTop = '3000px';
    await idle();
    kit.viewer.view = 'LAO 30';
    const offScreen = await idle();
    kit.viewer.style.marginTop = '0';
    await kit.settled();
    return { atRest, keptRays, corner, offScreen };
  });
  expect(result).toEqual({ atRest: [0, 0], keptRays: true, corner: 255, offScreen: [0, 0] });
});

test('new input interrupts the full picture', async () => {
  await user.mount();
  const rendered = await user.page.evaluate(async () => {
    kit.events = [];
    kit.viewer.view = 'LAO 10';
    await kit.next(kit.viewer, 'drr-frame');
    // The next draws are those of the full picture.
    await new Promise<void>((resume) => (gpu.onDraw = resume));
    gpu.onDraw = undefined;
    kit.viewer.view = 'left-lateral';
    await kit.settled();
    return kit.told('drr-render').map(({ geometry }) => Math.round(geometry.source[0]));
  });
  expect(rendered).toEqual([-1000]);
});

test('the picture has the pixels of a dense screen, also after a resize', async () => {
  const dense = await another({ deviceScaleFactor: 2 });
  const sizes = () =>
    dense.page.evaluate(() => [
      kit.canvas().width,
      kit.canvas().height,
      kit.canvas().offsetWidth,
      kit.canvas().offsetHeight,
    ]);
  await dense.mount({ width: 200, height: 160, controls: 'none' });
  const [, , , height] = await sizes();
  expect(await sizes()).toEqual([400, near([2 * height], 1.1)[0], 200, height]);
  await dense.act(() => dense.page.evaluate(() => (kit.viewer.style.width = '260px')));
  expect((await sizes()).filter((_, i) => i % 2 === 0)).toEqual([520, 260]);
  await dense.page.close();
});

test('the picture outlasts a lost context, and goes on', async () => {
  await user.mount({ view: { parallel: true } });
  const before = await user.at(BEAD);
  await user.page.evaluate(() => gpu.lose());
  expect(await user.at(BEAD)).toEqual(before);
  await user.set({ view: { primary: 90 } });
  expect((await user.at(BEAD)).mm).toBeCloseTo(144 + 16, 0);
});

test('without WebGL it draws on the CPU, and says so', async () => {
  const plain = await another({ device: { noWebgl: true } });
  await plain.mount({ width: 300, height: 300, view: { parallel: true } });
  expect((await plain.at(BEAD)).mm).toBeCloseTo(96 + 16, 1);
  expect(await plain.text('footer')).toMatch(/Not a medical device.*CPU/);
  await plain.page.close();
});
