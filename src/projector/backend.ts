import type { Rays } from './rays.js';
import type { Integrals, Method, ProjectorInfo } from './types.js';

/** One projection, checked and taken into index space. */
export interface Job {
  /** One set for each of a pixel's rays. The result is their mean. */
  rays: Rays[];
  width: number;
  height: number;
  /** Undefined for the backend's default. */
  method?: Method;
  knee?: number;
}

/** A volume, held where its rays are cast. It is given one job at a time. */
export interface Backend {
  readonly info: ProjectorInfo;
  cast(job: Job, signal: AbortSignal, onProgress?: (fraction: number) => void): Promise<Integrals>;
  dispose(): void;
}

export function emptyIntegrals({ width, height, knee }: Job): Integrals {
  const data = new Float32Array(width * height);
  return knee === undefined ? { width, height, data } : { width, height, data, excess: new Float32Array(data.length) };
}
