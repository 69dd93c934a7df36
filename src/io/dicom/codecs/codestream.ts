import type { Codec } from '../../loader/assets.js';
import { hasMagic, viewOf } from '../../bytes/source.js';
import { isFrameHeader, JPEG_LS_FRAME, jpegSegments, uint16At } from './jpeg-segments.js';

/** What a compressed frame says of itself. It is checked before a codec allocates anything on its word. */
export interface Codestream {
  /** Undefined for the progressive, hierarchical and arithmetic kinds of JPEG. */
  codec?: Codec;
  /** Without any JP2 boxes around it. */
  bytes: Uint8Array;
  width: number;
  height: number;
  components: number;
  precision: number;
  /** Only JPEG 2000 knows of signs. */
  isSigned?: boolean;
}

const JPEG_2000_START = '\xff\x4f\xff\x51';
const MAX_BOX_BYTES = 2 ** 16;

/** ITU-T T.800, section A.5.1; T.814 sets bit 14 of the capabilities. */
function jpeg2000(bytes: Uint8Array): Codestream {
  if (bytes.length < 45) throw new Error('the header is cut short');
  const view = viewOf(bytes);
  return {
    codec: view.getUint16(6) & 0x4000 ? 'htj2k' : 'jpeg2000',
    bytes,
    width: view.getUint32(8) - view.getUint32(16),
    height: view.getUint32(12) - view.getUint32(20),
    components: view.getUint16(40),
    precision: (bytes[42] & 127) + 1,
    isSigned: bytes[42] > 127,
  };
}

function jpeg(bytes: Uint8Array): Codestream {
  const header = jpegSegments(bytes).find(isFrameHeader);
  if (!header) throw new Error('the frame header is missing');
  const { marker, body } = header;
  const codec = marker === JPEG_LS_FRAME ? 'jpegLs' : [0xc0, 0xc1, 0xc3].includes(marker) ? 'jpeg' : undefined;
  return { codec, bytes, precision: body[0], height: uint16At(body, 1), width: uint16At(body, 3), components: body[5] };
}

/** By content, since a transfer syntax is sometimes wrong about which kind of JPEG it holds. */
export function readCodestream(frame: Uint8Array): Codestream {
  // Every kind ends in this marker, which coded data cannot contain. Without it, a codec would make up the rest.
  let end = frame.length - 2;
  while (end > 0 && uint16At(frame, end) !== 0xffd9) end--;
  if (end <= 0) throw new Error('they are cut short');
  if (hasMagic(frame, '\xff\xd8')) return jpeg(frame);
  for (let at = 0; at < Math.min(end, MAX_BOX_BYTES); at++) {
    if (hasMagic(frame, JPEG_2000_START, at)) return jpeg2000(frame.subarray(at));
  }
  throw new Error('they are no kind of JPEG');
}
