/** Lets the page handle input and paint. A message, unlike a timer, is not slowed by nesting or in a hidden tab. */
export function yieldToEventLoop(): Promise<void> {
  return new Promise((resume) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resume();
    };
    port2.postMessage(null);
  });
}

const SLICE_MS = 12;

/** For long loops on the page's thread: await the result often. It yields once a time slice is used, or aborts. */
export function createPacer(signal?: AbortSignal): () => Promise<void> {
  let deadline = performance.now() + SLICE_MS;
  return async () => {
    if (performance.now() > deadline) {
      await yieldToEventLoop();
      deadline = performance.now() + SLICE_MS;
    }
    signal?.throwIfAborted();
  };
}
