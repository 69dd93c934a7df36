import { nodeThreads } from './node.js';

export function coreCount(): number {
  const inNode = globalThis.process?.getBuiltinModule?.('node:os').availableParallelism();
  return inNode ?? Math.min(globalThis.navigator?.hardwareConcurrency || 2, 16);
}

/** Older Safari cannot start a worker from a worker. */
export const canStartWorkers = (): boolean => typeof Worker !== 'undefined' || Boolean(nodeThreads());
