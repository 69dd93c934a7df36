// axe-core in every state of the viewer, and on the site's pages. The viewer has one theme, a dark one.
import { describe, expect, test } from 'vitest';
import { axeFindings } from './axe.js';
import { TOURS, walkStates } from './states.js';
import { useViewer } from './use-viewer.js';

const SCREENS = {
  desktop: { viewport: { width: 1280, height: 720 } },
  phone: { viewport: { width: 390, height: 844 }, hasTouch: true },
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

  test.each(['index.html', 'lab.html'])('nor in %s', { timeout: 240_000 }, async (name) => {
    const page = await browser.open({ path: `/${name}`, ...screen });
    await page
      .locator(name === 'index.html' ? '.picture' : 'button')
      .first()
      .waitFor({ timeout: 200_000 });
    expect(await axeFindings(page).finally(() => page.close())).toEqual([]);
  });
});
