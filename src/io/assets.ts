// The files that the load worker may need. Only the page's thread knows where they are, so it passes these URLs.
import dicomParser from './dicom/dicom-parser-module.ts?standalone';

export const ASSETS = { dicomParser };

export type Assets = typeof ASSETS;
