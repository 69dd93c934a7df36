import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import type { Browser } from 'playwright-core';

const POLL_MS = 250;

/** The resident bytes of all the browser's processes, or NaN where there is no `ps`. */
async function residentBytes(ids: number[]): Promise<number> {
  const { stdout } = await promisify(execFile)('ps', ['-o', 'rss=', '-p', ids.join()]).catch(() => ({ stdout: 'NaN' }));
  return stdout.split('\n').reduce((sum, kilobytes) => sum + 1024 * Number(kilobytes), 0);
}

/** Runs `work`, and tells by how much the browser's memory rose at most. On software GL that includes the textures. */
export async function withPeakMemory<T>(browser: Browser, work: () => Promise<T>): Promise<T & { peakBytes: number }> {
  const { processInfo } = await (await browser.newBrowserCDPSession()).send('SystemInfo.getProcessInfo');
  const ids = processInfo.map(({ id }) => id);
  const before = await residentBytes(ids);
  let peak = before;
  const timer = setInterval(() => void residentBytes(ids).then((bytes) => (peak = Math.max(peak, bytes))), POLL_MS);
  const result = await work().finally(() => clearInterval(timer));
  return { ...result, peakBytes: peak - before };
}
