import type { Patches } from '../../core/image.js';
import { createPacer } from '../../core/event-loop.js';
import { createTaskQueue, type Enqueue } from '../../core/task-queue.js';
import { serve, type TaskContext } from '../../core/worker-server.js';
import type { Job } from '../backend.js';
import type { Extent } from '../bricks.js';
import type { Texels } from '../encoding.js';
import { castPatches, draftPatches, type Fans } from './cast-patches.js';
import { Heap, type BrickLayout } from './heap.js';
import { scatter } from './layout.js';
import type { Shear } from './shear.js';
import { compileSimd } from './simd.js';

interface Call {
  owner: number;
  id: number;
}

const kernel = compileSimd();
// Every task that touches a brick waits for this one promise, so they start in the order of their calls.
const ready = kernel.then((module) => new Heap(module));
/** One owner's jobs take turns. Those of several run side by side, so that a long one holds up no other projector. */
const owners = new Map<number, { enqueue: Enqueue; pending: Set<number> }>();

const tasks = {
  hasSimd: async (): Promise<boolean> => Boolean(await kernel),
  /** Makes room for a brick, and tells whether the SIMD kernel will read it. */
  async add({ owner, layout }: { owner: number; layout: BrickLayout }): Promise<boolean> {
    if (!owners.has(owner)) owners.set(owner, { enqueue: createTaskQueue(), pending: new Set() });
    return (await ready).add(owner, layout).place !== undefined;
  },
  /** Writes to the owner's `index`-th brick. Hands the array back, to be filled again. */
  async write(
    { owner, index, box, texels }: { owner: number; index: number; box: Extent; texels: Texels | Int16Array },
    { transfer }: TaskContext,
  ): Promise<Texels | Int16Array> {
    scatter(texels, box, (await ready).bricks(owner)[index]);
    transfer(texels.buffer);
    return texels;
  },
  async drop(owner: number): Promise<void> {
    owners.delete(owner);
    (await ready).drop(owner);
  },
  cancel({ owner, id }: Call): void {
    owners.get(owner)?.pending.delete(id);
  },
  /** A draft is short, so it is neither queued nor cancelled. */
  async draft(
    input: { owner: number; job: Job; shear: Shear; densityPerTexel: number; spare?: Float32Array },
    { transfer }: TaskContext,
  ): Promise<Patches> {
    const { owner, job, shear, densityPerTexel, spare } = input;
    const patches = draftPatches((await ready).bricks(owner), densityPerTexel, job, shear, spare);
    transfer(patches.data.buffer);
    return patches;
  },
  /** Casts the job through all of the owner's bricks. `spare` gets the result if it is large enough. */
  cast(
    input: Call & { job: Job; fans?: Fans; densityPerTexel: number; spare?: Float32Array; reports: boolean },
    { transfer, progress }: TaskContext,
  ): Promise<Patches> {
    const { owner, id, job, fans, densityPerTexel, spare, reports } = input;
    const { enqueue, pending } = owners.get(owner)!;
    pending.add(id);
    return enqueue(async () => {
      const [heap, pace] = [await ready, createPacer()];
      const steps = castPatches(() => heap.bricks(owner), densityPerTexel, job, { fans, spare });
      while (owners.has(owner) && pending.has(id)) {
        const step = steps.next();
        if (step.done) {
          transfer(step.value.data.buffer);
          return step.value;
        }
        if (reports) progress({ stage: 'casting', fraction: step.value });
        await pace();
      }
      throw new Error('The cast was cancelled.');
    }).finally(() => pending.delete(id));
  },
};

export type CastTasks = typeof tasks;
serve(tasks);
