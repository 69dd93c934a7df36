// Inflates whole zip entries.
import { serve, type TaskContext } from '../../core/worker-server.js';
import { loadInflateKernel, type PackedEntry } from './inflate-kernel.js';

const loading = loadInflateKernel();

const tasks = {
  isReady: async (): Promise<boolean> => Boolean(await loading),

  /** Replaces the packed bytes at the start of `buffer` by the entry's content, if that is sound. */
  async inflate({ buffer, ...entry }: PackedEntry & { buffer: ArrayBuffer }, task: TaskContext) {
    const content = (await loading)!.inflate(new Uint8Array(buffer, 0, entry.packedSize), entry);
    if (content && !entry.isStored) new Uint8Array(buffer).set(content);
    task.transfer(buffer);
    return { buffer, isSound: Boolean(content) };
  },
};

export type InflateTasks = typeof tasks;

serve(tasks);
