// npm run bench -- [FILE] [--gl swiftshader,mesa] [--only exact,no-table,shepp-logan,viewer,orbit,scaling,meshes,loading,labels] [--rounds 3]
import { existsSync, mkdtempSync, openAsBlob, readdirSync, rmSync, statSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import type { Browser, Page } from 'playwright-core';
import { loadVolume } from '../../src/index.js';
import { syntheticChest } from '../../src/phantom/chest.js';
import { launchChromium } from '../browser/launch.js';
import { findProgram } from '../browser/programs.js';
import { serveSource } from '../browser/source-server.js';
import { benchDrag, benchOutlines, prepareViewer, timeProjection } from './drag.js';
import { benchLabels } from './labels.js';
import { benchLoading } from './loading.js';
import { withPeakMemory } from './memory.js';
import { benchOrbit, preparePlastimatch, timeNativeTools, timeUnzip } from './plastimatch.js';
import { inPage, race } from './race.js';
import { addMeshes, addRace, addScaling, addViewer, labelOf, type Column } from './report.js';
import { SCENES, type SceneName } from './scenes.js';
import { table } from './table.js';

/** The viewer and the command are timed as they are shipped. */
const DIST = resolve('dist');
const STACKS = ['swiftshader', 'mesa'] as const;
const PARTS = [...Object.keys(SCENES), 'viewer', 'orbit', 'scaling', 'meshes', 'loading', 'labels'];

function quit(message: string): never {
  console.error(message);
  process.exit(2);
}

function pick<T extends string>(flag: string, value: string | undefined, allowed: readonly T[]): T[] {
  const chosen = value?.split(',') ?? allowed;
  return chosen.map((name) => allowed.find((one) => one === name) ?? quit(`--${flag} takes: ${allowed.join(', ')}`));
}

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { gl: { type: 'string' }, only: { type: 'string' }, rounds: { type: 'string', default: '3' } },
});
const stacks = pick('gl', flags.gl, STACKS);
const parts = pick('only', flags.only, PARTS);
const rounds = Number(flags.rounds) >= 1 ? Number(flags.rounds) : quit('--rounds takes a number from 1 up.');
const input = positionals[0] && resolve(process.env.INIT_CWD ?? '.', positionals[0]);
if (input && !existsSync(input)) quit(`${input} does not exist.`);

const isFolder = input && statSync(input).isDirectory();
const root = isFolder ? input : dirname(input ?? '.');
const names = isFolder
  ? readdirSync(input).filter((name) => statSync(join(input, name)).isFile())
  : input
    ? [basename(input)]
    : [];
const files = await Promise.all(names.map(async (name) => new File([await openAsBlob(join(root, name))], name)));
const volume = input ? await loadVolume(files) : (await syntheticChest()).volume;

const folder = mkdtempSync(join(tmpdir(), 'skiagram-bench-'));
const server = await serveSource({ input: root, dist: DIST });
const urls = names.map((name) => `${server.url}/files/input/${encodeURIComponent(name)}`);
const hasPlastimatch = findProgram('plastimatch') !== undefined;
const zip = input?.endsWith('.zip') && hasPlastimatch && findProgram('unzip') ? input : undefined;

/** A browser of its own for each part, so that none starts with another's memory. */
async function inBrowser<T>(
  stack: (typeof STACKS)[number],
  work: (page: Page, browser: Browser) => Promise<T>,
): Promise<T> {
  const browser = await launchChromium(stack);
  try {
    const page = await browser.newPage({ viewport: { width: 800, height: 800 } });
    await page.goto(`${server.url}/blank`);
    return await work(page, browser);
  } finally {
    await browser.close();
  }
}

async function measureViewer(stack: (typeof STACKS)[number], column: Column): Promise<void> {
  const tools = zip && { unzipMs: timeUnzip(zip), nativeMs: timeNativeTools(zip, volume, folder) };
  for (const hasWebgl of [true, false]) {
    await inBrowser(stack, async (page, browser) => {
      await prepareViewer(page, hasWebgl);
      const viewer = await withPeakMemory(browser, () => benchDrag(page, urls.length > 1 ? urls : urls[0]));
      const title = `The viewer, 700 × 700${hasWebgl ? '' : ', with no WebGL'}`;
      const outlines = await benchOutlines(page);
      addViewer(column, title, viewer, { ...tools, outlines, projectMs: await timeProjection(page) });
    });
  }
}

async function measure(stack: (typeof STACKS)[number], part: string, column: Column): Promise<void> {
  console.error(`${stack}: ${part}`);
  if (part === 'viewer') return measureViewer(stack, column);
  await inBrowser(stack, async (page) => {
    if (part === 'scaling') return addScaling(column, await inPage(page, 'scaling', 'measureScaling'));
    if (part === 'meshes') return addMeshes(column, await inPage(page, 'meshes', 'measureMeshes', urls, rounds));
    const outside: Parameters<typeof race>[4] = {};
    if (part === 'exact' && hasPlastimatch) outside.plastimatch = preparePlastimatch(volume, folder);
    addRace(column, part as SceneName, await race(page, part as SceneName, urls, rounds, outside));
  });
}

try {
  const columns = stacks.map((): Column => new Map());
  for (const [k, stack] of stacks.entries()) {
    for (const part of parts)
      if (!['orbit', 'loading', 'labels'].includes(part)) await measure(stack, part, columns[k]);
  }
  const scan = `${input ? basename(input) : 'The synthetic chest'}, ${volume.dims.join(' × ')}`;
  console.log(`${scan}; ${cpus().length} cores of ${cpus()[0].model}; software GL\n`);
  const keys = [...new Set(columns.flatMap((column) => [...column.keys()]))];
  const rows = keys.map((key) => [labelOf(key), ...columns.map((column) => column.get(key) ?? '')]);
  if (rows.length > 0) console.log(`${table([['', ...stacks], ...rows])}\n`);
  if (parts.includes('orbit') && zip) console.log(`${benchOrbit(zip, volume, folder, join(DIST, 'cli.js'))}\n`);
  if (parts.includes('loading')) console.log(await benchLoading());
  if (parts.includes('labels')) console.log(await benchLabels(volume, folder, server.url));
} finally {
  await server.close();
  rmSync(folder, { recursive: true });
}
