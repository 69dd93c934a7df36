// A DICOM segmentation, whether binary, fractional or a label map: PS3.3, sections A.51 and C.8.20.
import type { DataSet } from 'dicom-parser';
import { addScaled, affineOf, cross, dot, normalize, scale } from '../../core/vec.js';
import type { Grid } from '../../volume/bounds.js';
import { uniteRuns } from '../../volume/labels/runs.js';
import { textIn } from '../dicom/character-sets.js';
import { bytesOf, stringOf, type ParsedFile } from '../dicom/data-set.js';
import { imageOf, type DicomImage } from '../dicom/instance.js';
import { itemsOf } from '../dicom/items.js';
import { corrupt, unsupported } from '../errors.js';
import type { Assets } from '../loader/assets.js';
import { colorOfCielab } from './cielab.js';
import { readSegFrames } from './seg-frames.js';
import { frameOfReferenceWarnings, placeRuns, type PlacedRuns, type Segmentation, type TargetScan } from './segment.js';
import { distinctPlanes, gapsOf, planeIndex, slabsOf, slicesAlong } from './slabs.js';

const shortsOf = (set: DataSet | undefined, tag: string): number[] =>
  Array.from({ length: (bytesOf(set, tag)?.length ?? 0) >> 1 }, (_, i) => set!.uint16(tag, i)!);

/** Each frame as a grid one voxel thick. Empty frames are left out of the file, so its gaps are not its thickness. */
function frameGrids(name: string, { frames, rows, columns }: DicomImage, scan: TargetScan): Grid[] {
  if (!frames.every(({ position, orientation, spacing }) => position && orientation && spacing)) {
    throw unsupported(
      name,
      'does not say where in the patient its frames are',
      'Export it from a segmentation of a CT.',
    );
  }
  const normal = normalize(cross(...frames[0].orientation!));
  const offsets = frames.map(({ position }) => dot(normal, position!));
  const planes = distinctPlanes(offsets);
  const step = Math.min(frames[0].step ?? slicesAlong(normal, scan).step, ...gapsOf(planes));
  const slabs = slabsOf(planes, step, scan.isUneven ? planes : []);
  return frames.map(({ position, orientation, spacing }, index) => {
    const [from, to] = slabs[planeIndex(planes, offsets[index])];
    const [x, y] = orientation!.map((direction, axis) => scale(direction, spacing![axis]));
    const own = normalize(cross(x, y));
    const origin = addScaled(position!, normal, (from + to) / 2 - offsets[index]);
    return { dims: [columns, rows, 1], indexToWorld: affineOf(x, y, scale(own, to - from), origin) };
  });
}

export async function readDicomSeg(
  name: string,
  file: ParsedFile,
  scan: TargetScan,
  assets: Assets,
): Promise<Segmentation> {
  const { attributes: set, pixels } = file;
  if (set.elements.x00660002)
    throw unsupported(name, 'is a surface segmentation', 'Export it as a DICOM SEG of voxels.');
  if (!pixels) throw corrupt(name, 'is cut short or damaged: it ends before its pixels');
  const image = imageOf(name, file, pixels);
  const described = new Map(itemsOf(set, 'x00620002').map((item) => [shortsOf(item, 'x00620004')[0], item]));
  const nameOf = (item?: DataSet): string =>
    textIn(set, item, 'x00620005') || textIn(set, itemsOf(item, 'x0062000f')[0], 'x00080104');

  const type = stringOf(set, 'x00620001');
  const isMap = type === 'LABELMAP';
  const [maximum = 255] = type === 'FRACTIONAL' ? shortsOf(set, 'x0062000e') : [1];
  // Of a label map. Zero can be a segment only where another number is the padding.
  const [padding = 0] = shortsOf(set, 'x00280120');
  const background = isMap ? [padding, ...(/^(background)?$/i.test(nameOf(described.get(0))) ? [0] : [])] : [];
  let isFractional = false;
  function labelOf(stored: number): number {
    if (isMap) return background.includes(stored) ? 0 : stored + 1;
    if (stored > 0 && stored < maximum) isFractional = true;
    return stored > 0 && stored >= maximum / 2 ? 1 : 0;
  }

  const [own, [shared]] = [itemsOf(set, 'x52009230'), itemsOf(set, 'x52009229')];
  function segmentOf(frame: number): number {
    const [number] = [own[frame], shared].flatMap((group) => shortsOf(itemsOf(group, 'x0062000a')[0], 'x0062000b'));
    if (number === undefined && described.size !== 1)
      throw corrupt(name, `does not say which segment frame ${frame + 1} shows`);
    return number ?? [...described.keys()][0];
  }

  const grids = frameGrids(name, image, scan);
  const parts = new Map(
    [...described.keys()].filter((n) => !background.includes(n)).map((n) => [n, [] as PlacedRuns[]]),
  );
  await readSegFrames(image, assets, labelOf, (frame, labels) => {
    for (const [label, runs] of labels) {
      const number = isMap ? label - 1 : segmentOf(frame);
      if (!parts.has(number)) parts.set(number, []);
      parts.get(number)!.push(placeRuns(runs, grids[frame], scan));
    }
  });

  const warnings = frameOfReferenceWarnings(name, [stringOf(set, 'x00200052')], scan);
  if (isFractional) {
    const message = `${name} is a fractional segmentation. What has at least half its maximum is taken as inside.`;
    warnings.push({ code: 'fractional-labels', message });
  }
  const segments = [...parts].map(([value, placed]) => ({
    value,
    name: nameOf(described.get(value)) || undefined,
    color: colorOfCielab(shortsOf(described.get(value), 'x0062000d')),
    runs: uniteRuns(
      placed.map(({ runs }) => runs),
      scan.dims[0],
    ),
    isDrawn: placed.some(({ isDrawn }) => isDrawn),
    isClipped: placed.some(({ isClipped }) => isClipped),
  }));
  return { fileName: name, segments, warnings };
}
