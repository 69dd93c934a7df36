import type { TaskOptions } from '../../core/progress.js';
import { withWorker } from '../../core/worker-client.js';
import { fetchDefaults } from '../net/fetch-defaults.js';
import { ASSETS } from './assets.js';
import { describeItem, listHeaders, listItems, serveRanges, type VolumeInput } from './inputs.js';

/** A browser asks the disk about each File that is sent to a worker, so thousands at once would stall the page. */
const BATCH = 32;

/** Starts a worker that serves `addInputs` as `add`, hands it the input, and runs one task, which calls `openRequest`. */
export async function callWithInputs<Result>(
  workerUrl: string,
  task: string,
  input: VolumeInput,
  request: object,
  options: TaskOptions & { headers?: HeadersInit },
): Promise<Result> {
  const items = listItems(input);
  const headers = listHeaders(options.headers);
  const { port1, port2: port } = new MessageChannel();
  serveRanges(port1, items);
  try {
    return await withWorker<Record<string, (input: unknown) => Result>, Result>(
      workerUrl,
      options,
      async (worker): Promise<Result> => {
        // The task follows the last batch at once, so that a download waits for no answer to reach a busy page.
        let added: Promise<unknown> | undefined;
        for (let first = 0; first < items.length; first += BATCH) {
          await added;
          const batch = items.slice(first, first + BATCH).map((item, i) => describeItem(item, first + i, items.length));
          added = worker.call('add', batch);
        }
        const call = { transfer: [port as never], onProgress: options.onProgress };
        const result = worker.call(
          task,
          { ...request, headers, cache: fetchDefaults.cache, assets: ASSETS, port },
          call,
        );
        return (await Promise.all([result, added]))[0];
      },
    );
  } finally {
    port1.close();
  }
}
