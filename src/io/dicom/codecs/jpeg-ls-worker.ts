import factory from '@cornerstonejs/codec-charls/decodewasmjs';
import { serveCodec } from './codec.js';
import { wasmDecoder } from './emscripten.js';

export const decode = wasmDecoder(factory, 'JpegLSDecoder');

serveCodec(decode);
