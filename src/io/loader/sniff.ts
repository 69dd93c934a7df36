import { hasMagic } from '../bytes/source.js';
import { decodeUnicode } from '../bytes/unicode.js';
import { meshFormatOf } from '../mesh/mesh-format.js';
import { isMetaImage } from '../metaimage/metaimage.js';
import { niftiLayout } from '../nifti/nifti.js';

export type Format = 'zip' | 'gzip' | 'dicom' | 'nifti' | 'nrrd' | 'metaimage';

/** How much of a file `formatOf` and `describeOther` look at. */
export const SNIFF_BYTES = 2048;

const textStart = (head: Uint8Array): string => String.fromCharCode(...head.subarray(0, SNIFF_BYTES));

/** Without its preamble, a DICOM file starts with a low-numbered attribute of group 0002 or 0008. */
function isBareDicom(head: Uint8Array): boolean {
  if (head.length < 16) return false;
  const [group, zero, high] = head[0] ? [head[0], head[1], head[3]] : [head[1], head[0], head[2]];
  return (group === 2 || group === 8) && zero === 0 && high === 0 && textStart(head).includes('1.2.840.10008.');
}

/** The format that a file's first bytes show. Its name plays no part. */
export function formatOf(head: Uint8Array): Format | undefined {
  // First, since the 128 bytes before it may hold anything.
  if (hasMagic(head, 'DICM', 128)) return 'dicom';
  if (hasMagic(head, 'PK\x03\x04') || hasMagic(head, 'PK\x05\x06')) return 'zip';
  if (hasMagic(head, '\x1f\x8b\x08')) return 'gzip';
  if (niftiLayout(head)) return 'nifti';
  if (hasMagic(head, 'DICM') || isBareDicom(head)) return 'dicom';
  const text = decodeUnicode(head.subarray(0, SNIFF_BYTES));
  if (/^\s*NRRD00/.test(text)) return 'nrrd';
  return isMetaImage(text) ? 'metaimage' : undefined;
}

/** TIFF or BigTIFF, in either byte order. It may be a picture, a slice or a stack. */
export const isTiff = (head: Uint8Array): boolean =>
  ['II*\0', 'MM\0*', 'II+\0', 'MM\0+'].some((magic) => hasMagic(head, magic));

export const isWebPage = (head: Uint8Array): boolean =>
  /^(\xef\xbb\xbf)?\s*(<\?xml[^>]*>\s*)?<(!doctype html|html|head|body|script|meta|title|form|!--)/i.test(
    textStart(head),
  );

const OTHERS: [magic: string, what: string, offset?: number][] = [
  ['\x89PNG', 'a PNG picture'],
  ['\xff\xd8\xff', 'a JPEG picture'],
  ['\xff\x4f\xff\x51', 'a bare JPEG 2000 picture'],
  ['%PDF', 'a PDF document'],
  ['7z\xbc\xaf', 'a 7z archive, which must be unpacked first'],
  ['Rar!', 'a RAR archive, which must be unpacked first'],
  ['ustar', 'a tar archive, which must be unpacked first', 257],
  ['BZh', 'a bzip2 archive, which must be unpacked first'],
  ['\xfd7zXZ', 'an XZ archive, which must be unpacked first'],
  ['\x28\xb5\x2f\xfd', 'a Zstandard archive, which must be unpacked first'],
  ['\x89HDF', 'an HDF5 file'],
  ['version https://git-lfs', 'a Git LFS pointer, not the file that it stands for'],
];

/** What a file in no format of ours is, to follow its name in a message. */
export function describeOther(name: string, head: Uint8Array): string {
  if (!head.length) return 'is empty';
  if (isWebPage(head)) return 'is a web page, perhaps a login or an error saved in place of the scan';
  if (isTiff(head)) return 'is a TIFF picture';
  const known = OTHERS.find(([magic, , offset]) => hasMagic(head, magic, offset));
  if (known) return `is ${known[1]}`;
  if (/\.(img|z?raw)(\.gz)?$/i.test(name)) return 'has no header: it needs its .hdr, .nhdr or .mhd file beside it';
  return meshFormatOf(head) ? 'is a mesh, not a scan: loadMesh opens it' : 'is in no known format';
}
