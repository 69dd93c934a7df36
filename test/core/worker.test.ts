import { expect, test } from 'vitest';
import { SkiagramError } from '../../src/core/error.js';
import { withWorker } from '../../src/core/worker-client.js';
import url from './echo-worker.ts?standalone';

const call = (task, input, options = {}) => withWorker(url, options, (worker) => worker.call(task, input, options));

test('a task gives its progress and its result', async () => {
  const seen = [];
  expect(await call('double', 21, { onProgress: (progress) => seen.push(progress) })).toBe(42);
  expect(seen).toEqual([{ stage: 'doubling', fraction: 0.5 }]);
});

test('an error keeps its class and code across the thread', async () => {
  const error = await call('refuse', null).catch((reason) => reason);
  expect(error).toBeInstanceOf(SkiagramError);
  expect(error).toMatchObject({ code: 'corrupt-file', message: 'a.dcm is cut short.' });
});

test("an abort rejects with the signal's reason", async () => {
  await expect(call('hang', null, { signal: AbortSignal.timeout(50) })).rejects.toMatchObject({ name: 'TimeoutError' });
});
