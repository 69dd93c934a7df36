import factory from '@cornerstonejs/codec-openjpeg/decodewasmjs';
import { serveCodec } from './codec.js';
import { wasmDecoder } from './emscripten.js';

export const decode = wasmDecoder(factory, 'J2KDecoder');

serveCodec(decode);
