import { isNumber } from '../../core/typed-numbers.js';
import { isMayaCam } from '../../geometry/conventions/mayacam.js';
import { splitTable } from '../../geometry/conventions/text.js';
import { decodeUnicode } from '../bytes/unicode.js';
import { contentBytes, type FileContent } from './content.js';
import { isMatrixText } from './matrix-text.js';

export type GeometryFormat = 'json' | 'plastimatch' | 'rtk' | 'mayacam' | 'matrix' | 'dicom';

export const HEAD_BYTES = 16384;

/** The storage classes of computed and digital radiographs, angiograms and fluoroscopy, plain and enhanced, and RT Images. */
const XRAY_CLASS = /1\.2\.840\.10008\.5\.1\.4\.1\.1\.(1|1\.1|1\.1\.1|12\.[12]|12\.[12]\.1|481\.1)(?![\d.])/;
const SECONDARY_CAPTURE = /1\.2\.840\.10008\.5\.1\.4\.1\.1\.7(\.\d)?(?![\d.])/;
/** The element Modality (0008,0060), with or without its VR. */
const MODALITY = /[\b]\0`\0(?:CS.\0|.\0\0\0)(..)/;
const JSON_FIELD = /"(source|direction|center|u|v|width|height|Vectors|DetectorRowCount|K|R|t)"\s*:/g;

/** With a preamble, or starting at once with group 0008. */
const isDicom = (head: Uint8Array): boolean =>
  String.fromCharCode(...head.subarray(128, 132)) === 'DICM' || (head[0] === 8 && head[1] === 0);

/** From a DICOM file's first bytes. A secondary capture counts by its modality, or with `anyCapture` unless it is a slice. */
export function isDicomXray(head: Uint8Array, anyCapture = false): boolean {
  const text = new TextDecoder('latin1').decode(head);
  // The file's own class comes first; later ones are of images that it refers to.
  const own = /1\.2\.840\.10008\.5\.1\.4\.[\d.]+/.exec(text)?.[0] ?? '';
  const modality = MODALITY.exec(text)?.[1] ?? '';
  const isXray = anyCapture ? !/CT|MR|PT/.test(modality) : /XA|RF|DX|CR/.test(modality);
  return XRAY_CLASS.test(own) || (SECONDARY_CAPTURE.test(own) && isXray);
}

/** The format that the file sets out to be, so that a broken one gets that format's error. */
export function likelyFormat(head: Uint8Array): GeometryFormat | undefined {
  if (isDicom(head)) return 'dicom';
  const text = decodeUnicode(head).trim();
  if (/^[{[]/.test(text)) return 'json';
  if (text.startsWith('<')) return text.includes('<RTKThreeDCircularGeometry') ? 'rtk' : undefined;
  if (isMayaCam(text)) return 'mayacam';
  const rows = splitTable(text);
  const shape = rows.map((row) => row.length).join();
  if (rows.length && isNumber(rows[0][0]) && (/\bExtrinsic\b/i.test(text) || shape.startsWith('2,4,4,4'))) {
    return 'plastimatch';
  }
  return isMatrixText(text) ? 'matrix' : undefined;
}

/** Tells a geometry file from a scan or a list of labels, by its first bytes. For those it gives undefined. */
export async function geometryFormat(content: FileContent): Promise<GeometryFormat | undefined> {
  const head = await contentBytes(content, HEAD_BYTES);
  const format = likelyFormat(head);
  if (format === 'dicom') return isDicomXray(head) ? format : undefined;
  if (format !== 'json') return format;
  const text = decodeUnicode(head);
  const isGeometry = new Set(text.match(JSON_FIELD)).size >= 2 || /^\s*\[\s*\[(\s*[-+.\de]+\s*[,\]]){4}/i.test(text);
  return isGeometry || isMatrixText(text) ? format : undefined;
}
