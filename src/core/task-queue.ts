/** Runs `work` once all earlier work has ended, well or not. */
export type Enqueue = <T>(work: () => Promise<T>) => Promise<T>;

export function createTaskQueue(): Enqueue {
  let last: Promise<void> = Promise.resolve();
  const forget = (): void => undefined;
  return (work) => {
    const result = last.then(work);
    // Holds neither the result nor the failure.
    last = result.then(forget, forget);
    return result;
  };
}
