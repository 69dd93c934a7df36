import type { Voxels } from '../../volume/volume.js';

const ARRAYS = {
  int8: Int8Array,
  uint8: Uint8Array,
  int16: Int16Array,
  uint16: Uint16Array,
  int32: Int32Array,
  uint32: Uint32Array,
  int64: BigInt64Array,
  uint64: BigUint64Array,
  float32: Float32Array,
  float64: Float64Array,
};

/** How a file stores one number. */
export type SampleType = keyof typeof ARRAYS;

export const bytesPerSample = (type: SampleType): number => ARRAYS[type].BYTES_PER_ELEMENT;

function reverseEach(bytes: Uint8Array, size: number): void {
  for (let at = 0; at < bytes.length; at += size) {
    for (let low = at, high = at + size - 1; low < high; low++, high--) {
      const byte = bytes[low];
      bytes[low] = bytes[high];
      bytes[high] = byte;
    }
  }
}

/** The numbers in `bytes`, which must be aligned and are overwritten. Every platform with WebGL2 is little-endian. */
export function samplesOf(bytes: Uint8Array, type: SampleType, isBigEndian = false): Voxels {
  const size = bytesPerSample(type);
  const [buffer, offset, count] = [bytes.buffer as ArrayBuffer, bytes.byteOffset, bytes.length / size];
  if (isBigEndian && size > 1) reverseEach(bytes, size);
  if (type !== 'int64' && type !== 'uint64') return new ARRAYS[type](buffer, offset, count);
  // From two halves, since a BigInt for each voxel would be many times slower.
  const low = new Uint32Array(buffer, offset, 2 * count);
  const high = type === 'int64' ? new Int32Array(buffer, offset, 2 * count) : low;
  const values = new Float64Array(buffer, offset, count);
  for (let i = 0; i < count; i++) values[i] = high[2 * i + 1] * 2 ** 32 + low[2 * i];
  return values;
}
