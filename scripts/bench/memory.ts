import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import type { Browser } from 'playwright-core';

/** Elsewhere than on Linux, a look costs a process. */
const POLL_MS = process.platform === 'linux' ? 25 : 250;

/** NaN on Windows, and 0 for a process that has ended. */
function residentBytes(pid: number): number {
  if (process.platform === 'win32') return NaN;
  try {
    if (process.platform !== 'linux') return 1024 * Number(execFileSync('ps', ['-o', 'rss=', '-p', `${pid}`]));
    return 1024 * Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] ?? 0);
  } catch {
    return 0;
  }
}

/** Runs `work`, and tells by how much the browser's memory rose at most. On software GL that includes the textures. */
export async function withPeakMemory<T>(browser: Browser, work: () => Promise<T>): Promise<T & { peakBytes: number }> {
  const { processInfo } = await (await browser.newBrowserCDPSession()).send('SystemInfo.getProcessInfo');
  const total = (): number => processInfo.reduce((sum, { id }) => sum + residentBytes(id), 0);
  const before = total();
  let peak = before;
  const timer = setInterval(() => (peak = Math.max(peak, total())), POLL_MS);
  const result = await work().finally(() => clearInterval(timer));
  return { ...result, peakBytes: Math.max(peak, total()) - before };
}
