import { hexColor } from '../../volume/labels/color.js';

/** The white of D65. The standard says D50, but DCMTK, which writes most SEGs' colours from sRGB, takes this one. */
const WHITE = [0.95047, 1, 1.08883];
/** IEC 61966-2-1. */
const XYZ_TO_LINEAR_RGB = [
  [3.2406, -1.5372, -0.4986],
  [-0.9689, 1.8758, 0.0415],
  [0.0557, -0.204, 1.057],
];

/** `#rrggbb` from L*, a* and b* as DICOM scales them to 16 bits: PS3.3, section C.10.7.1.1. */
export function colorOfCielab([l, a, b]: number[]): string | undefined {
  const fy = ((100 * l) / 65535 + 16) / 116;
  const xyz = [fy + (a / 257 - 128) / 500, fy, fy - (b / 257 - 128) / 200].map(
    (f, i) => WHITE[i] * (f > 6 / 29 ? f ** 3 : 3 * (6 / 29) ** 2 * (f - 4 / 29)),
  );
  const linear = XYZ_TO_LINEAR_RGB.map((row) => row.reduce((sum, weight, i) => sum + weight * xyz[i], 0));
  return hexColor(
    linear.map((value) => (value > 0.0031308 ? 1.055 * value ** (1 / 2.4) - 0.055 : 12.92 * value)),
    1,
  );
}
