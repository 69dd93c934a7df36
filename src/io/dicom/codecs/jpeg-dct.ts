// Lossy JPEG with one component: the sequential Huffman process of ITU-T T.81, annex F. A CT needs its 12-bit form,
// which neither browsers nor the small libraries decode.
import { HUFFMAN_TABLES, isFrameHeader, jpegSegments, uint16At, type Segment } from './jpeg-segments.js';

const QUANTISATION_TABLES = 0xdb;
const RESTART_INTERVAL = 0xdd;

/** Figure A.6: along each diagonal in turn, up and down by turns. */
const ZIGZAG = /* @__PURE__ */ Array.from({ length: 64 }, (_, i) => i).sort((a, b) => {
  const [first, second] = [a, b].map((i) => (i >> 3) + (i & 7));
  return first - second || (first % 2 ? a - b : b - a);
});

/** Section A.3.3: element 8x + u is the weight of frequency u at position x. */
const BASIS = /* @__PURE__ */ Float64Array.from({ length: 64 }, (_, i) => {
  const [x, u] = [i >> 3, i & 7];
  return (Math.cos(((2 * x + 1) * u * Math.PI) / 16) * (u ? 1 : Math.SQRT1_2)) / 2;
});

interface Tables {
  /** By class and number: how many codes have each length, then the symbols. */
  huffman: Map<number, Uint8Array>;
  quantisation: Map<number, number[]>;
  restartInterval: number;
}

function tablesOf(segments: Segment[]): Tables {
  const tables: Tables = { huffman: new Map(), quantisation: new Map(), restartInterval: 0 };
  for (const { marker, body } of segments) {
    if (marker === RESTART_INTERVAL) tables.restartInterval = uint16At(body, 0);
    for (let at = 0; marker === HUFFMAN_TABLES && at < body.length;) {
      const end = body.subarray(at + 1, at + 17).reduce((sum, count) => sum + count, at + 17);
      tables.huffman.set(body[at], body.subarray(at + 1, end));
      at = end;
    }
    for (let at = 0; marker === QUANTISATION_TABLES && at < body.length; at += body[at] >> 4 ? 129 : 65) {
      const steps = ZIGZAG.map((_, k) => (body[at] >> 4 ? uint16At(body, at + 1 + 2 * k) : body[at + 1 + k]));
      tables.quantisation.set(body[at] & 15, steps);
    }
  }
  return tables;
}

class Bits {
  private byte = 0;
  private left = 0;

  constructor(
    private readonly bytes: Uint8Array,
    private at: number,
  ) {}

  private bit(): number {
    if (!this.left) {
      this.byte = this.bytes[this.at++];
      const isMarker = this.byte === 0xff && this.bytes[this.at++] !== 0;
      if (isMarker || this.at > this.bytes.length) throw new Error('the scan ends early');
      this.left = 8;
    }
    return (this.byte >> --this.left) & 1;
  }

  /** Figure F.16. */
  symbol(table: Uint8Array): number {
    for (let length = 0, code = 0, first = 16; length < 16; first += table[length], code -= table[length++]) {
      code = 2 * code + this.bit();
      if (code < table[length]) return table[first + code];
    }
    throw new Error('a Huffman code is unknown');
  }

  /** Figure F.12. */
  signed(size: number): number {
    let value = 0;
    for (let i = 0; i < size; i++) value = 2 * value + this.bit();
    return 2 * value < 1 << size ? value + 1 - (1 << size) : value;
  }

  restart(): void {
    this.left = 0;
    while (this.bytes[this.at] === 0xff) this.at++;
    if (this.bytes[this.at++] >> 3 !== 0xd0 >> 3) throw new Error('a restart marker is missing');
  }
}

/** The inverse transform of each row, written as a column: twice makes the whole. */
function inverseRows(from: Float64Array, to: Float64Array): void {
  for (let row = 0; row < 8; row++) {
    for (let x = 0; x < 8; x++) {
      let sum = 0;
      for (let u = 0; u < 8; u++) sum += BASIS[8 * x + u] * from[8 * row + u];
      to[8 * x + row] = sum;
    }
  }
}

export function decodeDct(frame: Uint8Array): Uint8Array {
  const segments = jpegSegments(frame);
  const { huffman, quantisation, restartInterval } = tablesOf(segments);
  const [header, scan] = [segments.find(isFrameHeader)!.body, segments.at(-1)!];
  const [precision, height, width] = [header[0], uint16At(header, 1), uint16At(header, 3)];
  const [dc, ac] = [huffman.get(scan.body[2] >> 4), huffman.get(16 + (scan.body[2] & 15))];
  const steps = quantisation.get(header[8]);
  if (!dc || !ac || !steps) throw new Error('a table is missing');

  const pixels = new (precision > 8 ? Uint16Array : Uint8Array)(width * height);
  const [middle, top] = [2 ** (precision - 1), 2 ** precision - 1];
  const [block, half] = [new Float64Array(64), new Float64Array(64)];
  const bits = new Bits(frame, scan.end);
  const across = Math.ceil(width / 8);
  for (let index = 0, level = 0; index < across * Math.ceil(height / 8); index++) {
    if (restartInterval && index && index % restartInterval === 0) {
      bits.restart();
      level = 0;
    }
    level += bits.signed(bits.symbol(dc));
    block.fill(0)[0] = level * steps[0];
    for (let k = 1; k < 64; k++) {
      const symbol = bits.symbol(ac);
      if (symbol === 0) break;
      if ((k += symbol >> 4) > 63) throw new Error('a block is too long');
      block[ZIGZAG[k]] = bits.signed(symbol & 15) * steps[k];
    }
    inverseRows(block, half);
    inverseRows(half, block);
    const [left, up] = [8 * (index % across), 8 * Math.floor(index / across)];
    for (let y = 0; y < 8 && up + y < height; y++) {
      for (let x = 0; x < 8 && left + x < width; x++) {
        pixels[(up + y) * width + left + x] = Math.max(0, Math.min(top, Math.round(block[8 * y + x] + middle)));
      }
    }
  }
  return new Uint8Array(pixels.buffer);
}
