import { detailsOf, SkiagramError, type ErrorCode, type ErrorDetails, type SeriesChoice } from './error.js';
import { nodeThreads } from './node.js';
import type { Progress } from './progress.js';

export interface TaskContext {
  progress(progress: Progress): void;
  /** Hands these buffers of the result to the caller without a copy. */
  transfer(...buffers: ArrayBufferLike[]): void;
}

export type Tasks = Record<string, (input: never, context: TaskContext) => unknown>;

export interface TaskRequest {
  id: number;
  task: string;
  input: unknown;
}

interface Failure {
  message: string;
  code?: ErrorCode;
  series?: SeriesChoice[];
  details?: ErrorDetails;
}

export type TaskReply = { id: number } & ({ progress: Progress } | { result: unknown } | { failure: Failure });

function describe(error: unknown): Failure {
  if (error instanceof SkiagramError)
    return { message: error.message, code: error.code, series: error.series, details: detailsOf(error) };
  return { message: error instanceof Error ? error.message : String(error) };
}

/** Makes the calling module a worker, in a browser or in Node, that answers `startWorker`'s calls with these tasks. */
export function serve(tasks: Tasks): void {
  const port = (nodeThreads()?.parentPort ?? globalThis) as unknown as MessagePort;
  const reply = (message: TaskReply, transfer: Transferable[] = []): void => port.postMessage(message, transfer);

  port.addEventListener('message', async ({ data: { id, task, input } }: MessageEvent<TaskRequest>) => {
    const buffers = new Set<ArrayBufferLike>();
    try {
      const result = await tasks[task](input as never, {
        progress: (progress) => reply({ id, progress }),
        transfer: (...more) => more.forEach((buffer) => buffers.add(buffer)),
      });
      reply({ id, result }, [...buffers] as Transferable[]);
    } catch (error) {
      reply({ id, failure: describe(error) });
    }
  });
}
