import { createPacer } from '../../core/event-loop.js';
import { createTaskQueue, type Enqueue } from '../../core/task-queue.js';
import { serve, type TaskContext } from '../../core/worker-server.js';
import type { Surface } from '../../mesh/surface.js';
import type { Job } from '../backend.js';
import { buildBvh, type Bvh } from './bvh.js';
import { Rasterizer } from './rasterize.js';

interface Call {
  owner: number;
  id: number;
}

const owners = new Map<number, { rasterizer: Rasterizer; enqueue: Enqueue; pending: Set<number> }>();

const tasks = {
  buildBvh(mesh: Surface, { transfer }: TaskContext): Bvh {
    const bvh = buildBvh(mesh);
    transfer(bvh.texels.buffer);
    return bvh;
  },
  add({ owner, mesh }: { owner: number; mesh: Surface }): void {
    owners.set(owner, { rasterizer: new Rasterizer(mesh), enqueue: createTaskQueue(), pending: new Set() });
  },
  drop(owner: number): void {
    owners.get(owner)?.pending.clear();
    owners.delete(owner);
  },
  cancel({ owner, id }: Call): void {
    owners.get(owner)?.pending.delete(id);
  },
  cast({ owner, id, job }: Call & { job: Job }, { transfer }: TaskContext): Promise<Float32Array> {
    const { rasterizer, enqueue, pending } = owners.get(owner)!;
    pending.add(id);
    return enqueue(async () => {
      const [chords, pace] = [new Float32Array(job.width * job.height), createPacer()];
      for (const rays of job.rays) {
        for (const steps = rasterizer.add(chords, job, rays, 1 / job.rays.length); !steps.next().done; await pace()) {
          if (!pending.has(id)) throw new Error('The cast was cancelled.');
        }
      }
      transfer(chords.buffer);
      return chords;
    }).finally(() => pending.delete(id));
  },
};

export type MeshTasks = typeof tasks;
serve(tasks);
