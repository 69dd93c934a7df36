import type { Context, State } from './state.js';
import type { Store } from './store.js';
import { createTranslate } from './strings/translate.js';

const asError = (error: unknown): Error => (error instanceof Error ? error : new Error(String(error)));

export function createContext(host: HTMLElement, store: Store<State>, signal: AbortSignal): Context {
  const fail = (error: unknown): void => (signal.aborted ? undefined : store.set({ error: asError(error) }));
  return {
    host,
    signal,
    t: createTranslate(() => store.state),
    state: store.state,
    set: (patch) => (signal.aborted ? undefined : store.set(patch)),
    watch: (keys, react, until = signal) => store.watch(keys, react, until),
    fail,
    until: (keys, isDone, caller = signal) =>
      new Promise((resolve, reject) => {
        caller.throwIfAborted();
        const waiting = new AbortController();
        waiting.signal.addEventListener('abort', () => (caller.aborted ? reject(caller.reason) : resolve()));
        caller.addEventListener('abort', () => waiting.abort(), { signal: waiting.signal });
        store.watch(keys, () => isDone() && waiting.abort(), waiting.signal);
      }),
    follow(keys, work) {
      let current: AbortController | undefined;
      signal.addEventListener('abort', () => current?.abort());
      async function restart(): Promise<void> {
        current?.abort();
        const run = (current = new AbortController());
        // Fields that are set one after the other start the work once.
        await undefined;
        try {
          if (!run.signal.aborted) await work(run.signal);
        } catch (error) {
          if (!run.signal.aborted) fail(error);
        }
      }
      store.watch(keys, restart, signal);
    },
  };
}
