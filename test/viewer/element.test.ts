// The element as a host page meets it.
import { expect, test } from 'vitest';
import { BEAD, nrrd } from './scans.js';
import { eventually, useViewer } from './use-viewer.js';

const { user, another } = useViewer({ keepsShaders: false });
const serve = (page, name, bytes = nrrd()) =>
  page.context().route(`**/scans/${name}`, (route) => route.fulfill({ body: Buffer.from(bytes) }));
const alive = () => user.page.evaluate(() => gpu.alive());

test('importing it in Node is harmless', async () => {
  expect(Object.keys(await import('../../src/element.js'))).toEqual(['DrrViewer']);
});

test('one tag is the whole of embedding, and its events leave a shadow tree', async () => {
  await serve(user.page, 'box.nrrd');
  const result = await user.page.evaluate(async () => {
    await load('/src/element.ts?again');
    const root = document.body.appendChild(document.createElement('div')).attachShadow({ mode: 'open' });
    root.innerHTML = `<drr-viewer src="/scans/box.nrrd" view="left-lateral" look="bone" controls="views overlay" keep-table
      landmarks='[{"position": [1, 2, 3]}]' style="width: 300px; height: 300px; --drr-background: rgb(1, 2, 3)"></drr-viewer>`;
    const viewer = (kit.viewer = root.firstChild as any);
    await kit.settled();
    viewer.setAttribute('view', 'RAO 15');
    const { src, look, controls, landmarks, keepTable } = viewer;
    const { backgroundColor } = getComputedStyle(viewer.shadowRoot.querySelector('.viewer'));
    const changes = kit.told('drr-change').map(({ view }) => view.primary);
    return {
      src,
      preset: look.preset,
      controls,
      landmarks,
      keepTable,
      backgroundColor,
      changes,
      source: kit.last().geometry.source,
    };
  });
  expect(result).toEqual({
    ...{ src: '/scans/box.nrrd', preset: 'bone', controls: ['views', 'overlay'], landmarks: [{ position: [1, 2, 3] }] },
    ...{ keepTable: true, backgroundColor: 'rgb(1, 2, 3)', changes: [-15], source: [-1000, 0, 0] },
  });
});

test('properties that were set before the upgrade hold', async () => {
  const result = await user.page.evaluate(async () => {
    const early = document.implementation.createHTMLDocument().createElement('drr-viewer') as any;
    Object.assign(early, { volume: kit.volume, view: 'AP', look: 'integral' }).style.cssText =
      'width: 200px; height: 200px';
    document.body.replaceChildren((kit.viewer = early));
    await kit.settled();
    return [early.view.primary, early.look.preset, early.volume === kit.volume];
  });
  expect(result).toEqual([180, 'integral', true]);
});

test('a bad property throws, a bad attribute is told, and neither changes anything', async () => {
  await user.mount({ view: 'LAO 5' });
  const result = await user.page.evaluate(async () => {
    const bad = { view: 'up', look: { kvp: 1 }, geometry: {}, landmarks: [{}], controls: ['wheel'], volume: {} };
    const codes = Object.entries(bad).map(([name, value]) => {
      try {
        kit.viewer[name] = value;
      } catch (error) {
        return error.code;
      }
    });
    kit.viewer.setAttribute('look', '{kvp');
    const { detail } = await kit.next(document, 'drr-error');
    // A host that sets what it reads starts no loop.
    for (const name of ['view', 'look', 'landmarks']) Object.assign(kit.viewer, { [name]: kit.viewer[name] });
    return { codes, message: detail.message, changes: kit.told('drr-change').length, primary: kit.viewer.view.primary };
  });
  expect(result).toEqual({
    codes: [
      'invalid-option',
      'invalid-option',
      'invalid-geometry',
      'invalid-option',
      'invalid-option',
      'invalid-option',
    ],
    message: expect.stringContaining('attribute look'),
    changes: 0,
    primary: 5,
  });
});

test('a framework that sets its properties again, or to nothing, causes no new picture', async () => {
  await user.mount({ view: { primary: 5 } });
  const result = await user.page.evaluate(async () => {
    kit.events = [];
    Object.assign(kit.viewer, {
      volume: kit.volume,
      src: undefined,
      view: { primary: 5 },
      look: undefined,
      geometry: undefined,
    });
    for (let i = 0; i < 10; i++) await new Promise(requestAnimationFrame);
    const told = kit.events.length;
    Object.assign(kit.viewer, { geometry: { ...kit.viewer.geometry, width: 9 }, view: undefined });
    return [told, kit.viewer.geometry.width];
  });
  expect(result).toEqual([0, 9]);
});

test('a new src, or Cancel, ends a load', async () => {
  await user.page.context().route('**/scans/never', () => undefined);
  await user.mount();
  await user.page.evaluate(() => void (kit.viewer.src = '/scans/never'));
  await eventually(async () => (await alive()).Worker).toBeGreaterThan(0);
  await user.press('Cancel');
  await eventually(() => user.page.locator('.progress').isVisible()).toBe(false);
  expect(await user.page.evaluate(() => kit.viewer.volume === kit.volume)).toBe(true);

  await serve(user.page, 'box.nrrd');
  await user.page.evaluate(async () => {
    kit.events = [];
    kit.viewer.src = '/scans/never';
    await kit.next(document, 'drr-progress');
    kit.viewer.src = '/scans/box.nrrd';
    await kit.settled();
  });
  expect([await user.count('drr-load'), await user.count('drr-error')]).toEqual([1, 0]);
  await user.page.evaluate(() => kit.viewer.remove());
  await eventually(alive).toEqual({});
});

test('removing it frees everything at any moment, and adding it again works', async () => {
  await user.mount({ view: { parallel: true } });
  const putBack = () =>
    user.page.evaluate(
      () => (document.body.append(kit.viewer), kit.next(document, 'drr-render').then(() => undefined)),
    );
  await user.page.evaluate(() => kit.viewer.remove());
  await eventually(alive).toEqual({});
  for (const moment of ['drr-load', 'drr-progress', 'drr-frame']) {
    await user.page.evaluate(async (type) => {
      kit.viewer.addEventListener(type, () => setTimeout(() => kit.viewer.remove()), { once: true });
      document.body.append(kit.viewer);
      while (kit.viewer.isConnected) await new Promise(requestAnimationFrame);
    }, moment);
    await eventually(alive).toEqual({});
  }
  await putBack();
  expect((await user.at(BEAD)).mm).toBeCloseTo(112, 0);

  // As React does it, in StrictMode or to reorder a list.
  const loads = await user.count('drr-load');
  await user.page.evaluate(() => (kit.viewer.remove(), document.body.append(kit.viewer)));
  await user.set({ view: { primary: 90 } });
  expect([await user.count('drr-load'), await user.count('drr-error')]).toEqual([loads, 0]);
});

test('twenty at once share one context', async () => {
  const result = await user.page.evaluate(async () => {
    const viewers = Array.from({ length: 20 }, (_, i) => {
      const properties = {
        volume: kit.volume,
        keepTable: true,
        controls: 'none',
        view: { primary: 90 * (i % 2), parallel: true },
      };
      const viewer = Object.assign(document.createElement('drr-viewer'), properties);
      viewer.style.cssText = 'display: inline-block; width: 160px; height: 140px';
      return viewer;
    });
    document.body.replaceChildren(...viewers);
    const renders = await Promise.all(viewers.map((viewer) => kit.next(viewer, 'drr-render')));
    document.body.replaceChildren();
    const middles = renders.map(
      ({ detail: { projection } }) =>
        projection.data[projection.width * (projection.height >> 1) + (projection.width >> 1)],
    );
    return { middles: middles.map(Math.round), contexts: gpu.contexts.length };
  });
  expect(result).toEqual({ middles: Array.from({ length: 20 }, (_, i) => (i % 2 ? 144 : 100)), contexts: 1 });
  await eventually(alive).toEqual({});
});

test('a scan that the GPU cannot hold is drawn from a smaller copy, which it says, and is saved exact', async () => {
  const small = await another({ device: { totalTexels: 50_000, renderer: 'Small GPU' } });
  await small.mount({
    keepTable: true,
    geometry: { direction: [0, -1, 0], center: [70, 0, 0], u: [0.1, 0, 0], v: [0, 0, -0.1], width: 1, height: 1 },
  });
  expect(await small.text('footer')).toContain('smaller copy');
  // The last voxel of the body is at x = 70. Halved, it is a quarter of the way to air.
  expect((await small.at([70, 0, 0])).mm).toBeCloseTo(0.75 * 96 + 4, 0);
  const { bytes } = await small.save('TIFF, 32-bit integrals');
  const floats = Array.from({ length: bytes.length - 3 }, (_, i) => bytes.readFloatLE(i));
  expect(floats).toContainEqual(expect.closeTo(96 + 4, 0));
  await small.page.close();
});
