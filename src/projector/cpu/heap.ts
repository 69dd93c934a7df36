// A worker's bricks. They share one WebAssembly memory, since a page gets only about a hundred and its own code may
// need them. A brick that finds no room there has an array of its own, and the plain kernel.
import type { Vec3 } from '../../core/vec.js';
import { PAGE_BYTES } from '../../core/wasm-kernel.js';
import { voxelsIn, type Brick } from '../bricks.js';
import type { CpuBrick } from './kernels.js';
import { startSimd, type Simd } from './simd.js';

export interface BrickLayout extends Brick {
  strides: Vec3;
  bytesPerTexel: number;
}

export interface HeldBrick extends BrickLayout, CpuBrick {
  /** The kernel in whose memory the texels lie, and where. */
  place?: { simd: Simd; address: number };
}

/** So much of a memory, from its `HEAP`, is left for texels on their way into a brick, and for a draft's grid. */
export const STAGING_BYTES = 2 ** 21;
const LINE_BYTES = 64;
/**
 * A memory cannot shrink, so each scan that one viewer opens while another lives would stay in it for good. It is
 * replaced once this much of it, and a quarter, belongs to dropped bricks.
 */
const WASTE_BYTES = 2 ** 24;

const bytesOf = (brick: BrickLayout): number =>
  Math.ceil((voxelsIn(brick) * brick.bytesPerTexel) / LINE_BYTES) * LINE_BYTES;
const arrayFor = ({ bytesPerTexel }: BrickLayout): typeof Uint16Array | typeof Float32Array =>
  bytesPerTexel === 2 ? Uint16Array : Float32Array;

export class Heap {
  private readonly owners = new Map<number, HeldBrick[]>();
  private simd?: Simd;
  private top = 0;

  constructor(private readonly kernel?: WebAssembly.Module) {}

  /** The size of the WebAssembly memory. */
  get bytes(): number {
    return this.simd?.memory.buffer.byteLength ?? 0;
  }

  /** An owner's bricks, in the order of their adding. Their `texels` are valid until the next `add` or `drop`. */
  bricks(owner: number): HeldBrick[] {
    const bricks = this.owners.get(owner)!;
    for (const brick of bricks) {
      // Growing a memory empties every view of it.
      if (brick.place && brick.texels.length === 0) brick.texels = this.viewOf(brick, brick.place);
    }
    return bricks;
  }

  /** Makes room for a brick of zeros. */
  add(owner: number, layout: BrickLayout): HeldBrick {
    const place = this.reserve(bytesOf(layout));
    const texels = place ? this.viewOf(layout, place) : new (arrayFor(layout))(voxelsIn(layout));
    const brick = { ...layout, texels, place };
    this.owners.set(owner, [...(this.owners.get(owner) ?? []), brick]);
    return brick;
  }

  drop(owner: number): void {
    this.owners.delete(owner);
    const kept = [...this.owners.values()].flat().filter(({ place }) => place);
    const waste = this.top - kept.reduce((sum, brick) => sum + bytesOf(brick), 0);
    if (waste < Math.max(WASTE_BYTES, this.top / 4)) return;
    this.simd = undefined;
    this.top = 0;
    for (const brick of kept) {
      // With no room for a copy, the brick stays where it is, and keeps the old memory alive.
      const place = this.reserve(bytesOf(brick));
      if (!place) continue;
      const texels = this.viewOf(brick, place);
      texels.set(this.viewOf(brick, brick.place!));
      Object.assign(brick, { texels, place });
    }
  }

  private viewOf(layout: BrickLayout, { simd, address }: NonNullable<HeldBrick['place']>): CpuBrick['texels'] {
    return new (arrayFor(layout))(simd.memory.buffer, address, voxelsIn(layout));
  }

  private reserve(bytes: number): HeldBrick['place'] {
    if (!this.kernel) return undefined;
    try {
      const simd = (this.simd ??= startSimd(this.kernel));
      const address = this.top || Math.ceil((simd.HEAP.value + STAGING_BYTES) / LINE_BYTES) * LINE_BYTES;
      // A draft loads eight texels at once, of which the last may lie past the brick.
      simd.memory.grow(Math.ceil((address + bytes + LINE_BYTES - this.bytes) / PAGE_BYTES));
      this.top = address + bytes;
      return { simd, address };
    } catch {
      return undefined;
    }
  }
}
