// The public interface of "skiagram/conventions": other tools' geometry, to and from ours. It is kept for good.
export { fromAstra, toAstra, type AstraGeometry, type AstraOptions } from './geometry/conventions/astra.js';
export { fromOpenCv, toOpenCv, type OpenCvCamera } from './geometry/conventions/opencv.js';
export { fromPlastimatch, toPlastimatch, type PlastimatchOptions } from './geometry/conventions/plastimatch.js';
export { fromRtk, toRtk, type RtkFrame, type RtkOptions } from './geometry/conventions/rtk.js';
export { fromDicomXray } from './io/xray/dicom-xray.js';
export type { XrayOptions } from './io/xray/positioner.js';
export type { FileContent } from './io/geometry/content.js';
export { readGeometry, type ReadGeometryOptions } from './io/geometry/read-geometry.js';
