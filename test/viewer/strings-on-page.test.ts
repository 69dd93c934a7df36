import { expect, test } from 'vitest';
import { BEAD, BODY, nrrd } from './scans.js';
import { eventually, useViewer } from './use-viewer.js';

const { user } = useViewer({ keepsShaders: false });
const FRENCH = {
  Open: 'Ouvrir <b>',
  Settings: 'Réglages',
  View: 'Vue',
  'Close the second view': 'Fermer la seconde vue',
  '[unknown-orientation]': 'Orientation inconnue.',
};
const button = (name) => user.page.getByRole('button', { name, exact: true });

test('strings that come later change the controls, and nothing else', async () => {
  await user.mount({ backend: 'cpu', view: 'LAO 30', landmarks: [{ position: BEAD }] });
  await user.drop({ name: 'stack.nrrd', bytes: nrrd(BODY, false) });
  await user.page.locator('.warning').first().waitFor();
  await user.choose('Add', 'Second view');
  await button('Close the second view').waitFor();
  await user.openFolder('View');
  const facts = () =>
    user.page.evaluate(() => {
      const { view, landmarks } = kit.viewer;
      return [view, landmarks, kit.told('drr-load').length, kit.told('drr-progress').length, kit.at([0, 0, 0])];
    });
  const before = await facts();

  await user.set({ strings: FRENCH });
  for (const name of ['Ouvrir <b>', 'Réglages', 'Vue', 'Fermer la seconde vue', 'Save']) await button(name).waitFor();
  expect(await user.text('.warning')).toMatch(/Orientation inconnue\. .*may be swapped/);
  expect(await user.page.locator('.surface').count()).toBe(2);
  expect(await facts()).toEqual(before);

  const isKept = await user.page.evaluate((strings) => {
    const header = kit.viewer.shadowRoot.querySelector('header');
    kit.viewer.strings = new Proxy(strings, {});
    return header.isConnected;
  }, FRENCH);
  expect(isKept).toBe(true);

  // The new surface takes gestures, once each.
  await user.page.locator('.surface').first().focus();
  await user.act(() => user.page.keyboard.press('ArrowRight'));
  const step = (await user.get('view')).primary - 30;
  await user.set({ strings: null });
  await button('Open').waitFor();
  await user.page.locator('.surface').first().focus();
  await user.act(() => user.page.keyboard.press('ArrowRight'));
  expect([Math.abs(step) > 0, (await user.get('view')).primary]).toEqual([true, 30 + 2 * step]);
});

test("each viewer has its own, and then takes the page's language and direction", async () => {
  const seen = await user.page.evaluate(async () => {
    const errors: string[] = [];
    document.addEventListener('drr-error', ({ detail }) => errors.push(detail.message), { once: true });
    document.body.innerHTML = `<div lang="ar" dir="rtl"><drr-viewer strings='{"Open": "افتح"}'></drr-viewer><drr-viewer strings='{"Open": 1}'></drr-viewer></div>`;
    await undefined;
    const viewers = [...document.querySelectorAll('drr-viewer')].map(({ shadowRoot }) => {
      const part = (selector) => shadowRoot!.querySelector(selector)!;
      const directions = ['footer', '.stage'].map((selector) => getComputedStyle(part(selector)).direction);
      return [part('header button').textContent, part('footer').matches(':lang(ar)'), ...directions];
    });
    return { viewers, errors };
  });
  expect(seen.viewers).toEqual([
    ['افتح', true, 'rtl', 'ltr'],
    ['Open', false, 'ltr', 'ltr'],
  ]);
  expect(seen.errors).toEqual([expect.stringMatching(/^strings\["Open"\] must be text/)]);
});

test('a browser that is too old is told so', async () => {
  await user.page.evaluate(() => {
    const missing = [
      [globalThis, 'DecompressionStream'],
      [globalThis, 'structuredClone'],
      [Object, 'hasOwn'],
    ] as any[];
    const kept = missing.map(([owner, name]) => owner[name]);
    for (const [owner, name] of missing) delete owner[name];
    document.body.innerHTML = '<drr-viewer src="builtin:chest" view="AP"></drr-viewer>';
    missing.forEach(([owner, name], i) => (owner[name] = kept[i]));
  });
  await eventually(() => user.page.getByRole('alert').textContent()).toMatch(/too old .* Safari \d+/);
});
