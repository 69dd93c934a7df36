import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { afterEach, beforeAll, expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { axeFindings } from '../viewer/axe.js';
import { eventually } from '../viewer/use-viewer.js';

const browser = useBrowser();
const SCAN = 'test/fixtures/package/ct.nii.gz';
let page, plain;
const errors: string[] = [];
const fetched: string[] = [];

const link = (name) => page.getByRole('link', { name, exact: true });
const button = (name) => page.getByRole('button', { name, exact: true });
const get = (name) => page.evaluate((name) => document.querySelector('drr-viewer')![name], name);
const address = () => page.evaluate(() => location.search + location.hash);

/** All that a visitor could see of an earlier example. */
const summary = () =>
  page.evaluate(() => {
    const viewer = document.querySelector('drr-viewer')!;
    const shown = [...viewer.shadowRoot!.querySelectorAll('.surface, .bodies, .xrays, .plan')].filter((part) =>
      part.checkVisibility(),
    );
    return {
      view: viewer.view,
      look: viewer.look,
      bodies: viewer.bodies.map(({ name }) => name),
      xrays: viewer.xrays.length,
      outlined: viewer.structures.filter(({ outline }) => outline).map(({ name }) => name),
      beam: viewer.beam,
      parts: shown.map(({ className }) => className),
    };
  });
const becomes = (changes) => eventually(summary).toEqual({ ...plain, ...changes });

async function visit(query) {
  await page.goto(`${browser.url()}/index.html${query}`);
  await page.waitForFunction(() => (window as any).picture);
  // The footer's notice comes with the first picture, and may take a line from it.
  await page.evaluate(() => new Promise((next) => requestAnimationFrame(() => requestAnimationFrame(next))));
  await page.waitForFunction(
    () => (window as any).picture.height === document.querySelector('drr-viewer')!.geometry!.height,
  );
}
const pictureHash = async () =>
  createHash('sha256')
    .update(await page.evaluate(() => (window as any).picture.data.join()))
    .digest('hex');

beforeAll(async () => {
  page = await browser.open({ viewport: { width: 640, height: 540 } });
  page.on('pageerror', ({ message }) => /WebSocket/.test(message) || errors.push(message));
  page.on('request', (request) => fetched.push(request.url()));
  await page.exposeFunction('report', (message) => errors.push(message));
  await page.addInitScript(() => {
    addEventListener('drr-render', ({ detail }: any) => Object.assign(window, { picture: detail.picture }));
    addEventListener('drr-error', ({ detail }: any) => (window as any).report(detail.message));
    // Quicker than WebGL in software.
    new MutationObserver(() =>
      document.querySelector('drr-viewer:not([backend])')?.setAttribute('backend', 'cpu'),
    ).observe(document, { childList: true, subtree: true });
  });
  await visit('');
  plain = await summary();
});
afterEach(() => expect(errors.splice(0)).toEqual([]));

test('each example is one click, is fetched only then, and leaves nothing behind', async () => {
  expect(fetched.filter((url) => /examples\/(angle|screw|angiogram|alignment|beams)/.test(url))).toEqual([]);
  const before = await pictureHash();
  const [view, look] = [expect.any(Object), expect.any(Object)];

  await link('Screw').press('Enter');
  await becomes({ view, look, bodies: ['Screw'], parts: ['surface', 'surface second', 'bodies'] });
  expect(await address()).toBe('?example=screw');
  // Trying the example is not work that the next must ask about.
  await page.locator('.handle.middle:visible').first().press('ArrowUp');

  await link('Alignment').click();
  await page.locator('.verdict.trusted').waitFor();
  await becomes({ view, xrays: 2, parts: ['surface', 'surface second', 'xrays'] });
  const found = (await page.locator('.result td').allTextContents()).map((text) => Number(text.replace('−', '-')));
  const truth = (await page.getByText('The true shift').innerText()).match(/-?\d+\.\d/g);
  expect(found).toEqual(truth.map((value) => expect.closeTo(Number(value), 0)));

  await link("Beam's-eye view").click();
  await becomes({ view: expect.objectContaining({ gantry: 140 }), beam: 4, parts: ['surface', 'plan'] });
  await button('Play').click();

  await link('Angiogram').click();
  await becomes({
    view: expect.objectContaining({ machine: 'c-arm', primary: 0 }),
    look: expect.objectContaining({ preset: 'fluoroscopy' }),
    bodies: ['Pulmonary arteries'],
    parts: ['surface', 'bodies'],
  });

  // Left in the middle of its search.
  await link('Alignment').click();
  await page.locator('.xrays').getByRole('button', { name: 'Cancel' }).waitFor();
  await link('Angle').click();
  await becomes({ view: expect.objectContaining({ primary: 35, secondary: 15 }), outlined: ['heart', 'aorta'] });

  await button('Close the example').click();
  await becomes({});
  await eventually(pictureHash).toBe(before);
  expect(await address()).toBe('');
}, 400_000);

test('an example asks before it discards what the visitor added', async () => {
  await button('Set a landmark at the isocentre').click();
  await link('Angiogram').click();
  expect(await axeFindings(page)).toEqual([]);
  await button('Keep it').click();
  expect([await get('landmarks'), await address()]).toEqual([[expect.anything()], '']);
  await link('Angiogram').click();
  await button('Discard it').click();
  await eventually(async () => (await summary()).bodies).toEqual(['Pulmonary arteries']);
  expect(await get('landmarks')).toEqual([]);
  expect(await axeFindings(page)).toEqual([]);
});

test("a link opens an example with its view, and the visitor's own scan gets nothing of it", async () => {
  await visit('?example=screw#skiagram=1&view.primary=12&look.preset=integral&secondView=%7B%7D');
  await eventually(summary).toMatchObject({ bodies: ['Screw'], view: { primary: 12 }, look: { preset: 'integral' } });

  await button('Open').click();
  const [chooser] = await Promise.all([
    page.waitForEvent('filechooser'),
    page.getByRole('menuitem', { name: 'Files…' }).click(),
  ]);
  await chooser.setFiles(SCAN);
  await becomes({});
  expect(await address()).toBe('');
  expect(await page.locator('.examples').isVisible()).toBe(false);
});

test('a scan in the address goes before an example, and a wrong name is told', async () => {
  await page.context().route('**/ct.nii.gz', (route) => route.fulfill({ body: readFileSync(SCAN) }));
  await visit('?example=screw&src=ct.nii.gz');
  expect([await get('src'), await summary()]).toEqual(['ct.nii.gz', plain]);
  expect(await page.locator('.examples').isVisible()).toBe(false);

  await page.goto(`${browser.url()}/index.html?example=constructor`);
  await eventually(() => errors).toEqual([expect.stringMatching(/no example "constructor".*angle, screw/)]);
  errors.length = 0;
});
