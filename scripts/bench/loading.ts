// Loads generated scans from disk in Chromium, as a user's drop would, each in a browser of its own.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { serveSource } from '../browser/source-server.js';
import { KINDS, SIDE, writeScan } from './loading-files.js';
import { withPeakMemory } from './memory.js';
import { withPickedFolder } from './picked-folder.js';

declare const load: (path: string) => Promise<typeof import('../../src/io/loader/load-volume.js')>;

/**
 * A second after its first navigation, Chromium closes the blank page's compositor, and for that blocks the page's
 * thread until the GPU process has started. That would pass for a stall of the load.
 */
const START_UP_MS = 3000;

interface Load {
  ms: number;
  stallMs: number;
  bytes: number;
  voxels: number;
}

async function loadInPage(): Promise<Load> {
  const { loadVolume } = await load('/src/io/loader/load-volume.ts');
  const { files } = document.querySelector('input')!;
  const start = performance.now();
  let [beat, stallMs] = [start, 0];
  const pulse = (): void => void ([beat, stallMs] = [performance.now(), Math.max(stallMs, performance.now() - beat)]);
  const timer = setInterval(pulse, 4);
  const { data } = await loadVolume(files!, { onProgress: () => undefined });
  pulse();
  clearInterval(timer);
  // Kept, so that the last sample of memory includes it.
  Object.assign(globalThis, { data });
  return { ms: performance.now() - start, stallMs, bytes: data.byteLength, voxels: data.length };
}

/** Also gives the peak growth of all the browser's processes together. */
function measureLoad(url: string, folder: string): Promise<Load & { peakBytes: number }> {
  const picked = { url, folder, preload: '/src/io/loader/load-volume.ts', restMs: START_UP_MS };
  return withPickedFolder(picked, (page, browser) => withPeakMemory(browser, () => page.evaluate(loadInPage)));
}

/** A Markdown table. The largest scan needs 2 GB of disk and 4 GB of memory. */
export async function benchLoading(depths = [300, 1000, 3000]): Promise<string> {
  const rows = [
    '| Input | Voxels | Peak memory ÷ voxel bytes | Time, s | ns a voxel | ÷ that of the smallest | Longest stall, ms |',
    '| --- | --- | --: | --: | --: | --: | --: |',
  ];
  const root = mkdtempSync(join(tmpdir(), 'skiagram-'));
  const server = await serveSource();
  try {
    for (const kind of KINDS) {
      let smallest: number | undefined;
      for (const depth of depths) {
        const folder = join(root, 'scan');
        writeScan(kind, folder, depth);
        const { ms, stallMs, bytes, voxels, peakBytes } = await measureLoad(server.url, folder);
        rmSync(folder, { recursive: true });
        const ns = (1e6 * ms) / voxels;
        const figures = [peakBytes / bytes, ms / 1000, ns, ns / (smallest ??= ns)].map((value) => value.toFixed(2));
        rows.push(`| ${kind} | ${SIDE} × ${SIDE} × ${depth} | ${figures.join(' | ')} | ${stallMs.toFixed(0)} |`);
      }
    }
  } finally {
    await server.close();
    rmSync(root, { recursive: true });
  }
  return rows.join('\n');
}
