import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { encodeTiff } from '../../src/io/write/tiff.js';
import { useBrowser } from '../support/browser.js';
import { compressedPair, PAIR_IN_HU, picture, pictureSlice, WASM_CODECS } from './support/codecs.js';
import { ctSeries } from './support/dicom.js';
import { niftiHeader } from './support/nifti.js';
import { bytesOf, join, VOXELS } from './support/read.js';
import { multipart, serve } from './support/server.js';

const browser = useBrowser({ fixtures: 'test/fixtures/io' });
const NIFTI = join(niftiHeader(), bytesOf(VOXELS));

/** Loads a URL, or files given as lists of bytes, in the page. */
const loadIn = (page, input: string | Uint8Array[], options = {}) =>
  page.evaluate(
    async ({ input, options }) => {
      const { loadVolume } = await load('/src/io/loader/load-volume.ts');
      const files = Array.isArray(input) && input.map((bytes, i) => new File([Uint8Array.from(bytes)], `${i}`));
      return loadVolume(files || input, options).then(
        (volume) => [...volume.data],
        (error) => `${error.code}: ${error.message}`,
      );
    },
    { input: Array.isArray(input) ? input.map((bytes) => [...bytes]) : input, options },
  );

test("archives, with the browser's own inflater", async () => {
  const page = await browser.open();
  const members = join(gzipSync(NIFTI.slice(0, 400)), gzipSync(NIFTI.slice(400)));
  for (const file of [zipSync(ctSeries()), members]) expect(await loadIn(page, [file])).toEqual([...VOXELS]);
  expect(await loadIn(page, [members.slice(0, -30)])).toMatch(/^corrupt-file: 0 is cut short/);
  await page.close();
});

test("a read from a Blob's stream outlives a garbage collection", async () => {
  const page = await browser.open();
  await page.evaluate(async () => {
    const { readFromBlob } = await load('/src/io/loader/blob-stream.ts');
    const [blob, target] = [new Blob([new Uint8Array(2 ** 22).fill(7)]), new Uint8Array(2 ** 22)];
    globalThis.reading = (async () => {
      do await readFromBlob(blob, 0, target);
      while (!globalThis.isCollected);
      return target.every((byte) => byte === 7);
    })();
  });
  for (let k = 0; k < 5; k++) await page.requestGC();
  expect(await page.evaluate(() => ((globalThis.isCollected = true), globalThis.reading))).toBe(true);
  await page.close();
});

test('the parser and each codec are fetched only when a file needs them, and run without eval', async () => {
  const page = await browser.open();
  const fetched: string[] = [];
  await page.context().route('**/@standalone/*', async (route) => {
    fetched.push(route.request().url().split('/').pop());
    const response = await route.fetch();
    const policy = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'";
    await route.fulfill({ response, headers: { ...response.headers(), 'content-security-policy': policy } });
  });

  expect(await loadIn(page, [NIFTI])).toEqual([...VOXELS]);
  expect(fetched.splice(0)).toEqual(['load-worker.js']);
  for (const codec of Object.keys(WASM_CODECS)) {
    expect(await loadIn(page, Object.values(await compressedPair(codec)))).toEqual([...PAIR_IN_HU]);
    expect(fetched.splice(0).filter((name) => name.endsWith('.wasm'))).toHaveLength(1);
  }
  const frame = readFileSync('test/fixtures/io/jpeg-lossless.bin');
  const slices = [0, 1].map((k) => pictureSlice(k, [new Uint8Array(0), frame], '1.2.840.10008.1.2.4.70'));
  expect(await loadIn(page, slices)).toEqual([...picture(0), ...picture(0)].map((value) => value - 1000));
  expect(fetched.filter((name) => name.endsWith('.wasm'))).toEqual([]);
  await page.close();
});

test('a URL is relative to the page, a CORS block is named, and a redirect drops the headers', async () => {
  const allow = (response) =>
    response
      .setHeader('access-control-allow-origin', '*')
      .setHeader('access-control-allow-headers', 'x-key, authorization');
  const far = await serve((request, response) => (request.url === '/closed' ? response : allow(response)).end(NIFTI));
  const near = await serve((request, response) =>
    allow(response)
      .writeHead(request.method === 'OPTIONS' ? 204 : 302, { location: `${far.url}/open` })
      .end(),
  );
  const page = await browser.open();
  expect(await loadIn(page, 'files/fixtures/rle.bin')).toMatch(
    /^unsupported-format: .*\/files\/fixtures\/rle\.bin is in no known/,
  );
  expect(await loadIn(page, `${far.url}/closed`)).toMatch(/^network: .* blocked by CORS/);
  for (const headers of [{ 'X-Key': 'secret' }, { Authorization: 'secret' }]) {
    expect(await loadIn(page, `${near.url}/ct`, { headers })).toEqual([...VOXELS]);
  }
  expect(near.requests.some(({ headers }) => headers['x-key'] === 'secret')).toBe(true);
  expect(JSON.stringify(far.requests)).not.toContain('secret');
  await page.close();
});

test('a DICOMweb series opens from a static host, which answers no preflight and knows no multipart type', async () => {
  const host = await serve((request, response) => {
    if (request.method !== 'GET') return void response.writeHead(405).end();
    response.writeHead(200, { 'access-control-allow-origin': '*', 'content-type': 'application/octet-stream' });
    response.end(multipart(Object.values(ctSeries())));
  });
  const page = await browser.open();
  expect(await loadIn(page, `${host.url}/studies/1.2.1/series/1.2.3`)).toEqual([...VOXELS]);
  expect(host.requests).toHaveLength(1);
  await page.close();
});

test("a scan may enter the HTTP cache, but not with the site's setting", async () => {
  const headers = { 'access-control-allow-origin': '*', 'cache-control': 'max-age=600' };
  const host = await serve((_, response) => response.writeHead(200, headers).end(NIFTI));
  const page = await browser.open();
  const setCache = (cache) =>
    page.evaluate(
      async (cache) => void ((await load('/src/io/net/fetch-defaults.ts')).fetchDefaults.cache = cache),
      cache,
    );
  const downloads: number[] = [];
  for (const cache of ['no-store', undefined, undefined]) {
    await setCache(cache);
    expect(await loadIn(page, `${host.url}/ct`)).toEqual([...VOXELS]);
    downloads.push(host.requests.length);
  }
  expect(downloads).toEqual([1, 2, 2]);
  await page.close();
});

test('a TIFF stack, and a label map on it', async () => {
  const page = await browser.open();
  const slice = (value: number) =>
    encodeTiff({ width: 2, height: 2, pixelSize: [1, 1], data: Float32Array.of(0, 0, 0, value) });
  const slices = [slice(1), slice(2)];
  expect(await loadIn(page, slices, { unit: 'relative' })).toEqual([0, 0, 0, 1, 0, 0, 0, 2]);
  const runs = await page.evaluate(
    async (slices) => {
      const { loadLabels } = await load('/src/io/labels/load-labels.ts');
      const { loadVolume } = await load('/src/io/loader/load-volume.ts');
      const files = slices.map((bytes) => Uint8Array.from(bytes));
      const { structures } = await loadLabels(files, { volume: await loadVolume(files) });
      return structures.map(({ runs }) => [...runs]);
    },
    slices.map((bytes) => [...bytes]),
  );
  expect(runs).toEqual([
    [3, 4],
    [7, 8],
  ]);
  await page.close();
});
