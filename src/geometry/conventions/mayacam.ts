import { refuse } from '../fields.js';
import type { Geometry } from '../geometry.js';
import type { CameraOptions } from '../matrix.js';
import { fromOpenCv } from './opencv.js';
import { parseNumbers, splitTable } from './text.js';

export const isMayaCam = (text: string): boolean => /^\s*image size\s[^]*\bcamera matrix\b/i.test(text);

/** The calibration that XMALab writes and Autoscoper reads, version 2.0: OpenCV's K, R and t, under headings. */
export function fromMayaCam(
  text: string,
  options: Pick<CameraOptions, 'pixelSize' | 'sourceToDetector'> = {},
): Geometry {
  const lines = splitTable(text);
  function section(heading: string, rows: number, columns: number): number[][] {
    const at = lines.findIndex((words) => words.join(' ').toLowerCase() === heading);
    if (at < 0) refuse(`This MayaCam file has no "${heading}".`);
    const table = lines.slice(at + 1, at + 1 + rows).map((words) => parseNumbers(`The ${heading}`, words));
    if (table.length < rows || table.some((row) => row.length !== columns))
      refuse(`The ${heading} must be ${rows} × ${columns} numbers.`);
    return table;
  }
  const [[width, height]] = section('image size', 1, 2);
  const { pixelSize, sourceToDetector } = options;
  const [K, R, t] = [section('camera matrix', 3, 3), section('rotation', 3, 3), section('translation', 3, 1)];
  return fromOpenCv({ K, R, t, width, height, pixelSize, sourceToDetector });
}
