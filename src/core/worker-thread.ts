import { SkiagramError } from './error.js';
import { nodeThreads } from './node.js';

/** What a browser's worker and Node's have in common. */
export interface Thread {
  post(message: unknown, transfer: Transferable[]): void;
  /** An idle thread does not keep Node running. */
  setBusy(busy: boolean): void;
  stop(): void;
}

interface Handlers {
  message(data: unknown): void;
  failure(error: Error): void;
}

function startInNode(threads: NonNullable<ReturnType<typeof nodeThreads>>, url: string, on: Handlers): Thread {
  // The parent's flags, such as --input-type, are not all valid for a file.
  const worker = new threads.Worker(new URL(url), { execArgv: [] }).on('message', on.message).on('error', on.failure);
  return {
    post: (message, transfer) => worker.postMessage(message, transfer as ArrayBuffer[]),
    setBusy: (busy) => (busy ? worker.ref() : worker.unref()),
    stop: () => void worker.terminate(),
  };
}

function startInBrowser(url: string, on: Handlers): Thread {
  // A worker's own script must come from the page's origin; what that script imports need not.
  const isForeign = new URL(url, location.href).origin !== location.origin;
  const relay =
    isForeign && URL.createObjectURL(new Blob([`import ${JSON.stringify(url)}`], { type: 'text/javascript' }));
  const worker = new Worker(relay || url, { type: 'module' });
  worker.onmessage = (event) => on.message(event.data);
  worker.onmessageerror = () => on.failure(new SkiagramError('too-large', "There is no memory for a worker's result."));
  worker.onerror = (event) => {
    const cause =
      event.message || "check that the file is served, and that the page's Content-Security-Policy allows it";
    on.failure(new SkiagramError('network', `The worker ${url} did not run: ${cause}.`));
  };
  return {
    post: (message, transfer) => worker.postMessage(message, transfer),
    setBusy: () => undefined,
    stop() {
      worker.onmessage = worker.onmessageerror = worker.onerror = null;
      worker.terminate();
      if (relay) URL.revokeObjectURL(relay);
    },
  };
}

export function startThread(url: string, on: Handlers): Thread {
  const threads = typeof Worker === 'undefined' ? nodeThreads() : undefined;
  return threads ? startInNode(threads, url, on) : startInBrowser(url, on);
}
