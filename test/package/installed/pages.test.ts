// Pages with no bundler, each under a Content-Security-Policy.
import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { edit, newApp, PACKAGE } from './apps.js';
import { usePages } from './pages.js';
import { STRICT, WITH_CODECS, withFilesOn } from './policies.js';
import { serve, startServer } from './servers.js';

const open = usePages();
const DIST = join(PACKAGE, 'dist');

/** examples/plain, with the package's files at `files`. */
function plainApp(files: string, scan = 'ct.zip') {
  const app = newApp('plain');
  if (files.startsWith('.')) cpSync(DIST, join(app, files), { recursive: true });
  edit(join(app, 'index.html'), (html) =>
    `${html}<script type="module" src="probe.js"></script>`.replace('skiagram/', files).replace('ct.zip', scan),
  );
  edit(join(app, 'probe.js'), (code) =>
    code.replace(/'skiagram(?:\/(\w+))?'/g, (_, entry = 'skiagram') => `'${files}${entry}.js'`),
  );
  return app;
}

const ownFiles = (url: string) => readdirSync(DIST).map((name) => url + name);
const allBut = (urls: string[], allowed: string[]) => urls.filter((url) => !allowed.includes(url));

test.each([
  ['ct.nii.gz', STRICT],
  ['ct.zip', WITH_CODECS],
])('a plain page opens %s under "%s", and asks only for our files and the scan', async (scan, policy) => {
  const site = await serve(plainApp('./skiagram/', scan), { policy });
  const { expectViewer, expectLibrary, requests } = await open(site.url);
  await expectViewer();
  const { views } = await expectLibrary(scan);

  expect(views.at(-1).reasons.join().includes('plain JavaScript')).toBe(policy === STRICT);
  expect(site.violations).toEqual([]);
  const asked = [...requests, ...site.paths.map((path) => site.origin + path)];
  const pages = ['', 'probe.js', 'favicon.ico', scan].map((name) => site.url + name);
  expect(allBut(asked, [...pages, ...ownFiles(`${site.url}skiagram/`)])).toEqual([]);
  expect(site.paths).toEqual(expect.arrayContaining(['/skiagram/load-worker.js', '/skiagram/cast-worker.js']));
  const codecs = new Set(site.paths.filter((path) => path.endsWith('.wasm')));
  expect([...codecs]).toEqual(scan === 'ct.zip' ? ['/skiagram/charlswasm_decode.wasm'] : []);
});

test('without wasm-unsafe-eval a JPEG-LS series fails, says what to allow, and is reported', async () => {
  const site = await serve(plainApp('./skiagram/'), { policy: STRICT });
  const { evaluate } = await open(site.url);
  await expect(evaluate(() => globalThis.rendered())).rejects.toThrow("allows 'wasm-unsafe-eval'");
  await expect.poll(() => site.violations.join(), { timeout: 60_000 }).toContain('wasm-eval');
});

test('a plain page runs our files from another origin', async () => {
  const files = await serve(DIST, { base: '/lib/0.1/', cors: true });
  const policy = withFilesOn(files.origin);
  const site = await serve(plainApp(files.url), { policy });
  const { expectViewer, expectLibrary } = await open(site.url);
  await expectViewer();
  await expectLibrary();

  expect(site.violations).toEqual([]);
  expect(new Set(site.paths)).toEqual(new Set(['/', '/probe.js', '/ct.zip']));
  expect(allBut(files.paths, ownFiles('/lib/0.1/'))).toEqual([]);
  expect(files.paths).toContain('/lib/0.1/charlswasm_decode.wasm');
});

test('the built viewer and lab work under a sub-path', async () => {
  const app = newApp();
  cpSync(join(DIST, 'site'), app, { recursive: true });
  const site = await serve(app, { base: '/teaching/x ray/', policy: WITH_CODECS });
  const { page, evaluate, errors, expectViewer } = await open(site.url);
  // The chest that the page opens on may already have been drawn.
  await evaluate(async () => {
    const viewer = Object.assign(document.querySelector('drr-viewer')!, { src: 'ct.zip' });
    await new Promise((loaded) => viewer.addEventListener('drr-load', loaded));
  });
  await expectViewer();
  await page.goto(await page.locator('a[href*="lab"]').evaluate((link) => link.href));
  expect(await page.locator('#run-all').evaluate((button) => typeof button.onclick)).toBe('function');

  expect([...errors, ...site.violations]).toEqual([]);
  expect(site.paths.filter((path) => !path.startsWith('/teaching/x ray/'))).toEqual([]);
});

test('skiagram view serves the viewer of the installed package', async () => {
  const url = await startServer(newApp(), 'node_modules/.bin/skiagram', 'view', 'ct.zip', '--no-open');
  const { expectViewer, errors } = await open(url);
  await expectViewer();
  expect(errors).toEqual([]);
});
