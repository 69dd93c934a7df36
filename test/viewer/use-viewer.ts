import { readFileSync } from 'node:fs';
import { afterEach, beforeAll, expect } from 'vitest';
import { PATIENCE_MS, useBrowser } from '../support/browser.js';

declare global {
  /** In the page: see in-page.ts. */
  const kit: (typeof import('./in-page.js'))['kit'];
}

/** Asks until the answer is right. A busy machine may take long; a right answer ends the wait at once. */
export const eventually = (ask) => expect.poll(ask, { timeout: PATIENCE_MS, interval: 40 });

export const near = (values, pixels) => values.map((value) => expect.closeTo(value, -Math.log10(2 * pixels)));

/** What a user does, on a page. */
function userOf(page) {
  const role = (kind, name) => page.getByRole(kind, { name, exact: true });
  const user = {
    page,
    mount: (properties = {}) => page.evaluate((properties) => kit.mount(properties), properties),
    settled: () => page.evaluate(() => kit.settled()),
    get: (name) => page.evaluate((name) => kit.viewer[name], name),
    set: (properties) =>
      page.evaluate((properties) => (Object.assign(kit.viewer, properties), kit.settled()), properties),
    count: (type) => page.evaluate((type) => kit.told(type).length, type),
    hint: () => page.evaluate(() => kit.hint),
    at: (point) => page.evaluate((point) => kit.at(point), point),
    onScreen: (point) => page.evaluate((point) => kit.onScreen(point), point),
    text: async (selector) => (await page.locator(`drr-viewer ${selector}`).allTextContents()).join(' '),
    press: (name) => role('button', name).click(),
    field: (name) => page.locator('.settings').getByLabel(name, { exact: true }),
    /** Does something that leads to a new picture, and waits for that. No earlier picture may still be due. */
    async act(action) {
      const before = await user.count('drr-render');
      await action();
      await eventually(() => user.count('drr-render')).toBeGreaterThan(before);
      await user.settled();
    },
    async drag(from, to, options = {}) {
      await page.mouse.move(...from);
      await page.mouse.down(options);
      await page.mouse.move(...to, { steps: 3 });
      await page.mouse.up(options);
      await user.settled();
    },
    async choose(menu, item) {
      await user.press(menu);
      await role('menuitem', item).click();
    },
    async save(item) {
      const [download] = await Promise.all([page.waitForEvent('download'), user.choose('Save', item)]);
      const path = await download.path();
      return { name: download.suggestedFilename(), path, bytes: readFileSync(path) };
    },
    drop: (...files) =>
      page.evaluate(
        (files) => kit.drop(files),
        files.map(({ name, bytes }) => ({ name, base64: Buffer.from(bytes).toString('base64') })),
      ),
    async openFolder(name) {
      if ((await role('button', 'Settings').getAttribute('aria-expanded')) === 'false') await user.press('Settings');
      if ((await role('button', name).getAttribute('aria-expanded')) === 'false') await user.press(name);
      await user.settled();
    },
    /** Keeps a module that the page has yet to fetch from arriving. Gives the function that lets it through. */
    async holdBack(glob) {
      let release;
      const held = new Promise((resolve) => (release = resolve));
      await page.route(glob, (route) => held.then(() => route.continue()));
      return release;
    },
  };
  return user;
}

export type User = ReturnType<typeof userOf>;

/** One page for the whole test file, and `another` for a test that needs other options. No page may throw. */
export function useViewer({ keepsShaders = true, ...options }: any = {}) {
  const browser = useBrowser();
  const thrown: Error[] = [];
  const shared = {} as User;

  async function another(options = {}) {
    const page = await browser.open({ viewport: { width: 900, height: 700 }, ...options });
    // The dev server's client, which has no socket here, is not ours.
    page.on('pageerror', (error) => /WebSocket/.test(error.message) || thrown.push(error));
    await page.evaluate(() => load('/test/viewer/in-page.ts').then(() => undefined));
    return userOf(page);
  }

  beforeAll(async () => {
    Object.assign(shared, await another(options));
    // Otherwise each viewer links its shaders anew, which takes a software renderer a second.
    if (keepsShaders) await shared.page.evaluate(async () => void (await load('/src/gl/shared.ts')).leaseGpu());
  });
  afterEach(() => expect(thrown.splice(0)).toEqual([]));
  return { user: shared, another, browser };
}
