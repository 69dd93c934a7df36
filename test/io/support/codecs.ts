import { createRequire } from 'node:module';
import { ctSlice, dicom } from './dicom.js';

const require = createRequire(import.meta.url);

export const [WIDTH, HEIGHT] = [45, 38];

/** Smooth with an edge, from 0 to under 4096, and different for each `k`. */
export const picture = (k: number) =>
  Uint16Array.from({ length: WIDTH * HEIGHT }, (_, i) => {
    const [x, y] = [i % WIDTH, Math.floor(i / WIDTH)];
    return 900 + 850 * Math.sin(x / 5 + k) * Math.cos(y / 7) + (x > y ? 2000 : 0);
  });

export const pictureSlice = (k: number, pixels: any, syntax?: string, changes = {}) =>
  dicom(
    ctSlice(k, {
      '00280010': ['US', HEIGHT],
      '00280011': ['US', WIDTH],
      '7fe00010': [Array.isArray(pixels) ? 'OB' : 'OW', pixels],
      ...changes,
    }),
    syntax,
  );

export const WASM_CODECS = {
  'JPEG-LS': ['1.2.840.10008.1.2.4.80', 'codec-charls', 'JpegLSEncoder'],
  'JPEG 2000': ['1.2.840.10008.1.2.4.90', 'codec-openjpeg', 'J2KEncoder'],
  HTJ2K: ['1.2.840.10008.1.2.4.201', 'codec-openjph', 'HTJ2KEncoder'],
};

const modules = {};

/** One frame, compressed by the encoder of the codec's own package. */
export async function compress(codec: string, pixels: Uint8Array | Uint16Array | Int16Array) {
  const [, name, Encoder] = WASM_CODECS[codec];
  const module = await (modules[name] ??= require(`@cornerstonejs/${name}/wasmjs`)({ print: () => undefined }));
  const encoder = new module[Encoder]();
  const info = { width: WIDTH, height: HEIGHT, bitsPerSample: 8 * pixels.BYTES_PER_ELEMENT, componentCount: 1 };
  encoder
    .getDecodedBuffer({ ...info, isSigned: pixels instanceof Int16Array, isUsingColorTransform: false })
    .set(new Uint8Array(pixels.buffer));
  encoder.encode();
  return new Uint8Array(encoder.getEncodedBuffer());
}

/** Two slices of `picture`, by name. */
export async function compressedPair(codec: string) {
  const slice = async (k: number) =>
    pictureSlice(k, [new Uint8Array(0), await compress(codec, picture(k))], WASM_CODECS[codec][0]);
  return { '0.dcm': await slice(0), '1.dcm': await slice(1) };
}

export const PAIR_IN_HU = Int16Array.from([...picture(0), ...picture(1)], (value) => value - 1000);
