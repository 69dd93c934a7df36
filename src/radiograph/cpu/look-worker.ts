import { serve, type TaskContext } from '../../core/worker-server.js';
import type { GreyWindow } from '../graph/contrast.js';
import type { GraphInput } from '../graph/passes.js';
import type { RenderJob } from '../pipeline.js';
import { GraphRunner, type AddedImage } from './graph-runner.js';
import { loadPixelLoops } from './simd-loops.js';

interface RenderCall {
  owner: number;
  job: RenderJob<GraphInput>;
  /** The job's images that the last job did not have. */
  added: AddedImage[];
  /** The arrays of those that were moved here, not copied. They go back as `emptied`. */
  moved: Float32Array[][];
  /** Gets the bytes, if it is large enough. */
  spare?: ArrayBuffer;
}

interface Rendered {
  bytes: Uint8ClampedArray<ArrayBuffer>;
  window: GreyWindow;
  emptied: Float32Array[][];
}

// Every task waits for this one promise, so they start in the order of their calls.
const ready = loadPixelLoops();
const runners = new Map<number, GraphRunner>();

function handOver(data: Float32Array, { transfer }: TaskContext): Float32Array {
  transfer(data.buffer);
  return data;
}

const tasks = {
  async render({ owner, job, added, moved, spare }: RenderCall, { transfer }: TaskContext): Promise<Rendered> {
    const loops = await ready;
    const runner = runners.get(owner) ?? runners.set(owner, new GraphRunner(loops)).get(owner)!;
    const length = 4 * job.size.width * job.size.height;
    const bytes = new Uint8ClampedArray(
      spare && spare.byteLength >= length ? spare : new ArrayBuffer(length),
      0,
      length,
    );
    const window = runner.render(job, added, bytes);
    transfer(bytes.buffer, ...moved.flat().map(({ buffer }) => buffer));
    return { bytes, window, emptied: moved };
  },
  readGrey: (owner: number, context: TaskContext) =>
    ready.then(() => handOver(runners.get(owner)!.readGrey(), context)),
  readIntegrals: (owner: number, context: TaskContext) =>
    ready.then(() => handOver(runners.get(owner)!.readIntegrals(), context)),
  drop: (owner: number): Promise<void> => ready.then(() => void runners.delete(owner)),
};

export type LookTasks = typeof tasks;
serve(tasks);
