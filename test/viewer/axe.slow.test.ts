// axe-core in every state of the viewer, and on the site's pages. The viewer has one theme, a dark one.
import { describe, expect, test } from 'vitest';
import { axeFindings } from './axe.js';
import { TOURS, walkStates } from './states.js';
import { useViewer } from './use-viewer.js';

const SCREENS = {
  desktop: { viewport: { width: 1280, height: 720 } },
  phone: { viewport: { width: 390, height: 844 }, hasTouch: true },
};

/** What shows that an example is open. */
const EXAMPLE_SIGNS = {
  angle: '.outlines',
  screw: '.handles',
  angiogram: 'text=/^Pulmonary arteries$/',
  alignment: '.xrays',
  'beams-eye-view': '.player',
};

describe.each(Object.entries(SCREENS))('on a %s', (_, screen) => {
  const { user, browser } = useViewer({ keepsShaders: false, ...screen });

  test.each(Object.keys(TOURS))('axe-core finds nothing in the tour "%s"', { timeout: 240_000 }, async (tour) => {
    const findings = new Map<string, string>();
    async function check(state) {
      for (const finding of await axeFindings(user.page, 'drr-viewer'))
        if (!findings.has(finding)) findings.set(finding, state);
    }
    await walkStates(user, check, screen.viewport, [tour]);
    expect([...findings].map(([finding, state]) => `${state}: ${finding}`)).toEqual([]);
  });

  test('nor among the landmarks of a host’s page, with two viewers', async () => {
    await user.mount({ backend: 'cpu', width: 390 });
    await user.openFolder('View');
    await user.page.evaluate(() => {
      const part = (tag, ...children) => {
        const element = document.createElement(tag);
        element.append(...children);
        return element;
      };
      [document.title, document.documentElement.lang] = ['Host', 'en'];
      const main = part('main', part('h1', 'Lesson'), part('drr-viewer'));
      kit.viewer.before(part('header', 'Host'), main);
      document.body.append(part('footer', 'Imprint'));
    });
    // The first viewer lies outside the host's landmarks, the second inside.
    expect(await axeFindings(user.page)).toEqual([]);
  });

  test('nor on the site, in each example, and in the lab', { timeout: 600_000 }, async () => {
    const page = await browser.open({ path: '/index.html', ...screen });
    page.setDefaultTimeout(200_000);
    await page.evaluate(() => Object.assign(document.querySelector('drr-viewer')!, { backend: 'cpu' }) && undefined);
    await page.locator('.picture').waitFor();
    expect(await axeFindings(page)).toEqual([]);
    for (const [name, sign] of Object.entries(EXAMPLE_SIGNS)) {
      await page.locator(`a[href$="example=${name}"]`).click();
      await page.locator(sign).filter({ visible: true }).first().waitFor();
      expect.soft(await axeFindings(page), name).toEqual([]);
    }
    await page.goto(`${browser.url()}/lab.html`);
    await page.locator('button').first().waitFor();
    expect(await axeFindings(page).finally(() => page.close())).toEqual([]);
  });
});
