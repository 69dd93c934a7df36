// The second view, the collimator and bodies.
import { expect, test } from 'vitest';
import { BEAD, LABELS, nrrd } from './scans.js';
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
  // The second view has frames of its own, and its angles keep step with those.
  await eventually(() => secondAngles().inputValue()).toBe('LAO 90° CRA 0°');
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

/** Without their meshes, which are slow to leave the page. */
const bodies = () =>
  user.page.evaluate(() => kit.viewer.bodies.map(({ name, material, pose }) => ({ name, material, pose })));
const middleOf = async (index) => (await bodies())[index].pose.slice(12, 15);
const type = (label, value) =>
  user.act(async () => {
    await user.page.getByLabel(label, { exact: true }).fill(String(value));
    await user.page.keyboard.press('Enter');
  });

test.each(['cpu', 'webgl2'])('on %s, a ball is dragged, and the picture is that of the library', async (backend) => {
  await user.mount({ ...SIZE, view: 'PA', backend, keepTable: true });
  await user.page.evaluate(() => kit.viewer.addEventListener('drr-bodies', ({ detail }) => (window.told = detail)));
  await user.act(() => user.choose('Add', 'Ball'));
  await type('Diameter (mm)', 20);
  await user.act(() => user.page.getByLabel('Material').selectOption('water'));
  // 96 mm of the box and 4 of the table.
  expect((await user.at([0, 0, 0])).mm).toBeCloseTo(100 + 20, 0);

  await user.act(() => user.page.getByLabel('Material').selectOption('titanium'));
  await user.act(async () => user.drag(await user.onScreen([7, 0, 0]), await user.onScreen([-23, 0, -20])));
  expect(await middleOf(0)).toEqual(near([-30, 0, -20], 0.8));
  expect(await user.page.evaluate(() => [told.changed, told.bodies[0].pose.slice(12, 15)])).toEqual([
    [0],
    await middleOf(0),
  ]);
  expect((await user.at([0, 0, 0])).mm).toBeCloseTo(100, 0);
  const differences = await user.page.evaluate(async (backend) => {
    const { createProjector, radiograph } = await load('/src/index.ts');
    const projector = await createProjector({ bodies: [{ volume: kit.volume }, ...kit.viewer.bodies] }, { backend });
    const { rgba } = await radiograph(projector, kit.viewer.geometry);
    projector.dispose();
    return kit.pixels().filter((byte, i) => Math.abs(byte - rgba[i]) > 1).length;
  }, backend);
  expect(differences).toBe(0);

  await user.act(() => user.page.keyboard.press('ArrowUp'));
  expect((await middleOf(0))[2]).toEqual(near([-19], 0.8)[0]);
  await user.act(() => user.page.keyboard.press('Control+z'));
  await user.act(() => user.press('Undo'));
  expect(await middleOf(0)).toEqual(near([0, 0, 0], 1e-9));
});

test('a wire is looked down, and its pose is saved and opened again', async () => {
  await user.mount({ ...SIZE, keepTable: true });
  await user.act(() => user.choose('Add', 'Wire'));
  await type('Diameter (mm)', 4);
  await type('Turn x (°)', 70);
  await type('Turn z (°)', 30);
  await user.act(() => user.press('Look down it: LAO 30° CRA 20°'));
  const { mm } = await user.at([0, 0, 0]);
  const [{ bytes }, [{ pose }]] = [await user.save('Bodies and their poses'), await bodies()];
  await user.act(() => user.press('Remove Wire 1'));
  // At 70 keV, NIST gives 316L steel 0.866 cm²/g × 8 g/cm³, or 36 times water. The wire is 150 mm long.
  expect((mm - (await user.at([0, 0, 0])).mm) / 150).toEqual(near([36], 0.5)[0]);
  await user.act(() => user.drop({ name: 'scene.json', bytes }));
  expect(await bodies()).toMatchObject([{ name: 'Wire 1', material: 'steel', pose: near(pose, 1e-9) }]);
});

test('a labelled bone is picked up, leaves tissue behind, takes its tint along, and is put back', async () => {
  await user.mount({ ...SIZE, view: { parallel: true } });
  await user.drop({ name: 'labels.nrrd', bytes: nrrd(LABELS) });
  await user.page.locator('.settings .labels').waitFor();
  await user.press('Settings');
  await user.settled();
  await user.choose('Add', 'Pick up a labelled bone…');
  await user.act(() => user.press('Label 1'));
  expect((await user.at(BEAD)).mm).toBeCloseTo(96 + 16, 1);
  const isTinted = async (point) => new Set((await user.at(point)).rgb).size > 1;
  await user.act(() => user.set({ structures: [{ id: 1, mode: 'tint' }] }));
  expect(await isTinted(BEAD)).toBe(true);
  await type('Middle x (mm)', -20);
  expect([await isTinted(BEAD), await isTinted([-20, 0, BEAD[2]])]).toEqual([false, true]);
  expect((await user.at(BEAD)).mm).toBeCloseTo(96 + 16 * 0.04, 1);
  expect((await user.at([-20, 0, BEAD[2]])).mm).toBeCloseTo(96 + 16 * 0.96, 1);
  await user.act(() => user.press('Remove Label 1'));
  expect((await user.at(BEAD)).mm).toBeCloseTo(96 + 16, 1);
});

test("the host's bodies are drawn, a bad one changes nothing, and writing them back causes no loop", async () => {
  await user.mount({ ...SIZE, keepTable: true, controls: 'none' });
  const result = await user.page.evaluate(async () => {
    const { viewer } = kit;
    const { ballMesh } = await load('/src/mesh/implants.ts');
    let events = 0;
    viewer.addEventListener('drr-bodies', ({ detail }) => (events++, (viewer.bodies = detail.bodies)));
    viewer.bodies = [{ mesh: ballMesh({ diameter: 20 }), material: 'water' }];
    await kit.next(viewer, 'drr-render');
    try {
      viewer.bodies = [{ ...viewer.bodies[0], material: 'wood' }];
    } catch (error) {
      return { events, code: error.code, material: viewer.bodies[0].material, mm: Math.round(kit.at([0, 0, 0]).mm) };
    }
  });
  expect(result).toEqual({ events: 1, code: 'invalid-option', material: 'water', mm: 120 });
  await user.act(() => user.set({ bodies: null }));
  expect((await user.at([0, 0, 0])).mm).toBeCloseTo(100, 0);
});
