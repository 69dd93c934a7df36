import type { Plugin } from 'vite';

/** Codecs of map makers, two of them in WebAssembly, and a pool of workers. No scan needs them. */
const UNUSED = /geotiff[\\/]dist-module[\\/](compression[\\/](jpeg|lerc|zstd|webimage)|pool)\.js$/;

/** Leaves out the parts of geotiff that src/io/tiff never calls, and that it would load on demand. */
export const trimGeotiff = (): Plugin => ({
  name: 'skiagram:trim-geotiff',
  enforce: 'pre',
  load: { filter: { id: UNUSED }, handler: () => 'export default undefined;' },
});
