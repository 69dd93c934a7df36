import { serve, type TaskContext } from '../../core/worker-server.js';
import type { Region } from '../../gl/device.js';
import type { Job } from '../backend.js';
import type { Extent } from '../bricks.js';
import type { Texels } from '../encoding.js';
import { castPiece, type Piece } from './cast-piece.js';
import { Heap, type BrickLayout } from './heap.js';
import { scatter } from './layout.js';
import { compileSimd } from './simd.js';

/** The brick that this worker was given as its owner's `index`-th. */
interface Named {
  owner: number;
  index: number;
}

// Every task waits for this one promise, so they run in the order of their calls.
const ready = compileSimd().then((kernel) => new Heap(kernel));

const tasks = {
  /** Makes room for a brick, and tells whether the SIMD kernel will read it. */
  async add({ owner, layout }: { owner: number; layout: BrickLayout }): Promise<boolean> {
    return (await ready).add(owner, layout).place !== undefined;
  },
  /** Hands the array back, to be filled again. */
  async write(input: Named & { box: Extent; texels: Texels }, { transfer }: TaskContext): Promise<Texels> {
    scatter(input.texels, input.box, (await ready).brick(input.owner, input.index));
    transfer(input.texels.buffer);
    return input.texels;
  },
  async drop(owner: number): Promise<void> {
    (await ready).drop(owner);
  },
  async cast(
    input: Named & { densityPerTexel: number; job: Job; strip: Region; spare?: Float32Array },
    { transfer }: TaskContext,
  ): Promise<Piece> {
    const brick = (await ready).brick(input.owner, input.index);
    const piece = castPiece(brick, input.densityPerTexel, input.job, input.strip, input.spare);
    transfer(piece.data.buffer);
    return piece;
  },
};

export type CastTasks = typeof tasks;
serve(tasks);
