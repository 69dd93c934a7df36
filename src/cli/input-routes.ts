// The HTTP routes by which `skiagram view` serves its input to the page.
import { Zip, ZipPassThrough } from 'fflate';
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { basename, dirname, posix, relative, resolve, sep } from 'node:path';
import { request, type HeaderList } from '../io/net/request.js';
import { dataFilesOf, HEADER_NAME, MAX_HEADER_BYTES } from './input.js';
import { decodePath, fileRoute, type Route, type Routes } from './server.js';

/** Whatever the input holds, a browser must not run it as a page of ours. */
const AS_DATA = { 'content-type': 'application/octet-stream', 'content-security-policy': 'sandbox' };
/** The limits of a zip without the ZIP64 extension, less room for its headers. */
const [MAX_ZIP_FILES, MAX_ZIP_BYTES] = [65_000, 4e9];

function commonFolder(paths: string[]): string {
  let folder = dirname(resolve(paths[0]));
  const isOutside = (path: string): boolean => relative(folder, path).startsWith(`..${sep}`);
  while (paths.some(isOutside)) folder = dirname(folder);
  return folder;
}

async function* zipped(folder: string, paths: string[]): AsyncIterable<Uint8Array> {
  const ready: Uint8Array[] = [];
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    ready.push(chunk);
  });
  for (const path of paths) {
    const entry = new ZipPassThrough(relative(folder, path).replaceAll(sep, '/'));
    zip.add(entry);
    for await (const chunk of createReadStream(path, { highWaterMark: 2 ** 20 })) {
      entry.push(chunk);
      yield* ready.splice(0);
    }
    entry.push(new Uint8Array(), true);
  }
  zip.end();
  yield* ready;
}

/** Gives the path that it serves. Several files go as one uncompressed zip, since no address could list them all. */
export async function serveFiles(routes: Routes, prefix: string, paths: string[]): Promise<string> {
  if (paths.length === 1) {
    routes.set(`${prefix}/${basename(paths[0])}`, fileRoute(paths[0], AS_DATA));
    return `${prefix}/${basename(paths[0])}`;
  }
  let bytes = 0;
  for (const path of paths) bytes += (await stat(path)).size;
  if (paths.length > MAX_ZIP_FILES || bytes > MAX_ZIP_BYTES) {
    throw new Error(`${paths.length} files of ${(bytes / 1e9).toFixed(1)} GB are too much to view: give one series.`);
  }
  const folder = commonFolder(paths);
  const address = `${prefix}/${basename(folder) || 'files'}.zip`;
  routes.set(address, async () => ({ headers: AS_DATA, body: zipped(folder, paths) }));
  return address;
}

const proxyRoute =
  (url: URL, credentials: HeaderList): Route =>
  async ({ headers: { accept = '*/*' } }) => {
    const { status, headers, body } = await request(url.href, [['accept', accept]], credentials);
    const type = headers.get('content-type');
    const size = !headers.has('content-encoding') && headers.get('content-length');
    return {
      status,
      // DICOMweb's parts are found by the boundary in the type.
      headers: {
        ...AS_DATA,
        ...(type && /^multipart\//i.test(type) && { 'content-type': type }),
        ...(size && { 'content-length': size }),
      },
      body: body ?? [],
    };
  };

async function dataFilesAt(url: URL, credentials: HeaderList): Promise<string[]> {
  if (!HEADER_NAME.test(url.pathname)) return [];
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of (await request(url.href, [], credentials)).body ?? []) {
    if ((size += chunk.length) > MAX_HEADER_BYTES) return [];
    chunks.push(chunk);
  }
  return dataFilesOf(decodePath(posix.basename(url.pathname)), Buffer.concat(chunks));
}

/**
 * Gives the path that it serves. The page could not fetch the URL itself unless its server allowed that by CORS.
 * Only this URL is relayed, and the data files that a header there names.
 */
export async function serveUrl(routes: Routes, prefix: string, url: URL, credentials: HeaderList): Promise<string> {
  const others = (await dataFilesAt(url, credentials)).map(
    (path) => new URL(`./${path.split(sep).map(encodeURIComponent).join('/')}${url.search}`, url),
  );
  for (const each of [url, ...others]) routes.set(prefix + decodePath(each.pathname), proxyRoute(each, credentials));
  return prefix + decodePath(url.pathname);
}
