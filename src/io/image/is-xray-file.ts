// Tells an X-ray from a scan by a few bytes, with no decoder.
import { hasMagic, viewOf } from '../bytes/source.js';
import { contentBytes } from '../geometry/content.js';
import { HEAD_BYTES, isDicomXray } from '../geometry/geometry-format.js';

export type ImageFormat = 'DICOM' | 'PNG' | 'JPEG' | 'TIFF';

export function imageFormatOf(head: Uint8Array): ImageFormat | undefined {
  if (hasMagic(head, 'DICM', 128) || hasMagic(head, 'DICM') || /^(0,[28]|[28],0)$/.test(head.subarray(0, 2).join()))
    return 'DICOM';
  if (hasMagic(head, '\x89PNG')) return 'PNG';
  if (hasMagic(head, '\xff\xd8\xff')) return 'JPEG';
  return ['II*\0', 'MM\0*', 'II+\0', 'MM\0+'].some((magic) => hasMagic(head, magic)) ? 'TIFF' : undefined;
}

/** Whether the first directory of a TIFF names no next one, and ImageJ counts no more images in its description. */
async function hasOnePage(file: Blob, head: Uint8Array): Promise<boolean> {
  const isLittle = head[0] === 0x49;
  if (viewOf(head).getUint16(2, isLittle) !== 42 || /\bimages=(?!1\b)\d/.test(new TextDecoder('latin1').decode(head)))
    return false;
  const read = async (at: number): Promise<DataView> => viewOf(await contentBytes(file.slice(at, at + 4)));
  const directory = viewOf(head).getUint32(4, isLittle);
  const entries = (await read(directory)).getUint16(0, isLittle);
  return (await read(directory + 2 + 12 * entries)).getUint32(0, isLittle) === 0;
}

/**
 * Whether a dropped file is for `loadImage`: a PNG, a JPEG, a TIFF of one page, or a DICOM X-ray. Many TIFFs that are
 * dropped together may be a scan's slices all the same. Never rejects.
 */
export async function isXrayFile(file: Blob): Promise<boolean> {
  try {
    const head = await contentBytes(file, HEAD_BYTES);
    const format = imageFormatOf(head);
    return format === 'DICOM' ? isDicomXray(head, true) : format === 'TIFF' ? await hasOnePage(file, head) : !!format;
  } catch {
    return false;
  }
}
