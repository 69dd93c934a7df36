// The names and colours that a label map's own header holds.
import { splitWords } from '../../core/typed-numbers.js';
import { hexColor } from '../../volume/labels/color.js';
import { withReader, type Reader } from '../bytes/reader.js';
import { textOf, viewOf } from '../bytes/source.js';
import { clean } from '../errors.js';
import { formatOf, SNIFF_BYTES } from '../loader/sniff.js';
import { niftiLayout } from '../nifti/nifti.js';
import type { RasterFile } from '../raster/read-raster.js';
import { headerLine, MAX_TEXT_HEADER_BYTES, numberOf } from '../raster/text-header.js';
import { xmlElements, xmlText } from '../raster/xml.js';

export interface NamedLabel {
  layer: number;
  /** Undefined where all of the layer's labels are meant. */
  value?: number;
  name: string;
  color?: string;
}

/** Caret's label table, which TotalSegmentator and Connectome Workbench put in an extension. */
async function fromNifti(reader: Reader, isPair: boolean): Promise<NamedLabel[]> {
  const { size, isBigEndian } = niftiLayout(await reader.peek(4))!;
  const head = await reader.peek(size + 4);
  if (!head[size]) return [];
  const view = viewOf(head);
  const voxelsAt = size === 348 ? view.getFloat32(108, !isBigEndian) : Number(view.getBigInt64(168, !isBigEndian));
  const end = Math.min(isPair ? Infinity : voxelsAt, MAX_TEXT_HEADER_BYTES);
  const bytes = (await reader.peek(end)).subarray(0, end);
  const labels: NamedLabel[] = [];
  for (let at = size + 4, length; at + 8 <= bytes.length; at += length) {
    length = viewOf(bytes).getInt32(at, !isBigEndian);
    if (length < 8) break;
    const [table] = xmlElements(textOf(bytes.subarray(at + 8, at + length)), 'LabelTable');
    for (const label of xmlElements(table?.content ?? '', 'Label')) {
      const { Key, Index, Red, Green, Blue } = label.attributes;
      const color = hexColor([Red, Green, Blue].map(Number), 1);
      labels.push({ layer: 0, value: Number(Key ?? Index), name: clean(xmlText(label)), color });
    }
  }
  return labels;
}

/** 3D Slicer's `Segment0_Name:=…`. Before its version 4.11 each segment had a layer to itself, and no label value. */
async function fromNrrd(reader: Reader): Promise<NamedLabel[]> {
  const segments = new Map<number, Map<string, string>>();
  for (let line; (line = await headerLine(reader))?.trim();) {
    const [, index, key, value] = /^Segment(\d+)_(\w+):=(.*)$/s.exec(line!) ?? [];
    if (key) segments.set(Number(index), (segments.get(Number(index)) ?? new Map()).set(key, value));
  }
  return [...segments].map(([index, fields]) => ({
    layer: Number(fields.get('Layer') ?? (fields.has('LabelValue') ? 0 : index)),
    value: fields.has('LabelValue') ? Number(fields.get('LabelValue')) : undefined,
    name: clean(
      (fields.get('Name') ?? fields.get('ID') ?? '').replace(/\\([n\\])/g, (_, escaped) =>
        escaped === 'n' ? ' ' : '\\',
      ),
    ),
    color: hexColor(
      splitWords(fields.get('Color') ?? '')
        .slice(0, 3)
        .map(numberOf),
      1,
    ),
  }));
}

export async function readEmbeddedNames({ header, raster }: RasterFile): Promise<NamedLabel[]> {
  if (!header) return [];
  const labels = await withReader(header, true, async (reader) => {
    const format = formatOf(await reader.peek(SNIFF_BYTES));
    return format === 'nifti'
      ? fromNifti(reader, raster.dataFiles.length > 0)
      : format === 'nrrd'
        ? fromNrrd(reader)
        : [];
  });
  return labels.filter(({ value = 1 }) => Number.isInteger(value) && value > 0);
}
