import decodeColour from 'jpeg-js/lib/decoder.js';
import type { Voxels, Warning } from '../../volume/volume.js';
import { hasMagic, viewOf } from '../bytes/source.js';
import { readCodestream } from '../dicom/codecs/codestream.js';
import { jpegSegments } from '../dicom/codecs/jpeg-segments.js';
import type { Decoders } from '../dicom/decoders.js';
import type { DicomImage } from '../dicom/instance.js';
import { checkPixelCount, greyOf, type DecodedImage } from './xray-image.js';

const [APP1, ORIENTATION] = [0xe1, 0x0112];

/** Exif's Orientation: 1 is upright. */
function orientationOf(bytes: Uint8Array): number {
  const exif = jpegSegments(bytes).find(({ marker, body }) => marker === APP1 && hasMagic(body, 'Exif\0\0'));
  if (!exif) return 1;
  const view = viewOf(exif.body.subarray(6));
  try {
    const isLittle = view.getUint8(0) === 0x49;
    const directory = view.getUint32(4, isLittle);
    for (let k = 0, at = directory + 2; k < view.getUint16(directory, isLittle); k++, at += 12) {
      if (view.getUint16(at, isLittle) === ORIENTATION) return view.getUint16(at + 8, isLittle);
    }
  } catch {
    // Damaged Exif data says nothing.
  }
  return 1;
}

/** The brightness of a JPEG of 8 bits, which may be in colour or progressive. `isRgb` says that it is not YCbCr. */
export function decodeEightBitJpeg(bytes: Uint8Array, isRgb = false): Uint8Array {
  const options = {
    useTArray: true,
    formatAsRGBA: false,
    tolerantDecoding: false,
    colorTransform: isRgb ? false : undefined,
  } as const;
  return greyOf(decodeColour(bytes, { ...options, maxResolutionInMP: Infinity, maxMemoryUsageInMB: Infinity }).data, 3);
}

/** Any kind of JPEG. DICOM's codecs read the grey ones, with up to 16 bits. */
export async function readJpeg(name: string, file: Uint8Array, decoders: Decoders): Promise<DecodedImage> {
  const { codec, width, height, components, precision } = readCodestream(file);
  checkPixelCount(name, width, height);
  let pixels: Voxels;
  if (codec && components === 1) {
    const image = { source: { name }, syntax: '', rows: height, columns: width, bitsAllocated: precision > 8 ? 16 : 8 };
    const bytes = await decoders.decode(image as DicomImage, file);
    pixels = precision > 8 ? new Uint16Array(bytes.buffer) : bytes;
  } else pixels = decodeEightBitJpeg(file);
  const warnings: Warning[] = [];
  if (orientationOf(file) > 1) {
    const message = `${name} asks to be shown turned or mirrored. Its pixels are used as they are stored, so other programs may show it differently.`;
    warnings.push({ code: 'image-orientation', message });
  }
  return { width, height, frames: [pixels], warnings };
}
