import { refuseOption } from '../../core/error.js';
import { concat } from '../bytes/source.js';

export interface PixelImage<Data> {
  width: number;
  height: number;
  /** The top row comes first. */
  data: Data;
  /** Millimetres, horizontal then vertical, for the formats that can hold it. */
  pixelSize?: [number, number];
}

/** What a screen shows: grey or RGBA, told apart by the length of `data`. */
export type DisplayImage = PixelImage<Uint8Array | Uint8ClampedArray | Uint16Array>;

export type Bytes = Uint8Array<ArrayBuffer>;

export function channelsOf({ width, height, data }: PixelImage<ArrayLike<number>>, allowed: number[]): number {
  const channels = data.length / (width * height);
  if (allowed.includes(channels)) return channels;
  return refuseOption(`An image of ${width} × ${height} cannot have ${data.length} values.`);
}

export const join = (parts: Uint8Array[]): Bytes => concat(parts) as Bytes;

export const utf8 = (text: string): Bytes => new TextEncoder().encode(text);

/** Unsigned integers of two or four bytes. */
export function integers(size: 2 | 4, order: 'little' | 'big', values: ArrayLike<number>): Bytes {
  const view = new DataView(new ArrayBuffer(size * values.length));
  const set = (size === 2 ? view.setUint16 : view.setUint32).bind(view);
  for (let i = 0; i < values.length; i++) set(size * i, values[i], order === 'little');
  return new Uint8Array(view.buffer);
}
