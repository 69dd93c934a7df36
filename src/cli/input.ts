// From the command's INPUT arguments to files and URLs.
import { existsSync, openAsBlob } from 'node:fs';
import { access, constants, readdir, readFile, stat } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, normalize, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Progress } from '../core/progress.js';
import { withErrorPrefix } from '../geometry/fields.js';
import { decodeUnicode } from '../io/bytes/unicode.js';
import { contentBytes, parseGeometryJson } from '../io/geometry/content.js';
import { ASSETS } from '../io/loader/assets.js';
import { bytesSource } from '../io/bytes/source.js';
import { diskPaths } from '../io/loader/inputs.js';
import { loadVolume } from '../io/loader/load-volume.js';
import { formatOf, SNIFF_BYTES } from '../io/loader/sniff.js';
import { scanInputs } from '../io/loader/scan-inputs.js';
import type { Volume } from '../volume/volume.js';
import { exclusive, UsageError, type Arguments } from './arguments.js';
import { largeFile } from './large-file.js';
import type { INFO } from './options.js';
import { fileError } from './terminal.js';

export interface Inputs {
  paths: string[];
  urls: URL[];
}

/** The names of headers whose voxels may be in other files. */
export const HEADER_NAME = /\.(mh[da]|nhdr|nrrd|hdr)(\.gz)?$/i;
export const MAX_HEADER_BYTES = 2 ** 22;

/** The data files that a header names, relative to its folder. A header cannot reach outside that folder. */
export async function dataFilesOf(name: string, header: Uint8Array): Promise<string[]> {
  const scanned = await scanInputs([bytesSource(name, header)], { assets: ASSETS, progress: () => undefined });
  return scanned
    .flatMap((each) => ('raster' in each ? each.raster.dataFiles : []))
    .map((path) => normalize(path.replaceAll('\\', '/')))
    .map((path) => (isAbsolute(path) || /^(\.\.[\\/]|\w:)/.test(path) ? basename(path) : path))
    .flatMap((path) => [path, path.endsWith('.gz') ? path.slice(0, -3) : `${path}.gz`]);
}

async function isFile(path: string): Promise<boolean> {
  return existsSync(path) && (await stat(path)).isFile();
}

/** Hidden files are left out. Links to files are followed; links to folders, which can form a cycle, are not. */
export async function filesUnder(folder: string): Promise<string[]> {
  const files: string[][] = [];
  for (const entry of await readdir(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (entry.name.startsWith('.')) continue;
    if (entry.isDirectory()) files.push(await filesUnder(path));
    else if (await isFile(path)) files.push([path]);
  }
  return files.flat().sort();
}

async function startsAsTextHeader(path: string): Promise<boolean> {
  const head = await (await openAsBlob(path)).slice(0, SNIFF_BYTES).arrayBuffer();
  return /^(nrrd|metaimage)$/.test(formatOf(new Uint8Array(head)) ?? '');
}

async function filesOf(path: string): Promise<string[]> {
  const found = await stat(path);
  if (found.isDirectory()) {
    const files = await filesUnder(path);
    if (!files.length) throw new Error('the folder has no files');
    return files;
  }
  if (!found.isFile()) throw new Error('it is not a plain file');
  await access(path, constants.R_OK);
  const isHeader = found.size <= MAX_HEADER_BYTES && (HEADER_NAME.test(path) || (await startsAsTextHeader(path)));
  const others = isHeader ? await dataFilesOf(basename(path), await readFile(path)) : [];
  const [, stem, image] = /^(.*)\.(img|IMG)(\.gz)?$/.exec(basename(path)) ?? [];
  if (image) others.push(...['', '.gz'].map((end) => `${stem}.${image === 'IMG' ? 'HDR' : 'hdr'}${end}`));
  const files = [path];
  for (const other of others.map((name) => join(dirname(path), name))) if (await isFile(other)) files.push(other);
  return files;
}

/** A folder stands for all files under it, and a header for its data files too. */
export async function findInputs(words: string[]): Promise<Inputs> {
  const [paths, urls] = [new Set<string>(), [] as URL[]];
  for (const word of words) {
    if (/^https?:\/\//i.test(word)) {
      if (!URL.canParse(word)) throw new UsageError(`${word} is not a valid URL.`);
      const url = new URL(word);
      if (url.username || url.password) throw new UsageError('A URL cannot hold a password: use --header.');
      urls.push(url);
    } else {
      const path = word.startsWith('file://') ? fileURLToPath(word) : word;
      const files = await filesOf(path).catch((error) => Promise.reject(fileError(path, 'read', error)));
      for (const file of files) paths.add(normalize(file));
    }
  }
  return { paths: [...paths], urls };
}

/** A File that reads from the disk only what is asked of it. */
export async function openFile(path: string): Promise<File> {
  try {
    await access(path, constants.R_OK);
    const found = await stat(path);
    if (!found.isFile()) throw new Error('it is not a plain file');
    const name = path.replaceAll(sep, '/');
    const file = found.size < 2 ** 32 ? new File([await openAsBlob(path)], name) : largeFile(path, name, found.size);
    diskPaths.set(file, path);
    return file;
  } catch (error) {
    throw fileError(path, 'read', error);
  }
}

export async function openInputs({ paths, urls }: Inputs): Promise<(File | URL)[]> {
  const files: File[] = [];
  for (const path of paths) files.push(await openFile(path));
  return [...files, ...urls];
}

/** What `check` makes of a JSON file. Errors name the file. */
export async function readJson<T>(path: string, check: (json: unknown) => T): Promise<T> {
  const text = decodeUnicode(await contentBytes(await openFile(path)));
  return withErrorPrefix(path, () => check(parseGeometryJson(text)));
}

export async function loadInputs(
  inputs: Inputs,
  { series, unit, air, water, spacing, header }: Omit<Arguments<typeof INFO>, 'inputs'>,
  onProgress: (progress: Progress) => void,
): Promise<Volume> {
  exclusive({ unit, air, water }, ['unit'], ['air', 'water']);
  const steps = spacing?.length === 1 ? spacing[0] : spacing;
  return loadVolume(await openInputs(inputs), {
    series,
    unit,
    air,
    water,
    spacing: steps,
    headers: header,
    onProgress,
  });
}
