import { serve, type TaskContext } from '../../core/worker-server.js';
import type { Job } from '../backend.js';
import { castPiece, type Piece } from './cast-piece.js';
import type { CpuBrick } from './kernels.js';

/** This worker's bricks of each projector. */
const held = new Map<number, CpuBrick[]>();

const tasks = {
  hold({ owner, brick }: { owner: number; brick: CpuBrick }): void {
    held.set(owner, [...(held.get(owner) ?? []), brick]);
  },
  drop(owner: number): void {
    held.delete(owner);
  },
  cast(input: { owner: number; densityPerTexel: number; job: Job; start: number }, { transfer }: TaskContext): Piece {
    const piece = castPiece(held.get(input.owner) ?? [], input.densityPerTexel, input.job, input.start);
    transfer(piece.data.buffer, ...(piece.excess ? [piece.excess.buffer] : []));
    return piece;
  },
};

export type CastTasks = typeof tasks;
serve(tasks);
