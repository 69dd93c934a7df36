/** Node's worker_threads, or undefined in a browser. Not an import, so that a host's bundler has nothing to resolve. */
export function nodeThreads(): typeof import('node:worker_threads') | undefined {
  return globalThis.process?.getBuiltinModule?.('node:worker_threads');
}
