// A page that cannot start says why.
import { describe, expect, onTestFinished, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { DEVICES } from '../support/devices.js';

const browser = useBrowser();
const TOO_OLD = /^This browser is too old for Skiagram\. It needs Chrome or Edge \d+, Firefox \d+, Safari \d/;

async function visit(path, prepare) {
  const page = await browser.open({ device: DEVICES.noWebgl });
  onTestFinished(() => page.close());
  await prepare(page);
  await page.goto(browser.url() + path);
  return page;
}

const answerWith = (page, body) =>
  page.route('**/main.ts', (route) => route.fulfill({ body, contentType: 'text/javascript' }));

/** Each takes away one of the features that are asked for. */
const OLD_BROWSERS = {
  Chrome: () => void (CSS.supports = () => false),
  Firefox: () => void (globalThis.Worker = new Proxy(Worker, { construct: (Real, [url]) => new Real(url) })),
  Safari: () => void delete globalThis.DecompressionStream,
};

test.each(Object.keys(OLD_BROWSERS))('an old %s is known to the site and to the library', async (name) => {
  const page = await visit('/index.html', async (page) => {
    await page.addInitScript(OLD_BROWSERS[name]);
    await answerWith(page, 'syntax that it cannot parse');
  });
  expect(await page.locator('body').innerText()).toMatch(TOO_OLD);
  await page.goto(`${browser.url()}/blank`);
  expect(await page.evaluate(async () => (await load('/src/core/browser-support.ts')).isBrowserTooOld())).toBe(true);
});

describe.each(['/index.html', '/lab.html'])('%s', (path) => {
  test.each([
    ['in an old browser', (page) => page.addInitScript(OLD_BROWSERS.Safari), TOO_OLD],
    ['if a module is missing', (page) => page.route('**/core/error.ts', (route) => route.abort()), /did not arrive/],
    ['if a module throws', (page) => answerWith(page, 'throw new Error("<b>Odd</b>")'), /could not start.*<b>Odd/],
  ])('shows only a message %s', async (_, prepare, message) => {
    const page = await visit(path, prepare);
    expect(await page.getByRole('alert').innerText()).toMatch(message);
    expect(await page.locator('body *').count()).toBe(1);
  });
});

test.each(['en-US@posix', ''])('the lab page plots when the language is "%s"', async (value) => {
  const page = await visit('/lab.html', (page) =>
    page.addInitScript((value) => Object.defineProperty(Navigator.prototype, 'language', { value }), value),
  );
  await page.fill('#errors input', '2');
  await page.click('#errors [name=run]');
  await page.waitForSelector('#errors output:has-text("Done")');
  expect(await page.locator('#errors .uplot canvas').count()).toBe(1);
});
