// The worker's side of call-with-inputs.ts.
import type { Progress } from '../../core/progress.js';
import type { TaskContext } from '../../core/worker-server.js';
import type { ValueOptions } from '../../volume/levels/calibrate.js';
import { fetchDefaults } from '../net/fetch-defaults.js';
import type { Assets } from './assets.js';
import type { Source } from '../bytes/source.js';
import { createInflaterPool } from '../containers/inflater-pool.js';
import type { ReadContext } from './candidate.js';
import type { Input } from './inputs.js';
import { openInputs } from './open-inputs.js';

export interface InputRequest {
  /** To the page, for ranges of the inputs that stay there. */
  port: MessagePort;
  assets: Assets;
  headers: [string, string][];
  /** The page's `fetchDefaults.cache`. */
  cache?: RequestCache;
  values?: ValueOptions;
}

const REPORT_INTERVAL_MS = 40;

const inputs: Input[] = [];

export const addInputs = (more: Input[]): void => void inputs.push(...more);

export async function openRequest(
  { port, assets, headers, cache, values }: InputRequest,
  task: TaskContext,
): Promise<[Source[], ReadContext]> {
  let last = { stage: '', time: 0 };
  function report({ stage, fraction }: Progress): void {
    const time = performance.now();
    // Without a fraction there is nothing new to tell, and a page would repaint for it all the same.
    const isDue = fraction === 1 || (fraction !== undefined && time >= last.time + REPORT_INTERVAL_MS);
    if (stage === last.stage && !isDue) return;
    last = { stage, time };
    task.progress({ stage, fraction });
  }

  // A file is read while it arrives. The download is what the user waits for, so it alone is reported until it ends.
  let isDownloading = false;
  function downloaded(fraction: number | undefined, isDone: boolean): void {
    isDownloading = !isDone;
    if (last.stage !== 'Reading') report({ stage: 'Downloading', fraction });
    else isDownloading = false;
  }
  fetchDefaults.cache = cache;
  const sources = await openInputs(inputs, port, { headers, progress: downloaded });
  const inflaters = createInflaterPool(assets.inflater);
  return [sources, { assets, inflaters, ...values, progress: (progress) => void (isDownloading || report(progress)) }];
}
