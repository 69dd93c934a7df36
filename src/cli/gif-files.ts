// GIFs for render: which images make up each file, and their frames' way to the disk.
import { length } from '../core/vec.js';
import type { Geometry } from '../geometry/geometry.js';
import { encodeGifFrame } from '../io/write/gif.js';
import type { DisplayImage } from '../io/write/image.js';
import { flagOf, UsageError, type Arguments } from './arguments.js';
import { DEFAULT_FPS, type RENDER } from './options.js';
import type { Staging } from './staging.js';
import { warn } from './terminal.js';

type Args = Arguments<typeof RENDER>;

export interface GifFiles {
  encode(index: number, picture: DisplayImage): Uint8Array;
  /** Takes what `encode` gave, in any order. Only frames that are ahead of their turn wait in memory. */
  write(index: number, bytes: Uint8Array): void;
  /** One for each file. */
  lines: string[];
}

export function checkGifOptions(args: Args, type: string): void {
  if (type !== '.gif' && args.fps) throw new UsageError('--fps is for .gif.');
  const name = (['shard', 'masks', 'mask', 'saveGeometry'] as const).find((name) => args[name]);
  if (type === '.gif' && name) throw new UsageError(`${flagOf(name)} is not for .gif, which is one file of all views.`);
}

const sizeOf = ({ width, height }: Geometry): string => `${width} × ${height}`;

/** `paths` has each view's file. The views of one file follow each other. */
export function gifFiles(paths: string[], views: Geometry[], staging: Staging, frameRate = DEFAULT_FPS): GifFiles {
  const files = new Map<string, { first: number; frameCount: number; frameRate: number }>();
  paths.forEach((path, index) => {
    const file = files.get(path) ?? files.set(path, { first: index, frameCount: 0, frameRate }).get(path)!;
    const [size, its] = [sizeOf(views[file.first]), sizeOf(views[index])];
    if (its !== size) throw new Error(`${path} needs views of one size, but they have ${size} and ${its} pixels.`);
    file.frameCount++;
  });
  if (views.some(({ u, v }) => Math.abs(length(u) / length(v) - 1) > 0.01))
    warn('The pixels are not square. A GIF shows them as squares, so the patient will look stretched.');

  const waiting = new Map<number, Uint8Array>();
  let next = 0;
  return {
    encode(index, picture) {
      const file = files.get(paths[index])!;
      return encodeGifFrame({ ...picture, data: picture.data as Uint8Array }, index - file.first, file);
    },
    write(index, bytes) {
      waiting.set(index, bytes);
      for (; waiting.has(next); waiting.delete(next++)) staging.append(paths[next], waiting.get(next)!);
    },
    lines: [...files].map(
      ([path, { first, frameCount }]) =>
        `${path}  ${sizeOf(views[first])}, ${frameCount} frame${frameCount > 1 ? 's' : ''}`,
    ),
  };
}
