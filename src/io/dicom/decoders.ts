import type { Assets } from '../assets.js';
import { corrupt, reasonOf, unsupported } from '../errors.js';
import { decodeRle } from './codecs/rle.js';
import type { Image } from './instance.js';

export const RLE = '1.2.840.10008.1.2.5';

export interface Decoders {
  decode(image: Image, frame: Uint8Array): Promise<Uint8Array>;
  stop(): void;
}

export const isLossySyntax = (syntax: string): boolean => /\.4\.5[0-6]$/.test(syntax);

export function codecOf({ source, syntax }: Image): string {
  if (syntax !== RLE) throw unsupported(source.name, `has the transfer syntax ${syntax}`);
  return 'rle';
}

export function createDecoders(assets: Assets, voxels: number): Decoders {
  return {
    async decode(image, frame) {
      try {
        return decodeRle(frame, image.rows * image.columns, image.bitsAllocated / 8);
      } catch (error) {
        throw corrupt(image.source.name, `has damaged pixels (${reasonOf(error)})`);
      }
    },
    stop: () => void [assets, voxels],
  };
}
