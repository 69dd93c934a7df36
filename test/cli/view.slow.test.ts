import { unzipSync } from 'fflate';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { launchChromium } from '../../scripts/browser/launch.js';
import { loadVolume } from '../../src/io/loader/load-volume.js';
import { lumpyBody, metaImage } from '../geometry/blobs.js';
import { LABELS, nrrd } from '../viewer/scans.js';
import { detach, serve, useCommand } from './command.js';

const { path, start, run } = useCommand({ withSite: true });
const PATIENCE = 150_000;

const body = lumpyBody();
const { header, data } = detach(metaImage(body), 'body.raw');
const ODD_NAME = 'scans/é #1 & 50%.mha';

beforeAll(() => {
  mkdirSync(path('scans'));
  const files = { [ODD_NAME]: metaImage(body), 'scans/body.mhd': header, 'scans/body.raw': data };
  for (const [name, content] of Object.entries({
    ...files,
    'scans/other.txt': 'private',
    'scans/.hidden': 'private',
  })) {
    writeFileSync(path(name), content);
  }
});

async function view(args: string[], env = {}) {
  const { output } = start(['view', ...args], env);
  await vi.waitFor(() => expect(output.stdout, output.stderr).toContain('\n'), PATIENCE);
  const page = new URL(output.stdout.trim());
  return { page, output, src: new URL(page.searchParams.get('src')!, page) };
}

/** Unlike fetch, this sends the path and the Host header as they are. */
const statusOf = ({ hostname, port }: URL, options: object) =>
  new Promise((resolve, reject) =>
    request({ hostname, port, ...options }, (response) => resolve(response.resume().statusCode))
      .on('error', reject)
      .end(),
  );

const namesIn = async (zip: URL) => Object.keys(unzipSync(new Uint8Array(await (await fetch(zip)).arrayBuffer())));

test('serves the site and the one file, on loopback', async () => {
  const { page, src } = await view([ODD_NAME, '--no-open']);
  expect(page.hostname).toBe('127.0.0.1');
  expect(await (await fetch(page)).text()).toContain('<drr-viewer');
  expect(Buffer.from(await (await fetch(src)).arrayBuffer()).equals(metaImage(body))).toBe(true);
  const beside = new URL('other.txt', src).pathname;
  for (const other of [beside, '/scans/other.txt', '/../cli.js', '/%2e%2e/cli.js', '/cli.js', '/%']) {
    expect(await statusOf(page, { path: other }), other).toBe(404);
  }
  expect(await statusOf(page, { path: src.pathname, headers: { host: 'example.test' } })).toBe(403);
  expect(await statusOf(page, { path: src.pathname, headers: { host: `localhost:${page.port}` } })).toBe(200);
  expect(await statusOf(page, { path: src.pathname, method: 'PUT' })).toBe(405);
});

test('a header goes with its data, and a folder without its hidden files', async () => {
  expect(await namesIn((await view(['scans/body.mhd', '--no-open'])).src)).toEqual(['body.mhd', 'body.raw']);
  expect(await namesIn((await view(['scans', '--no-open'])).src)).toEqual([
    'body.mhd',
    'body.raw',
    'other.txt',
    'é #1 & 50%.mha',
  ]);
});

test('a header cannot name a file outside its folder', async () => {
  mkdirSync(path('inner'));
  writeFileSync(path('inner/a.mhd'), header.replace('body.raw', '../scans/body.raw'));
  expect((await view(['inner/a.mhd', '--no-open'])).src.pathname).toMatch(/a\.mhd$/);
});

test('a URL is relayed with its headers and its data file, and nothing else of that server is', async () => {
  const origin = await serve(({ url, headers }, response) => {
    response.statusCode = headers.authorization === 'Bearer t' ? 200 : 401;
    response.end({ '/a/body.mhd?k=1': header, '/a/body.raw?k=1': data }[url!] ?? 'private');
  });
  const { src } = await view([`${origin}/a/body.mhd?k=1`, '--header', 'Authorization: Bearer t', '--no-open']);
  expect((await loadVolume(src)).dims).toEqual(body.dims);
  expect((await fetch(new URL('other.txt', src))).status).toBe(404);
});

test('a port that is in use is a one-line error', async () => {
  const { port } = new URL(await serve((_, response) => response.end()));
  expect(await run(`view scans --no-open --port ${port}`)).toMatchObject({
    status: 1,
    stderr: `skiagram: Port ${port} is in use: choose another.\n`,
  });
});

test.skipIf(process.platform === 'win32')('starts the browser, or says that it could not', async () => {
  writeFileSync(path('browser'), '#!/bin/sh\nprintf %s "$1" > opened\n', { mode: 0o755 });
  const { page } = await view([ODD_NAME], { BROWSER: path('browser') });
  await vi.waitFor(() => expect(readFileSync(path('opened'), 'utf8')).toBe(page.href), PATIENCE);
  const { output } = await view([ODD_NAME], { BROWSER: path('absent') });
  await vi.waitFor(() => expect(output.stderr).toContain('Open the address yourself'), PATIENCE);
});

test('the viewer opens the input', async () => {
  const { page: address } = await view(['scans/body.mhd', '--no-open']);
  const browser = await launchChromium('swiftshader', [], { prefersShell: true });
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 400, height: 300 } });
  await page.goto(address.href);
  const dims = await page.waitForFunction(() => (document.querySelector('drr-viewer') as any).volume?.dims, null, {
    timeout: PATIENCE,
  });
  expect(await dims.jsonValue()).toEqual(body.dims);
});

test('--spacing and --labels reach the viewer', async () => {
  writeFileSync(path('unplaced.nrrd'), nrrd(undefined, false));
  writeFileSync(path('parts.nrrd'), nrrd(LABELS, false));
  const browser = await launchChromium('swiftshader', [], { prefersShell: true });
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 400, height: 300 } });
  async function opened(args: string, ask: () => unknown) {
    await page.goto((await view(['unplaced.nrrd', '--no-open', ...args.split(' ')])).page.href);
    return (await page.waitForFunction(ask, null, { timeout: PATIENCE })).jsonValue();
  }
  const matrix: any = await opened(
    '--spacing 1,2,3',
    () => (document.querySelector('drr-viewer') as any).volume?.indexToWorld,
  );
  expect([0, 5, 10].map((at) => Math.abs(matrix[at]))).toEqual([1, 2, 3]);
  expect(
    await opened('--labels parts.nrrd', () => (document.querySelector('drr-viewer') as any).structures?.length),
  ).toBe(2);
});
