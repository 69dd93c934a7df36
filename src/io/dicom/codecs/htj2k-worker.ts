import factory from '@cornerstonejs/codec-openjph/wasmjs';
import { serveCodec } from './codec.js';
import { wasmDecoder } from './emscripten.js';

export const decode = wasmDecoder(factory, 'HTJ2KDecoder');

serveCodec(decode);
