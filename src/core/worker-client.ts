import { SkiagramError, withDetails } from './error.js';
import type { Progress, TaskOptions } from './progress.js';
import type { TaskReply, Tasks } from './worker-server.js';
import { startThread } from './worker-thread.js';

interface CallOptions {
  /** Buffers of the input that move to the worker without a copy. */
  transfer?: ArrayBufferLike[];
  onProgress?: (progress: Progress) => void;
}

export interface TaskWorker<T extends Tasks> {
  call<K extends keyof T & string>(
    task: K,
    input: Parameters<T[K]>[0],
    options?: CallOptions,
  ): Promise<Awaited<ReturnType<T[K]>>>;
  /** Ends the worker at once. Pending and later calls reject with `reason`. */
  stop(reason?: unknown): void;
  /** Whether it was stopped, or has failed. */
  hasEnded(): boolean;
}

interface Pending extends CallOptions {
  resolve(result: never): void;
  reject(reason: unknown): void;
}

/** Starts a module that calls `serve`. `url` comes from a `?standalone` import. */
export function startWorker<T extends Tasks>(url: string): TaskWorker<T> {
  const pending = new Map<number, Pending>();
  let nextId = 0;
  let stopped: { reason: unknown } | undefined;

  function stop(reason: unknown = new SkiagramError('disposed', 'The worker was stopped.')): void {
    stopped ??= { reason };
    thread.stop();
    for (const call of pending.values()) call.reject(reason);
    pending.clear();
  }

  function receive(reply: TaskReply): void {
    const call = pending.get(reply.id);
    if (!call) return;
    if ('progress' in reply) return call.onProgress?.(reply.progress);
    pending.delete(reply.id);
    thread.setBusy(pending.size > 0);
    if ('result' in reply) return call.resolve(reply.result as never);
    const { code, message, series, details = {} } = reply.failure;
    call.reject(code ? withDetails(new SkiagramError(code, message, { series }), details) : new Error(message));
  }

  const thread = startThread(url, { message: receive, failure: stop });
  thread.setBusy(false);
  return {
    stop,
    hasEnded: () => stopped !== undefined,
    call: (task, input, options = {}) =>
      new Promise((resolve, reject) => {
        if (stopped) return reject(stopped.reason);
        const id = nextId++;
        thread.post({ id, task, input }, (options.transfer ?? []) as Transferable[]);
        pending.set(id, { onProgress: options.onProgress, resolve, reject });
        thread.setBusy(true);
      }),
  };
}

/** Runs `work` with a worker of its own, which ends with the work or when `signal` aborts. */
export async function withWorker<T extends Tasks, Result>(
  url: string,
  { signal }: TaskOptions,
  work: (worker: TaskWorker<T>) => Promise<Result>,
): Promise<Result> {
  signal?.throwIfAborted();
  const worker = startWorker<T>(url);
  const abort = (): void => worker.stop(signal?.reason);
  signal?.addEventListener('abort', abort);
  try {
    return await work(worker);
  } finally {
    signal?.removeEventListener('abort', abort);
    worker.stop();
  }
}
