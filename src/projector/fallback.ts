import { GpuFull, type GpuFailure } from '../gl/failure.js';
import type { Budget } from './webgl/webgl-backend.js';

const MIB = 2 ** 20;
const MIN_BRICK_BYTES = MIB / 4;
/** Only losses within this time count as repeated. */
const LOSS_MEMORY_MS = 120_000;

/** What a projector still asks of the GPU. Each failure makes it ask for less, until it gives up. */
export class Fallback implements Budget {
  /** Direct3D 11 promises no more for one texture. */
  brickBytes = 128 * MIB;
  isLowMemory = false;
  isStreaming = false;
  hasGivenUp = false;
  /** The steps taken, for `projector.info`. */
  readonly reasons: string[] = [];
  private losses: number[] = [];

  giveUp(reason: string): void {
    this.hasGivenUp = true;
    this.reasons.push(`${reason} The CPU casts the rays.`);
  }

  after(failure: GpuFailure): void {
    if (failure.kind === 'suspended') return;
    if (failure.kind === 'lost') this.afterLoss();
    else if (failure.kind === 'driver') this.giveUp(failure.message);
    else if (failure instanceof GpuFull) this.useLess(failure.message);
    else if (this.brickBytes > MIN_BRICK_BYTES) this.brickBytes = Math.max(this.brickBytes / 4, MIN_BRICK_BYTES);
    else this.useLess(failure.message);
  }

  /** Some browsers answer a failed allocation with a lost context, so repeated losses are taken for lack of memory. */
  private afterLoss(): void {
    const now = performance.now();
    this.losses = [...this.losses.filter((time) => now - time < LOSS_MEMORY_MS), now];
    if (this.losses.length === 1) return;
    this.brickBytes = Math.max(this.brickBytes / 8, MIN_BRICK_BYTES);
    this.useLess(`The WebGL context was lost ${this.losses.length} times.`);
  }

  private useLess(reason: string): void {
    if (this.isStreaming) return this.giveUp(reason);
    const step = this.isLowMemory ? 'Bricks are uploaded one at a time.' : 'Voxels take 16 bits, if they can.';
    this.reasons.push(`${reason} ${step}`);
    this.isStreaming = this.isLowMemory;
    this.isLowMemory = true;
  }
}
