const float = new Float32Array(1);
const bits = new Uint32Array(float.buffer);

/** The bits of the nearest half float, for a magnitude below 65520. What is below the normal range becomes zero. */
export function toHalf(value: number): number {
  float[0] = value;
  const magnitude = bits[0] & 0x7fffffff;
  // Round the 13 dropped bits to the nearest, ties to even; then move the exponent's bias from 127 to 15.
  const half = ((magnitude + 0xfff + ((magnitude >>> 13) & 1)) >>> 13) - ((127 - 15) << 10);
  return half < 0x400 ? 0 : ((bits[0] >>> 16) & 0x8000) | half;
}
