import { nodeThreads } from './node.js';

export const coreCount = (): number =>
  globalThis.navigator?.hardwareConcurrency ??
  globalThis.process?.getBuiltinModule?.('node:os').availableParallelism() ??
  1;

/** Older Safari cannot start a worker from a worker. */
export const canStartWorkers = (): boolean => typeof Worker !== 'undefined' || Boolean(nodeThreads());
