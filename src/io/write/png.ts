import { zlibSync } from 'fflate';
import { crc32 } from '../containers/checksums.js';
import { channelsOf, integers, join, utf8, type Bytes, type DisplayImage } from './image.js';

const SIGNATURE = [0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a];
const [GREY, RGBA] = [0, 6];
const FILTER_UP = 2;

function chunk(type: string, ...content: Uint8Array[]): Bytes {
  const body = join([utf8(type), ...content]);
  return join([integers(4, 'big', [body.length - 4]), body, integers(4, 'big', [crc32(body)])]);
}

/** Each row as its difference from the one above, which is small in a radiograph. */
function filter(samples: ArrayLike<number>, height: number): Uint8Array {
  const stride = samples.length / height;
  const rows = new Uint8Array(samples.length + height);
  for (let row = 0, from = 0, to = 0; row < height; row++) {
    rows[to++] = FILTER_UP;
    for (let i = 0; i < stride; i++, from++) rows[to++] = samples[from] - (row ? samples[from - stride] : 0);
  }
  return rows;
}

/** A grey or RGBA PNG, of 8 or 16 bits. It needs no canvas, whose readback some browsers scramble. */
export function encodePng(picture: DisplayImage): Bytes {
  const { width, height, data, pixelSize } = picture;
  const colour = channelsOf(picture, [1, 4]) === 1 ? GREY : RGBA;
  const samples = data.BYTES_PER_ELEMENT === 2 ? integers(2, 'big', data) : data;
  const perMetre = pixelSize?.map((side) => Math.max(1, Math.round(1000 / side)));
  return join([
    Uint8Array.from(SIGNATURE),
    chunk('IHDR', integers(4, 'big', [width, height]), Uint8Array.of(8 * data.BYTES_PER_ELEMENT, colour, 0, 0, 0)),
    ...(perMetre ? [chunk('pHYs', integers(4, 'big', perMetre), Uint8Array.of(1))] : []),
    chunk('IDAT', zlibSync(filter(samples, height), { level: 4 })),
    chunk('IEND'),
  ]);
}
