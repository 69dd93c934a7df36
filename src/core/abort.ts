export interface LinkedAbort {
  signal: AbortSignal;
  abort(reason: unknown): void;
  /** Stops following the other signals, and takes the listeners off them. */
  unlink(): void;
}

/** A controller that also aborts when one of these signals does. `AbortSignal.any` is missing before Safari 17.4. */
export function linkedTo(...signals: (AbortSignal | undefined)[]): LinkedAbort {
  const controller = new AbortController();
  const follow = (): void => {
    const aborted = signals.find((signal) => signal?.aborted);
    if (aborted) controller.abort(aborted.reason);
  };
  for (const signal of signals) signal?.addEventListener('abort', follow);
  follow();
  return {
    signal: controller.signal,
    abort: (reason) => controller.abort(reason),
    unlink: () => signals.forEach((signal) => signal?.removeEventListener('abort', follow)),
  };
}

/** Rejects as soon as the signal aborts, without waiting for the work to notice. */
export function abortable<T>(work: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort);
    work.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}
