// The files that the load worker may need. Only the page's thread knows where they are, so it passes these URLs.
import jpegLsWasm from '@cornerstonejs/codec-charls/decodewasm?standalone';
import jpeg2000Wasm from '@cornerstonejs/codec-openjpeg/decodewasm?standalone';
import htj2kWasm from '@cornerstonejs/codec-openjph/wasm?standalone';
import inflater from '../containers/inflate-worker.ts?standalone';
import htj2k from '../dicom/codecs/htj2k-worker.ts?standalone';
import jpeg2000 from '../dicom/codecs/jpeg-2000-worker.ts?standalone';
import jpegLs from '../dicom/codecs/jpeg-ls-worker.ts?standalone';
import jpeg from '../dicom/codecs/jpeg-worker.ts?standalone';
import dicomParser from '../dicom/dicom-parser-module.ts?standalone';
import geotiff from '../tiff/geotiff-module.ts?standalone';

export type Codec = 'jpeg' | 'jpegLs' | 'jpeg2000' | 'htj2k';

export interface Assets {
  dicomParser: string;
  inflater: string;
  geotiff: string;
  codecs: Record<Codec, { script: string; wasm?: string }>;
}

export const ASSETS: Assets = {
  dicomParser,
  inflater,
  geotiff,
  codecs: {
    jpeg: { script: jpeg },
    jpegLs: { script: jpegLs, wasm: jpegLsWasm },
    jpeg2000: { script: jpeg2000, wasm: jpeg2000Wasm },
    htj2k: { script: htj2k, wasm: htj2kWasm },
  },
};
