import { createHash } from 'node:crypto';
import { copyFileSync, cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { extname } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { launchChromium } from '../../scripts/browser/launch.js';
import { serveRoutes } from '../../src/cli/server.js';
import { siteRoutes } from '../../src/cli/site-routes.js';
import { useScratch } from '../geometry/scratch.js';
import { buildInto } from '../support/build.js';
import { eventually } from '../viewer/use-viewer.js';

const path = useScratch();
const BASE = '/teaching/x%20ray/';
const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css', '.svg': 'image/svg+xml' };
/** A DICOM series in JPEG-LS. */
const SCAN = 'test/fixtures/package/ct.zip';
let browser, built: string[];

beforeAll(async () => {
  await buildInto(path('first'), 'site');
  built = readdirSync(path('first')).filter((name) => name !== 'service-worker.js' && !name.endsWith('.map'));
  copyFileSync(SCAN, path('first/patient.zip'));
  browser = await launchChromium('swiftshader', ['--disable-gpu-compositing', '--disable-webgl']);
});
afterAll(() => browser?.close());

/** Nothing that it serves may come from the HTTP cache. Like some hosts, it redirects index.html to its folder. */
async function serveSite() {
  const site = {
    folder: 'first',
    url: '',
    asked: [] as string[],
    stop: () => void server.close().closeAllConnections(),
  };
  const server = createServer((request, response) => {
    const name = request.url!.split('?')[0].slice(BASE.length);
    const file = path(site.folder, name || 'index.html');
    site.asked.push(name);
    if (name === 'index.html') return response.writeHead(308, { location: BASE }).end();
    if (!request.url!.startsWith(BASE) || !existsSync(file)) return response.writeHead(404).end();
    const type = TYPES[extname(file)] ?? 'application/octet-stream';
    return response.writeHead(200, { 'content-type': type, 'cache-control': 'no-store' }).end(readFileSync(file));
  });
  await new Promise<void>((listening) => server.listen(0, '127.0.0.1', listening));
  onTestFinished(site.stop);
  site.url = `http://127.0.0.1:${(server.address() as any).port}${BASE}`;
  return site;
}

async function newVisitor() {
  const visitor = await browser.newContext({ viewport: { width: 500, height: 500 } });
  visitor.setDefaultTimeout(120_000);
  onTestFinished(() => visitor.close());
  await visitor.addInitScript(() =>
    addEventListener('drr-render', ({ target }: any) => (target.dataset.shows = target.volume.description)),
  );
  return visitor;
}

async function visit(page, url) {
  await page.goto(url);
  await page.locator('[data-shows]').waitFor();
  return page;
}

const untilStored = (page) => page.waitForFunction(() => navigator.serviceWorker.controller);
const cacheNames = (page) => page.evaluate(() => caches.keys());
/** Longer than a page at rest takes to start the worker. */
const untilIdle = (page) =>
  page.evaluate(() => new Promise((done) => requestIdleCallback(() => setTimeout(done, 1500))));

test('after one visit everything works without the server, and nothing of a scan is stored', async () => {
  const site = await serveSite();
  const page = await (await newVisitor()).newPage();
  let askedBeforePicture;
  await page.exposeFunction('drawn', () => void (askedBeforePicture ??= [...site.asked]));
  await page.addInitScript(() => addEventListener('drr-frame', () => (window as any).drawn()));
  await visit(page, `${site.url}?src=patient.zip#patient`);
  await untilStored(page);
  expect(askedBeforePicture.filter((name) => /service-worker|angiogram|openjp/.test(name))).toEqual([]);
  await visit(page, `${site.url}index.html?src=patient.zip`);

  const devtools = await page.context().newCDPSession(page);
  const { installabilityErrors } = await devtools.send('Page.getInstallabilityErrors');
  expect(installabilityErrors.filter(({ errorId }) => errorId !== 'in-incognito')).toEqual([]);

  site.stop();
  await page.goto(`${site.url}?src=patient.zip`);
  await page.getByText(/patient.zip.*cannot be reached/).waitFor();
  await visit(page, `${site.url}?example=angiogram`);
  await page.locator('.bodies').getByText('Pulmonary arteries').waitFor();
  await page.getByRole('button', { name: 'Open', exact: true }).click();
  const [chooser] = await Promise.all([
    page.waitForEvent('filechooser'),
    page.getByRole('menuitem', { name: 'Files…' }).click(),
  ]);
  await chooser.setFiles(SCAN);
  await page.locator('[data-shows]:not([data-shows^=Synthetic])').waitFor();

  const stored = await page.evaluate(async () => ({
    urls: await Promise.all(
      (await caches.keys()).map(async (name) => (await (await caches.open(name)).keys()).map(({ url }) => url).sort()),
    ),
    others: [
      ...(await indexedDB.databases()),
      ...Object.keys({ ...localStorage, ...sessionStorage }),
      ...(await Array.fromAsync((await navigator.storage.getDirectory()).keys())),
    ],
    cookie: document.cookie,
  }));
  expect(stored).toEqual({ urls: [built.map((name) => site.url + name).sort()], others: [], cookie: '' });

  await page.getByRole('link', { name: 'Lab' }).click();
  await page.locator('#run-all:enabled').waitFor();
});

test('a new release waits for open tabs, is taken only whole, and removes only its own old cache', async () => {
  const [name, before] = ['load-worker.js', readFileSync(path('first/load-worker.js'), 'utf8')];
  const after = `${before}\n// second`;
  const hash = (text) => createHash('sha256').update(text).digest('base64');
  const worker = readFileSync(path('first/service-worker.js'), 'utf8')
    .replace(hash(before), hash(after))
    .replace(/"version":"\w+"/, '"version":"second"');
  cpSync(path('first'), path('second'), { recursive: true });
  writeFileSync(path('second/service-worker.js'), worker);

  const [site, visitor] = [await serveSite(), await newVisitor()];
  const address = `${site.url}?src=patient.zip`;
  const old = await visit(await visitor.newPage(), address);
  await untilStored(old);
  const [first] = await cacheNames(old);
  const foreign = ['another site', `skiagram ${site.url}older/ 1`];
  await old.evaluate((names) => Promise.all(names.map((name) => caches.open(name).then(() => {}))), foreign);
  const read = (page) => page.evaluate(async (name) => (await fetch(name)).text(), name);
  const update = () =>
    old.evaluate(async () => {
      const { installing, waiting } = await (await navigator.serviceWorker.ready).update();
      if (installing) await new Promise((done) => (installing.onstatechange = done));
      return (installing ?? waiting)!.state;
    });

  // Half uploaded.
  site.folder = 'second';
  expect(await update()).toBe('redundant');
  expect(await cacheNames(old)).toEqual([first, ...foreign]);

  writeFileSync(path('second', name), after);
  expect(await update()).toBe('installed');
  const other = await visit(await visitor.newPage(), address);
  expect([(await read(old)) === before, (await read(other)) === before]).toEqual([true, true]);

  await old.close();
  // The waiting release is asked only once to take over, and the browser forgets a closed tab only after a moment.
  const waiting = visitor.serviceWorkers().at(-1);
  const countTabs = async () => (await (self as any).clients.matchAll({ includeUncontrolled: true })).length;
  await eventually(() => waiting.evaluate(countTabs)).toBe(1);
  await other.reload({ waitUntil: 'commit' });
  await eventually(() => cacheNames(other).catch(() => [])).toEqual([...foreign, `skiagram ${site.url} second`]);
  await other.locator('[data-shows]').waitFor();
  await eventually(async () => (await read(other).catch(() => '')) === after).toBe(true);
});

test('with Save-Data, the site is stored only once it is installed', async () => {
  const [site, visitor] = [await serveSite(), await newVisitor()];
  await visitor.addInitScript(() => Object.defineProperty(navigator, 'connection', { value: { saveData: true } }));
  const page = await visit(await visitor.newPage(), `${site.url}?src=patient.zip`);
  await untilIdle(page);
  expect(site.asked).not.toContain('service-worker.js');
  await page.evaluate(() => dispatchEvent(new Event('appinstalled')));
  await untilStored(page);
});

test('the server of `skiagram view` gets no service worker', async () => {
  const origin = await serveRoutes(await siteRoutes(path('first')), 0);
  expect(await (await fetch(origin)).text()).not.toContain('manifest');
  expect((await fetch(`${origin}/service-worker.js`)).status).toBe(404);
  const page = await visit(await (await newVisitor()).newPage(), `${origin}/?src=patient.zip`);
  await untilIdle(page);
  expect(await page.evaluate(async () => (await navigator.serviceWorker.getRegistrations()).length)).toBe(0);
  expect(await cacheNames(page)).toEqual([]);
});
