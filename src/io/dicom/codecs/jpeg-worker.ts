import { serveCodec, type Decode } from './codec.js';
import { decodeDct } from './jpeg-dct.js';
import { decodeLossless } from './jpeg-lossless.js';
import { jpegSegments, LOSSLESS_FRAME } from './jpeg-segments.js';

export const decode: Decode = ({ frame }) =>
  jpegSegments(frame).some(({ marker }) => marker === LOSSLESS_FRAME) ? decodeLossless(frame) : decodeDct(frame);

serveCodec(decode);
