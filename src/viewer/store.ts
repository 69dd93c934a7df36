/** State that is replaced field by field, and that tells those who watch a field when it is another value. */
export interface Store<State> {
  readonly state: Readonly<State>;
  set(patch: Partial<State>): void;
  /** Calls `react` now, and after each change of one of `keys`, until `signal` aborts. */
  watch(keys: (keyof State)[], react: (state: Readonly<State>) => void, signal: AbortSignal): void;
}

export function createStore<State extends object>(initial: State): Store<State> {
  const state = { ...initial };
  const watchers = new Set<{ keys: (keyof State)[]; react(state: State): void }>();
  return {
    state,
    set(patch) {
      const changed = (Object.keys(patch) as (keyof State)[]).filter((key) => state[key] !== patch[key]);
      Object.assign(state, patch);
      for (const watcher of [...watchers]) {
        if (watchers.has(watcher) && watcher.keys.some((key) => changed.includes(key))) watcher.react(state);
      }
    },
    watch(keys, react, signal) {
      if (signal.aborted) return;
      const watcher = { keys, react };
      watchers.add(watcher);
      signal.addEventListener('abort', () => watchers.delete(watcher));
      react(state);
    },
  };
}
