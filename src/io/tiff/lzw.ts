// TIFF 6.0, section 13. geotiff's decoder follows a damaged code round a circle until the memory is gone.
const [CLEAR, END, FIRST_FREE, MAX_CODES] = [256, 257, 258, 4096];

/** Up to `size` bytes: fewer if the codes end early. */
export function decodeLzw(input: Uint8Array, size: number): Uint8Array {
  const output = new Uint8Array(size);
  // Each code's string has been written before, so it is a place in the output.
  const starts = new Uint32Array(MAX_CODES + 1);
  const lengths = new Uint16Array(MAX_CODES + 1);
  let [written, next, bit] = [0, FIRST_FREE, 0];
  while (written < size) {
    // The codes widen one step before they have to.
    const width = Math.min(12, 32 - Math.clz32(next));
    if (bit + width > 8 * input.length) break;
    const at = Math.floor(bit / 8);
    const code =
      (((input[at] << 16) | (input[at + 1] << 8) | input[at + 2]) >> (24 - width - (bit % 8))) & ((1 << width) - 1);
    bit += width;
    if (code === END) break;
    if (code === CLEAR) {
      next = FIRST_FREE;
      continue;
    }
    if (code >= next) throw new Error('an LZW code is not defined');
    const length = code < CLEAR ? 1 : lengths[code];
    if (code < CLEAR) output[written] = code;
    else for (let i = 0, from = starts[code]; i < length; i++) output[written + i] = output[from + i];
    // The next entry is this string and the byte that will follow it.
    if (next < MAX_CODES) {
      starts[next] = written;
      lengths[next++] = length + 1;
    }
    written += length;
  }
  return output.subarray(0, written);
}
