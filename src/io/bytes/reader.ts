import { cutShort, overflows } from '../errors.js';
import { after, concat, textOf, type Source } from './source.js';

/** Writers pad files, and DICOM has attributes after its pixels. More than this is not padding. */
const MAX_TRAILING_BYTES = 2 ** 20;
const MAX_LINE_BYTES = 2 ** 22;
/** Smaller pieces are cheaper to cut from a chunk than to ask for one by one. */
const MIN_DIRECT_BYTES = 2 ** 16;
const NOTHING = new Uint8Array(0);

/** Reads a source from front to back. It holds only what has been asked for, and the rest of one chunk. */
export class Reader {
  position = 0;
  private held: Uint8Array = NOTHING;
  private chunks?: AsyncIterator<Uint8Array>;

  constructor(
    readonly source: Source,
    private readonly preview = false,
  ) {}

  /** All that is at hand, and at least `count` bytes unless the file ends first. The position stays. */
  async peek(count: number): Promise<Uint8Array> {
    this.chunks ??= after(this.source, this.position).open(this.preview)[Symbol.asyncIterator]();
    const parts = this.held.length ? [this.held] : [];
    for (let length = this.held.length; length < count; length += parts.at(-1)!.length) {
      const { done, value } = await this.chunks.next();
      if (done) break;
      parts.push(value);
    }
    return (this.held = concat(parts));
  }

  private take(count: number): Uint8Array {
    const taken = this.held.subarray(0, count);
    this.held = this.held.subarray(taken.length);
    this.position += taken.length;
    return taken;
  }

  /** Up to `limit` bytes, and none only at the end. */
  async next(limit = Infinity): Promise<Uint8Array> {
    if (!this.held.length) await this.peek(1);
    return this.take(limit);
  }

  async read(count: number): Promise<Uint8Array> {
    if (this.position + count > this.source.maxSize || (await this.peek(count)).length < count) {
      throw cutShort(this.source.name);
    }
    return this.take(count);
  }

  private async consume(count: number, target?: Uint8Array): Promise<void> {
    if (this.position + count > this.source.maxSize) throw cutShort(this.source.name);
    if (target && count >= MIN_DIRECT_BYTES && this.source.readInto && !this.chunks) {
      await this.source.readInto(target, this.position);
      this.position += count;
      return;
    }
    for (let at = 0; at < count;) {
      const piece = await this.next(count - at);
      if (!piece.length) throw cutShort(this.source.name);
      target?.set(piece, at);
      at += piece.length;
    }
  }

  fill(target: Uint8Array): Promise<void> {
    return this.consume(target.length, target);
  }

  skip(count: number): Promise<void> {
    return this.consume(count);
  }

  /** The next line without its ending, or undefined at the end of the file. */
  async line(): Promise<string | undefined> {
    let end = this.held.indexOf(10);
    while (end < 0 && this.held.length < MAX_LINE_BYTES) {
      const before = this.held.length;
      if ((await this.peek(2 * before + 1)).length === before) break;
      end = this.held.indexOf(10, before);
    }
    if (!this.held.length) return undefined;
    return textOf(this.take(end < 0 ? Infinity : end + 1)).replace(/\r?\n$/, '');
  }

  /** Counts the bytes that are left, if that is known. An inflated file is read to its end, where its checksum is. */
  async finish(): Promise<number> {
    const { name, size, packedSize } = this.source;
    const start = this.position;
    if (packedSize === undefined) return (size ?? start) - start;
    while ((await this.next()).length) if (this.position > start + MAX_TRAILING_BYTES) throw overflows(name);
    return this.position - start;
  }

  async close(): Promise<void> {
    await this.chunks?.return?.();
  }
}

export async function withReader<Result>(
  source: Source,
  preview: boolean,
  work: (reader: Reader) => Promise<Result>,
): Promise<Result> {
  const reader = new Reader(source, preview);
  try {
    return await work(reader);
  } finally {
    await reader.close();
  }
}
